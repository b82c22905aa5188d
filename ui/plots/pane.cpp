#include "ui/plots/pane.h"

#include "ui/plots/map_menu.h"
#include "ui/style/controls.h"

#include <QBoxLayout>
#include <QMenu>
#include <QRegularExpression>

namespace mfg::ui {

Pane::Pane(Session& session, View view)
    : session_(session), plot_(new InteractivePlot(session, view)),
      chooser_(makeMenuButton(tr("Choose the view"))), group_(makeMenuButton(tr("Choose the group"))),
      draw_(addToolButton(Tool::Draw, tr("Draw the supply"), Glyph::Pencil)),
      shock_(addToolButton(Tool::Shock, tr("Drag a shock onto the supply"), Glyph::Shock)),
      difference_(makeButton(tr("Show the change since the baseline"), {}, tr("Change"))),
      look_(makeButton(tr("Colour scale, paths and contours"), Glyph::More)),
      resetZoom_(makeOutlinedButton(tr("Reset zoom"))),
      export_(makeButton(tr("Export this plot"), Glyph::Export)),
      maximise_(makeButton(tr("Maximise"), Glyph::Maximise)) {
    setBackgroundRole(QPalette::Base);
    setAutoFillBackground(true);
    chooser_->setProperty("heading", true);
    for (const ViewInfo& info : allViews()) {
        if (info.view == View::Cross || info.view == View::Density || info.view == View::DensityProfile ||
            info.view == View::PriceByIteration || info.view == View::Split ||
            info.view == View::ErrorByStep || info.view == View::AgentHistogram)
            chooser_->menu()->addSeparator();
        QAction* action = chooser_->menu()->addAction(titleOf(info.view), this,
                                                      [this, chosen = info.view] { setView(chosen); });
        connect(chooser_->menu(), &QMenu::aboutToShow, action, [this, action, listed = info.view] {
            action->setVisible(applies(listed, session_.document.scenario()));
            action->setToolTip(explanationOf(listed, units_));
        });
    }
    chooser_->menu()->setToolTipsVisible(true);
    look_->setPopupMode(QToolButton::InstantPopup);
    look_->setMenu(new QMenu(look_));
    fillMapMenu(*look_->menu(), session.view);
    difference_->setCheckable(true);
    resetZoom_->setStyleSheet("padding: 1px 6px");

    auto* top = new QWidget;
    top->setObjectName("header");
    auto* header = new QHBoxLayout(top);
    header->setContentsMargins(6, 1, 4, 0);
    header->setSpacing(2);
    header->addWidget(chooser_);
    header->addWidget(group_);
    header->addStretch();
    for (QToolButton* button : {resetZoom_, draw_, shock_, difference_, look_, export_, maximise_})
        header->addWidget(button);
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins({});
    layout->setSpacing(0);
    layout->addWidget(top);
    layout->addWidget(plot_, 1);
    // The panes share the space evenly, whatever their headers hold.
    setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
    setMinimumSize(plot_->minimumSizeHint() + QSize(0, 30));

    connect(difference_, &QToolButton::toggled, plot_, &PlotView::setDifference);
    connect(resetZoom_, &QToolButton::clicked, this, [this] { session_.view.setZoom({}); });
    connect(export_, &QToolButton::clicked, this, &Pane::exportRequested);
    connect(maximise_, &QToolButton::clicked, this, &Pane::maximiseToggled);
    connect(&session.view, &ViewState::changed, this, &Pane::refreshHeader);
    connect(&session.document, &Document::changed, this, &Pane::followAuction);
    connect(&session.document, &Document::changed, this, &Pane::followGroups);
    connect(&session, &Session::added, this, [this](Address address) {
        if (infoOf(address.key).belongsToAGroup())
            setGroup(address.group);
    });
    connect(&session.document, &Document::changed, this, [this] {
        if (std::exchange(units_, session_.document.scenario().units) != session_.document.scenario().units)
            refreshHeader();
    });
    connect(&session.lesson, &LessonRun::changed, this, [this] {
        followAuction();
        refreshHeader();
    });
    connect(&session.lesson, &LessonRun::changeWanted, this, [this](bool wanted) {
        difference_->setChecked(wanted && plot_->view() == View::Value && session_.view.baseline());
    });
    connect(&Appearance::instance(), &Appearance::changed, this, &Pane::refreshHeader);
    refreshHeader();
}

QToolButton* Pane::addToolButton(Tool tool, const QString& name, Glyph glyph) {
    QToolButton* button = makeButton(name, glyph, tool == Tool::Draw ? tr("Draw") : tr("Shock"));
    button->setCheckable(true);
    connect(button, &QToolButton::clicked, this, [this, tool, button](bool on) {
        plot_->setTool(on ? tool : Tool::Pan);
        refreshHeader();
        if (on)
            emit session_.notice(
                tr("%1 with the mouse. With the keyboard: Tab to the plot, Enter, then the arrow keys.")
                    .arg(button->accessibleName()),
                Tone::Plain);
    });
    return button;
}

void Pane::setView(View view) {
    plot_->setTool(Tool::Pan);
    plot_->setView(view);
    takesPrice_ = false;
    followAuction();
    refreshHeader();
    emit viewChanged();
}

void Pane::setGroup(int group) {
    plot_->setGroup(group);
    refreshHeader();
}

void Pane::followGroups() {
    const Scenario& scenario = session_.document.scenario();
    QStringList names;
    for (int group = 0; group < scenario.groupCount() && scenario.groupCount() > 1; ++group)
        names << asMenuText(nameOfGroup(scenario, group));
    if (std::exchange(groupNames_, names) == names)
        return;
    group_->menu()->clear();
    for (int group = 0; group < names.size(); ++group)
        group_->menu()->addAction(names[group], this, [this, group] { setGroup(group); });
    refreshHeader();
}

// An auctioneer starts with the pen in hand.
void Pane::followAuction() {
    if (plot_->view() == View::Market && session_.document.scenario().hasParties())
        plot_->setTool(Tool::Pan);
    if (plot_->view() == View::Market && draw_->isHidden() == plot_->offers(Tool::Draw))
        refreshHeader();
    const bool takesPrice = plot_->view() == View::Price && plot_->offers(Tool::Draw);
    if (std::exchange(takesPrice_, takesPrice) == takesPrice)
        return;
    plot_->setTool(takesPrice ? Tool::Draw : Tool::Pan);
    refreshHeader();
}

void Pane::setMaximised(bool maximised) {
    maximise_->setIcon(iconOf(maximised ? Glyph::Restore : Glyph::Maximise));
    maximise_->setAccessibleName(maximised ? tr("Show all panes") : tr("Maximise"));
    maximise_->setToolTip(maximise_->accessibleName());
}

void Pane::refreshHeader() {
    const View view = plot_->view();
    const bool roomy = width() > smallEm(31);
    for (QToolButton* button : {draw_, shock_}) {
        button->setVisible(plot_->offers(button == draw_ ? Tool::Draw : Tool::Shock));
        button->setToolButtonStyle(roomy && !session_.view.isZoomed() ? Qt::ToolButtonTextBesideIcon
                                                                      : Qt::ToolButtonIconOnly);
    }
    draw_->setAccessibleName(view == View::Price ? tr("Draw the price") : tr("Draw the supply"));
    draw_->setToolTip(draw_->accessibleName());
    draw_->setChecked(plot_->tool() == Tool::Draw);
    shock_->setChecked(plot_->tool() == Tool::Shock);
    if (!session_.view.baseline())
        difference_->setChecked(false);
    difference_->setVisible(viewInfo(view).form == ViewInfo::Form::FieldMap && session_.view.baseline());
    look_->setVisible(viewInfo(view).form == ViewInfo::Form::FieldMap);
    chooser_->setToolTip(explanationOf(view, units_));
    resetZoom_->setVisible(session_.view.isZoomed() && view != View::Convergence &&
                           viewInfo(view).need != Need::Study && view != View::AgentMiss &&
                           view != View::PriceAgainstSupply && view != View::Cross && view != View::Gains);
    resetZoom_->setText(roomy ? tr("Reset zoom") : tr("Unzoom"));
    export_->setVisible(!Appearance::theme().presenting);

    group_->setVisible(showsOneGroup(view) && !groupNames_.isEmpty());
    group_->setText(
        group_->fontMetrics().elidedText(groupNames_.value(plot_->group()), Qt::ElideRight, smallEm(7)));

    int room = width() - em(4);
    for (const QToolButton* button :
         {group_, resetZoom_, draw_, shock_, difference_, look_, export_, maximise_})
        room -= button->isHidden() ? 0 : button->sizeHint().width() + 2;
    chooser_->ensurePolished();
    QString title = titleOf(view, units_);
    if (!group_->isHidden() &&
        viewInfo(view).form == ViewInfo::Form::FieldMap) // The group's name needs the symbol's room.
        title = title.section(QRegularExpression(" .\\("), 0, 0);
    chooser_->setText(
        chooser_->fontMetrics().elidedText(title, Qt::ElideRight, std::max(room, em(4))).replace('&', "&&"));
}

void Pane::resizeEvent(QResizeEvent* /*event*/) {
    refreshHeader();
}

} // namespace mfg::ui

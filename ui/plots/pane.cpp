#include "ui/plots/pane.h"

#include "ui/panels/measure_panels.h"
#include "ui/plots/map_menu.h"
#include "ui/plots/measure_view.h"
#include "ui/style/controls.h"

#include <QBoxLayout>
#include <QMenu>
#include <QRegularExpression>

#include <tuple>

namespace mfg::ui {

Pane::Pane(Session& session, int index)
    : session_(session), index_(index), plot_(new InteractivePlot(session, index)),
      chooser_(makeMenuButton(tr("Choose the view"))), subject_(makeMenuButton(tr("Choose the group"))),
      slider_(makeMenuButton(tr("Choose the slider"))),
      best_(makeButton(tr("Move the slider to where the measure is highest"), {}, tr("Best"))),
      allLines_(makeButton(tr("Show all lines"), {}, tr("All lines"))),
      draw_(addToolButton(Tool::Draw, tr("Draw the supply"), Glyph::Pencil)),
      shock_(addToolButton(Tool::Shock, tr("Drag a shock onto the supply"), Glyph::Shock)),
      difference_(makeButton(tr("Show the change since the baseline"), {}, tr("Change"))),
      look_(makeButton(tr("Colour scale, paths and contours"), Glyph::More)),
      resetZoom_(makeOutlinedButton(tr("Reset zoom"))),
      export_(makeButton(tr("Export this plot"), Glyph::Export)),
      maximise_(makeButton(tr("Maximise"), Glyph::Maximise)), view_(plot_->view()) {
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
    header->addWidget(subject_);
    header->addWidget(slider_);
    header->addStretch();
    for (QToolButton* button :
         {resetZoom_, best_, allLines_, draw_, shock_, difference_, look_, export_, maximise_})
        header->addWidget(button);
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins({});
    layout->setSpacing(0);
    layout->addWidget(top);
    layout->addWidget(plot_, 1);
    // The panes share the space evenly, whatever their headers hold.
    setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
    setMinimumSize(plot_->minimumSizeHint() + QSize(0, 26));

    allLines_->setCheckable(true);
    for (const auto& [button, flag] :
         {std::pair{difference_, &PaneState::change}, {allLines_, &PaneState::allLines}})
        connect(button, &QToolButton::clicked, this, [this, part = flag](bool on) {
            PaneState state = plot_->state();
            state.*part = on;
            session_.view.setPane(index_, state);
        });
    connect(best_, &QToolButton::clicked, this, [this] {
        session_.moveToBest(measureShown(session_.document.scenario(), plot_->state().subject));
    });
    connect(subject_->menu(), &QMenu::aboutToShow, this, &Pane::listSubjects);
    connect(slider_->menu(), &QMenu::aboutToShow, this, &Pane::listSliders);
    connect(plot_, &PlotView::moreLinesChanged, this, &Pane::refreshHeader, Qt::QueuedConnection);
    connect(&session.view, &ViewState::panesChanged, this, &Pane::followState);
    connect(&session.runner, &SolveRunner::frameChanged, this, [this] {
        if (const bool midway = session_.runner.frame()->isMidway(); std::exchange(midway_, midway) != midway)
            refreshHeader();
    });
    connect(resetZoom_, &QToolButton::clicked, this, [this] { session_.view.set(&WindowState::zoom, {}); });
    connect(export_, &QToolButton::clicked, this, &Pane::exportRequested);
    connect(maximise_, &QToolButton::clicked, this, &Pane::maximiseToggled);
    connect(&session.view, &ViewState::changed, this, &Pane::refreshSubject);
    connect(&session.view, &ViewState::changed, this, &Pane::refreshHeader);
    connect(&session.document, &Document::changed, this, &Pane::followAuction);
    connect(&session.document, &Document::changed, this, &Pane::refreshSubject);
    connect(&session, &Session::added, this, [this](Address address) {
        if (infoOf(address.key).belongsToAGroup() && plot_->view() != View::Measure)
            setSubject(address.group);
    });
    connect(&session.document, &Document::changed, this, [this] {
        if (std::exchange(units_, session_.document.scenario().units) != session_.document.scenario().units)
            refreshHeader();
    });
    connect(&session.lesson, &LessonRun::changed, this, [this] {
        followAuction();
        refreshHeader();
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
            session_.say(
                tr("%1 with the mouse. With the keyboard: Tab to the plot, Enter, then the arrow keys.")
                    .arg(button->accessibleName()),
                Tone::Plain);
    });
    return button;
}

void Pane::setView(View view) {
    const bool keepsSubject = view != View::Measure && plot_->view() != View::Measure;
    session_.view.setPane(index_, {view, keepsSubject ? plot_->state().subject : 0, plot_->state().change});
}

void Pane::setSubject(int subject) {
    PaneState state = plot_->state();
    state.subject = subject;
    session_.view.setPane(index_, state);
}

void Pane::followState() {
    if (std::exchange(view_, plot_->view()) == plot_->view())
        return;
    plot_->setTool(Tool::Pan);
    takesPrice_ = false;
    followAuction();
}

void Pane::listSubjects() {
    QMenu& menu = *subject_->menu();
    const Scenario& scenario = session_.document.scenario();
    const bool ofMeasures = plot_->view() == View::Measure;
    menu.clear();
    for (int n = 0; n < scenario.countOf(ofMeasures ? Holder::Measure : Holder::Group); ++n)
        menu.addAction(asMenuText(ofMeasures ? titleOf(measureShown(scenario, n)) : nameOfGroup(scenario, n)),
                       this, [this, n] { setSubject(n); });
    if (!ofMeasures)
        return;
    menu.addSeparator();
    listNewMeasures(menu, session_, [this] {
        setSubject(std::max(session_.document.scenario().countOf(Holder::Measure) - 1, 0));
    });
}

void Pane::listSliders() {
    slider_->menu()->clear();
    for (const Parameter& parameter : session_.document.scenario().parameters)
        slider_->menu()->addAction(
            asMenuText(axisOfSlider(session_.document.scenario(), parameter.name, {}).label), this,
            [this, name = parameter.name] { session_.view.set(&WindowState::slider, name); });
}

void Pane::refreshSubject() {
    const Scenario& scenario = session_.document.scenario();
    const bool ofMeasures = plot_->view() == View::Measure;
    const Parameter* slider = ofMeasures ? sliderToVary(scenario, session_.view->slider) : nullptr;
    const bool ofGroups = showsOneGroup(plot_->view()) && scenario.groupCount() > 1;
    const QStringList texts{ofMeasures ? titleOf(measureShown(scenario, plot_->state().subject))
                            : ofGroups ? nameOfGroup(scenario, plot_->group())
                                       : QString(),
                            slider ? QString::fromStdString(slider->name) : QString()};
    if (std::exchange(subjectTexts_, texts) != texts)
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
        button->setToolButtonStyle(roomy && !(session_.view->zoom != Zoom{}) ? Qt::ToolButtonTextBesideIcon
                                                                             : Qt::ToolButtonIconOnly);
    }
    draw_->setAccessibleName(view == View::Price ? tr("Draw the price") : tr("Draw the supply"));
    draw_->setToolTip(draw_->accessibleName());
    draw_->setChecked(plot_->tool() == Tool::Draw);
    shock_->setChecked(plot_->tool() == Tool::Shock);
    const bool comparable = midway_ || session_.view.baseline();
    difference_->setChecked(plot_->state().change);
    difference_->setVisible(viewInfo(view).form == ViewInfo::Form::FieldMap &&
                            (comparable || plot_->state().change));
    difference_->setAccessibleName(midway_ || !comparable ? tr("Show the change since the last iteration")
                                                          : tr("Show the change since the baseline"));
    difference_->setToolTip(difference_->accessibleName());
    allLines_->setChecked(plot_->state().allLines);
    allLines_->setVisible(view == View::Price && plot_->hasMoreLines());
    look_->setVisible(viewInfo(view).form == ViewInfo::Form::FieldMap);
    chooser_->setToolTip(explanationOf(view, units_));
    resetZoom_->setVisible((session_.view->zoom != Zoom{}) && view != View::Convergence &&
                           needOf(view) != Need::Study && view != View::AgentMiss &&
                           view != View::PriceAgainstSupply && view != View::Cross && view != View::Gains &&
                           view != View::Measure);
    resetZoom_->setText(roomy ? tr("Reset zoom") : tr("Unzoom"));
    export_->setVisible(!Appearance::theme().presenting);

    const double share =
        view == View::Measure ? std::clamp((1.0 * width() / smallEm() - 15) / 15, 0.4, 1.6) : 1;
    for (const auto& [button, text, ems] :
         {std::tuple{subject_, subjectTexts_.value(0), view == View::Measure ? 10.0 : 7.0},
          {slider_, subjectTexts_.value(1), 5.0}}) {
        button->setVisible(!text.isEmpty());
        button->setText(
            asMenuText(button->fontMetrics().elidedText(text, Qt::ElideRight, smallEm(ems * share))));
    }
    subject_->setAccessibleName(view == View::Measure ? tr("Choose the measure") : tr("Choose the group"));
    setStyleProperty(subject_, "heading", view == View::Measure);
    subject_->setToolTip(subject_->accessibleName());
    best_->setVisible(!slider_->isHidden() && !session_.lesson.covers(view));
    int room = width() - em(4);
    for (const QToolButton* button : {subject_, slider_, best_, allLines_, resetZoom_, draw_, shock_,
                                      difference_, look_, export_, maximise_})
        room -= button->isHidden() ? 0 : button->sizeHint().width() + 2;
    chooser_->ensurePolished();
    QString title = titleOf(view, units_);
    if (view == View::Measure)
        title.clear(); // The measure's own name follows.
    if (!subject_->isHidden() &&
        viewInfo(view).form == ViewInfo::Form::FieldMap) // The group's name needs the symbol's room.
        title = title.section(QRegularExpression(" .\\("), 0, 0);
    chooser_->setText(
        chooser_->fontMetrics().elidedText(title, Qt::ElideRight, std::max(room, em(4))).replace('&', "&&"));
}

void Pane::resizeEvent(QResizeEvent* /*event*/) {
    refreshHeader();
}

} // namespace mfg::ui

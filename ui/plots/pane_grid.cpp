#include "ui/plots/pane_grid.h"

#include "ui/style/controls.h"

#include <QGridLayout>
#include <QRegularExpression>
#include <QTabBar>

namespace mfg::ui {

PaneGrid::PaneGrid(Session& session) : session_(session), tabs_(new QTabBar) {
    auto* layout = new QGridLayout(this);
    layout->setContentsMargins({});
    layout->setSpacing(1);
    for (std::size_t i = 0; i < panes_.size(); ++i) {
        auto* pane = panes_[i] = new Pane(session, static_cast<int>(i));
        layout->addWidget(pane, static_cast<int>(i / 2), static_cast<int>(i % 2));
        connect(pane, &Pane::maximiseToggled, this,
                [this, pane] { maximise(maximised() == pane ? nullptr : pane); });
        connect(pane, &Pane::exportRequested, this, [this, pane] { emit exportRequested(pane); });
    }
    layout->addWidget(tabs_, 4, 0);
    tabs_->setAccessibleName(tr("Plots"));
    tabs_->setElideMode(Qt::ElideRight);
    tabs_->setUsesScrollButtons(false);
    tabs_->setDrawBase(false);
    tabs_->setObjectName("plots");
    tabs_->hide();
    connect(tabs_, &QTabBar::currentChanged, this, &PaneGrid::arrange);
    connect(&session.view, &ViewState::panesChanged, this, &PaneGrid::arrange);
    connect(&session.document, &Document::opened, this, [this] { tabs_->setCurrentIndex(0); });
}

void PaneGrid::setNarrow(bool narrow) {
    narrow_ = narrow;
    for (int index = 0; Pane * pane : panes_) {
        layout()->removeWidget(pane);
        static_cast<QGridLayout*>(layout())->addWidget(pane, narrow ? index : index / 2,
                                                       narrow ? 0 : index % 2);
        ++index;
    }
    arrange();
}

void PaneGrid::arrange() {
    const int atOnce = !narrow_ ? 4 : height() > em(34) ? 2 : 1;
    const QSignalBlocker blocker(tabs_);
    while (tabs_->count() != 4 / atOnce)
        if (tabs_->count() < 4 / atOnce)
            tabs_->addTab({});
        else
            tabs_->removeTab(tabs_->count() - 1);
    tabs_->setVisible(narrow_ && !maximised());
    for (int index = 0; Pane * pane : panes_) {
        const int tab = index / atOnce;
        const QString title = asMenuText(
            titleOf(views().at(static_cast<std::size_t>(index))).section(QRegularExpression(" .\\("), 0, 0));
        tabs_->setTabText(tab, index++ % atOnce == 0 ? title : tabs_->tabText(tab) + ", " + title);
        pane->setVisible(maximised() ? pane == maximised() : tab == tabs_->currentIndex());
        pane->setMaximised(pane == maximised());
    }
}

void PaneGrid::resizeEvent(QResizeEvent* /*event*/) {
    if (narrow_)
        arrange();
}

void PaneGrid::maximise(Pane* pane) {
    session_.view.set(&WindowState::maximised,
                      pane ? std::optional(static_cast<int>(std::ranges::find(panes_, pane) - panes_.begin()))
                           : std::nullopt);
}

Pane* PaneGrid::maximised() const {
    const std::optional<int> index = session_.view->maximised;
    return index ? panes_.at(static_cast<std::size_t>(*index)) : nullptr;
}

void PaneGrid::setViews(const std::array<View, 4>& views) {
    session_.view.change([&](WindowState& state) { state.setViews(views); });
}

// What shows between the panes is the rule that divides them.
void PaneGrid::paintEvent(QPaintEvent* /*event*/) {
    QPainter(this).fillRect(rect(), Appearance::theme().rule());
}

} // namespace mfg::ui

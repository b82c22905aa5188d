#include "ui/plots/pane_grid.h"

#include <QGridLayout>

namespace mfg::ui {

PaneGrid::PaneGrid(Session& session) : session_(session) {
    auto* layout = new QGridLayout(this);
    layout->setContentsMargins({});
    layout->setSpacing(1);
    for (std::size_t i = 0; i < panes_.size(); ++i) {
        auto* pane = panes_[i] = new Pane(session, overviewViews[i]);
        layout->addWidget(pane, static_cast<int>(i / 2), static_cast<int>(i % 2));
        connect(pane, &Pane::maximiseToggled, this,
                [this, pane] { maximise(maximised_ == pane ? nullptr : pane); });
        connect(pane, &Pane::exportRequested, this, [this, pane] { emit exportRequested(pane); });
        connect(pane, &Pane::viewChanged, this, &PaneGrid::dropUnseenWork);
    }
}

void PaneGrid::maximise(Pane* pane) {
    maximised_ = pane;
    for (Pane* each : panes_) {
        each->setVisible(!pane || each == pane);
        each->setMaximised(each == pane);
    }
}

void PaneGrid::dropUnseenWork() {
    for (const ViewInfo& info : allViews())
        if (std::ranges::none_of(views(), [&](View shown) { return viewInfo(shown).need == info.need; }))
            session_.analyses.drop(info.need);
    emit session_.analyses.changed();
}

std::array<View, 4> PaneGrid::views() const {
    std::array<View, 4> shown{};
    std::ranges::transform(panes_, shown.begin(), [](const Pane* pane) { return pane->plot().view(); });
    return shown;
}

void PaneGrid::setViews(const std::array<View, 4>& views) {
    for (std::size_t i = 0; i < panes_.size(); ++i) {
        if (panes_[i]->plot().view() != views[i])
            panes_[i]->setView(views[i]);
        // A view that comes again shows the next group.
        panes_[i]->setGroup(static_cast<int>(
            std::count(views.begin(), views.begin() + static_cast<std::ptrdiff_t>(i), views[i])));
    }
}

// What shows between the panes is the rule that divides them.
void PaneGrid::paintEvent(QPaintEvent* /*event*/) {
    QPainter(this).fillRect(rect(), Appearance::theme().rule());
}

} // namespace mfg::ui

#include "ui/plots/pane_grid.h"

#include <QGridLayout>

namespace mfg::ui {

PaneGrid::PaneGrid(Session& session) : session_(session) {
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
    connect(&session.view, &ViewState::panesChanged, this, [this] {
        for (Pane* pane : panes_) {
            pane->setVisible(!maximised() || pane == maximised());
            pane->setMaximised(pane == maximised());
        }
    });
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

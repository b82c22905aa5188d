#include "ui/session/view_state.h"

namespace mfg::ui {
namespace {

Interval confined(Interval shares) {
    const double width = std::clamp(shares.width(), ViewState::deepestZoom, 1.0);
    if (width > 0.999)
        return {};
    const double start = std::clamp(shares.centre() - width / 2, 0.0, 1 - width);
    return {start, start + width};
}

} // namespace

ViewState::ViewState() {
    clock_.setStartValue(0.0);
    clock_.setEndValue(1.0);
    clock_.setDuration(6000);
    clock_.setLoopCount(-1);
    connect(&clock_, &QVariantAnimation::valueChanged, this,
            [this](const QVariant& share) { setCursor(share.toDouble()); });
    connect(&clock_, &QVariantAnimation::stateChanged, this, &ViewState::playingTimeChanged);
}

void ViewState::setCursor(std::optional<double> share) {
    state_.cursor = share ? std::optional(std::clamp(*share, 0.0, 1.0)) : std::nullopt;
    emit cursorMoved();
}

void ViewState::setPlayingTime(bool playing) {
    if (playing)
        clock_.start();
    else
        clock_.stop();
}

void ViewState::set(WindowState state) {
    state.zoom = {confined(state.zoom.time), confined(state.zoom.holdings)};
    const WindowState before = std::exchange(state_, state);
    if (state.panes != before.panes || state.maximised != before.maximised || state.slider != before.slider)
        emit panesChanged();
    if (state.baselines != before.baselines)
        emit baselinesChanged();
    if (state.look != before.look)
        emit mapLookChanged();
    if (state.cursor != before.cursor)
        emit cursorMoved();
    emit changed();
}

void ViewState::change(const std::function<void(WindowState&)>& edit) {
    WindowState state = state_;
    edit(state);
    set(std::move(state));
}

void ViewState::setPane(int index, PaneState pane) {
    change([&](WindowState& state) { state.panes.at(static_cast<std::size_t>(index)) = pane; });
}

} // namespace mfg::ui

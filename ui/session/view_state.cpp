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
    cursor_ = share ? std::optional(std::clamp(*share, 0.0, 1.0)) : std::nullopt;
    emit cursorMoved();
}

void ViewState::setPlayingTime(bool playing) {
    if (playing)
        clock_.start();
    else
        clock_.stop();
}

void ViewState::setZoom(Zoom zoom) {
    zoom_ = {confined(zoom.time), confined(zoom.holdings)};
    emit changed();
}

void ViewState::setBaseline(FramePtr frame) {
    baseline_ = std::move(frame);
    emit baselineChanged();
    emit changed();
}

void ViewState::setAgent(std::optional<AgentStart> start) {
    agent_ = start;
    emit changed();
}

void ViewState::setMapLook(MapLook look) {
    mapLook_ = look;
    emit mapLookChanged();
}

void ViewState::reset() {
    clock_.stop();
    cursor_.reset();
    agent_.reset();
    setZoom({});
}

} // namespace mfg::ui

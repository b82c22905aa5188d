#pragma once

#include "ui/session/window_state.h"

#include <QObject>
#include <QVariantAnimation>

#include <functional>

namespace mfg::ui {

/// Holds the window's state, and announces what changes in it.
class ViewState : public QObject {
    Q_OBJECT
public:
    static constexpr double deepestZoom = 0.005;

    ViewState();

    const WindowState& state() const { return state_; }
    const WindowState* operator->() const { return &state_; }
    /// Keeps each range of the zoom inside [0, 1] and of a drawable size.
    void set(WindowState state);
    void change(const std::function<void(WindowState&)>& edit);
    template <class Value>
    void set(Value WindowState::*part, std::type_identity_t<Value> value) {
        change([&](WindowState& state) { state.*part = std::move(value); });
    }

    const PaneState& pane(int index) const { return state_.panes.at(static_cast<std::size_t>(index)); }
    void setPane(int index, PaneState pane);
    /// The first one's picture, which changes are measured from. Null if there is none yet.
    FramePtr baseline() const { return state_.baselines.empty() ? nullptr : state_.baselines.front().frame; }

    /// It redraws less than a change of the whole state.
    void setCursor(std::optional<double> share);
    bool isPlayingTime() const { return clock_.state() == QAbstractAnimation::Running; }
    void setPlayingTime(bool playing);

signals:
    void changed();
    // These come before changed().
    void panesChanged();
    void baselinesChanged();
    void mapLookChanged();

    void cursorMoved();
    void playingTimeChanged();

private:
    WindowState state_;
    QVariantAnimation clock_;
};

} // namespace mfg::ui

#pragma once

#include "core/analysis/economics/agent_path.h"
#include "ui/session/frame.h"

#include <QObject>
#include <QVariantAnimation>

namespace mfg::ui {

/// The visible part of time and of holdings, as shares of the horizon and of the domain.
struct Zoom {
    Interval time;
    Interval holdings;

    bool operator==(const Zoom&) const = default;
};

/// How a colour scale is divided. The last two give more of it to small values.
enum class Spacing { Linear, SquareRoot, Logarithmic };

/// How the heatmaps are drawn.
struct MapLook {
    Spacing density = Spacing::SquareRoot;
    bool peaks = false; ///< The scale reaches the most extreme values, however dark that leaves the rest.
    bool paths = true;
    bool contours = true;

    bool operator==(const MapLook&) const = default;
};

/// What all panes share: the time cursor, the zoom, the baseline and the chosen agent.
class ViewState : public QObject {
    Q_OBJECT

public:
    static constexpr double deepestZoom = 0.005;

    ViewState();

    /// As a share of the horizon; nothing until the user has placed it.
    std::optional<double> cursor() const { return cursor_; }
    void setCursor(std::optional<double> share);
    bool isPlayingTime() const { return clock_.state() == QAbstractAnimation::Running; }
    void setPlayingTime(bool playing);

    const Zoom& zoom() const { return zoom_; }
    bool isZoomed() const { return zoom_ != Zoom{}; }

    /// Keeps each range inside [0, 1] and of a drawable size.
    void setZoom(Zoom zoom);

    const FramePtr& baseline() const { return baseline_; }
    void setBaseline(FramePtr frame);

    const std::optional<AgentStart>& agent() const { return agent_; }
    void setAgent(std::optional<AgentStart> start);

    const MapLook& mapLook() const { return mapLook_; }
    void setMapLook(MapLook look);

    /// For a newly opened scenario. The baseline stays, so that two files can be compared.
    void reset();

signals:
    void changed();
    void baselineChanged();
    void mapLookChanged();
    void cursorMoved();
    void playingTimeChanged();

private:
    std::optional<double> cursor_;
    QVariantAnimation clock_;
    Zoom zoom_;
    MapLook mapLook_;
    FramePtr baseline_;
    std::optional<AgentStart> agent_;
};

} // namespace mfg::ui

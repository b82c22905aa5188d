#pragma once

#include "core/analysis/economics/agent_path.h"
#include "ui/session/frame.h"

#include <array>
#include <optional>
#include <string>
#include <vector>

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
    bool wholeDomain = false; ///< All holdings are shown, even if the crowd keeps to a few.

    bool operator==(const MapLook&) const = default;
};

struct PaneState {
    View view = View::Price;
    int subject = 0;     ///< Which group or which measure, for the views that show one.
    bool change = false; ///< A heatmap shows its change: during a search since the last iteration, and
                         ///< otherwise since the baseline.
    bool allLines = false;

    bool operator==(const PaneState&) const = default;
};

struct Baseline {
    std::shared_ptr<const Scenario> scenario;
    FramePtr frame = {};   ///< Null until it has been solved.
    bool isFinal = false;  ///< No better frame is coming.
    std::string name = {}; ///< Empty: named after what sets it apart.
    int colour = 0;
    bool ofLesson = false; ///< A lesson's step pinned it, so it ends with that lesson and is never saved.

    bool operator==(const Baseline&) const = default;
};

/// All that the window shows besides the market. Back, Reset, autosave and Save each take it as a whole.
struct WindowState {
    WindowState() { setViews(overviewViews); }

    std::array<PaneState, 4> panes;
    std::optional<int> maximised;
    std::string slider;           ///< That measures are drawn against.
    std::optional<double> cursor; ///< As a share of the horizon; nothing until it has been placed.
    Zoom zoom;
    MapLook look;
    std::optional<AgentStart> agent;
    std::vector<Baseline> baselines;
    bool revealed = false; ///< The equilibrium is drawn over a posted price.
    bool checked = false;  ///< A second opinion on the present answer is wanted.
    bool inside = false;   ///< Playback steps through the phases of each iteration.

    std::array<View, 4> views() const;
    /// A view that comes again shows the next group, or the next measure.
    void setViews(const std::array<View, 4>& views);
    /// Gives it a free colour. It replaces one of the same market and, if there is no room, the oldest.
    void pin(Baseline baseline);
};

} // namespace mfg::ui

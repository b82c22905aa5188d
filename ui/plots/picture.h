#pragma once

#include "core/analysis/fitting/agreement.h"
#include "ui/plots/chart.h"
#include "ui/plots/ghosts.h"
#include "ui/session/analyses.h"
#include "ui/session/guess.h"

#include <QSize>

namespace mfg::ui {

/// Everything that a view needs to build its chart.
struct Picture {
    FramePtr frame;
    std::vector<Ghost> ghosts = {}; ///< The baselines that have been solved.
    bool difference = false;        ///< See PaneState::change.
    bool outOfDate = false;
    double reveal = 1; ///< How much of the frame's phase is shown.
    double cursor = 0; ///< As a share of the horizon.
    Zoom zoom = {};
    std::optional<AgentStart> agent = {};
    Findings findings = {};
    QSize resolution{1000, 1000}; ///< The most cells that a heatmap may have.
    MapLook look = {};
    bool covered = false;
    std::optional<Guess> guess = {};
    int subject = 0; ///< The group or the measure, for the views that show one.
    bool allLines = false;
    std::optional<Interval> holdings = {}; ///< In place of crowdedHoldings(), to hold the axis still.

    /// The one that changes are measured from; null if there is none.
    FramePtr baseline() const { return ghosts.empty() ? nullptr : ghosts.front().frame; }

    /// The chosen one, or the last if the frame has fewer.
    int group() const { return std::min(subject, frame->market().groupCount() - 1); }

    /// The baseline's group of the same name or, if each market has only one, that.
    std::optional<int> groupIn(const FramePtr& pinned) const;
    /// The whole domain or, if the crowd keeps to less than half of it, that part.
    Interval crowdedHoldings() const;

    const Grid& grid() const { return frame->market().group(group()).grid; }
    const Units& units() const { return frame->scenario.units; }
    Axis axis(const QString& name, const QString& symbol, Dimension dimension, Interval range = {}) const;
    Axis priceAxis(Interval values) const;
    Axis flowAxis() const;
    Axis timeAxis() const;
    Axis holdingsAxis() const;

    /// How much of `phase` has happened: 0 before it, 1 after it or when a whole iteration is shown.
    double progressOf(Phase phase) const;
};

/// The times at which a frame's price is known.
Series stepTimes(const Frame& frame);

/// A group's name for a legend.
QString nameOfGroup(const Scenario& scenario, int group);

/// Dashed lines at the cap and the floor, across the chart, where they lie within `near`.
void addBand(Chart& chart, const Market& market, const Series& across, Interval near);

Curve observedCurve(const Observations& observed);

/// The shortage and the surplus between a supply and a demand.
std::vector<Band> gapsBetween(const Series& times, const Series& supply, const Series& demand);

/// Around all the values, with a margin; never empty.
Interval paddedRange(Interval values);
Interval rangeOfCurves(const std::vector<Curve>& curves, Series Curve::*coordinate = &Curve::y);
Interval including(Interval range, const Series& values);

/// Around all the values of some curves, for a logarithmic axis. It spans more than a factor of ten.
Interval logarithmicRange(const std::vector<Curve>& curves, Series Curve::*coordinate);

/// Fades a chart whose analysis is on its way, and says how far that has come or why it failed.
void showProgress(Chart& chart, const Progress& progress, const QString& activity);

} // namespace mfg::ui

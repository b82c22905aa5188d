#pragma once

#include "core/analysis/accuracy/second_opinion.h"
#include "core/analysis/accuracy/study.h"
#include "core/analysis/economics/price_response.h"
#include "core/analysis/economics/price_split.h"
#include "core/analysis/experiments/finite_agents.h"
#include "core/analysis/measures/sweep.h"
#include "ui/session/analysis.h"
#include "ui/session/window_state.h"

#include <QObject>

namespace mfg::ui {

/// The analysis that a view shows, beyond the frame itself.
enum class Need { Nothing, OtherPrices, Split, Response, Study, Agents, Misses, Curve, LastIteration };

Need needOf(View view);
/// `change` is as in PaneState.
Need needOf(View view, bool change, const Frame& frame);

struct FrameSplit {
    FramePtr frame;
    std::vector<PriceSplit> groups;
};

struct FrameSample {
    FramePtr frame;
    AgentSample sample;
};

struct IterationPair {
    FramePtr frame;
    FieldSet before; ///< Empty at the first iteration.
};

/// The market at 21 values of one slider, in order. It holds all measures at once.
struct SliderCurve {
    std::string slider;
    Interval range;
    std::vector<SweepPoint> points;
};

/// The slider that measures are drawn against: the chosen one, or else the first. Null if there is none.
const Parameter* sliderToVary(const Scenario& scenario, const std::string& chosen);

struct Findings {
    Pending<FrameSplit> split;
    Pending<PriceResponse> response;
    Pending<Study> study;
    Pending<FrameSample> agents;
    Pending<MissCurve> misses;
    Pending<SliderCurve> curve;
    Pending<IterationPair> lastIteration;
    Pending<SecondOpinion> check;
    Pending<Solution> equilibrium; ///< Of a market with a posted price, once it has been revealed.
};

/// Does the work for one need on the calling thread. `before` says which other prices and which slider are
/// wanted. Throws InputError or Cancelled.
Findings findNow(Need need, const FramePtr& frame, const std::stop_token& stop = {},
                 const Findings& before = {});

/// Results that only some views need, computed off the GUI thread while such a view is on show.
class Analyses : public QObject {
    Q_OBJECT
public:
    Analyses();

    Analysis<FrameSplit> split;
    Analysis<PriceResponse> response;
    Analysis<Study> study;
    Analysis<FrameSample> agents;
    Analysis<MissCurve> misses;
    Analysis<SliderCurve> curve;
    Analysis<IterationPair> lastIteration;
    Analysis<SecondOpinion> check;
    Analysis<Solution> equilibrium;

    /// Starts what the window lacks, and drops long work that it no longer shows. `moving` says that a newer
    /// frame is coming.
    void follow(const WindowState& window, const FramePtr& frame, bool moving);
    Findings findings() const;

    bool isBusy() const;
    /// Whether newer findings for the need are on their way.
    bool isAwaited(Need need) const;
    /// Whether one of those that solve the market many times is at work.
    bool isComparing() const {
        return response.isRunning() || study.isRunning() || check.isRunning() || curve.isRunning();
    }
    void stop();
    /// Lets those that were stopped or failed start again.
    void retry();
    /// Drops the results too, so that no picture or scale is taken from another scenario.
    void forget();

signals:
    void changed();

private:
    /// Calls `visit` with each analysis and the need that it serves.
    template <class Self, class Visitor>
    static void forEach(Self& self, const Visitor& visit);

    std::string slider_;
};

} // namespace mfg::ui

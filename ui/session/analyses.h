#pragma once

#include "core/analysis/accuracy/second_opinion.h"
#include "core/analysis/accuracy/study.h"
#include "core/analysis/economics/price_response.h"
#include "core/analysis/economics/price_split.h"
#include "core/analysis/experiments/finite_agents.h"
#include "ui/session/analysis.h"

#include <QObject>

namespace mfg::ui {

/// The analysis that a view shows, beyond the frame itself.
enum class Need { Nothing, OtherPrices, Split, Response, Study, Agents, Misses };

struct FrameSplit {
    FramePtr frame;
    std::vector<PriceSplit> groups;
};

struct FrameSample {
    FramePtr frame;
    AgentSample sample;
};

/// Only those that a view needs are filled in.
struct Findings {
    Pending<FrameSplit> split;
    Pending<PriceResponse> response;
    Pending<Study> study;
    Pending<FrameSample> agents;
    Pending<MissCurve> misses;
    Pending<SecondOpinion> check;
    Pending<Solution> equilibrium; ///< Of a market with a posted price, once it has been revealed.
};

/// Does the work on the calling thread. Other prices are found only as far as `before` had them. Throws
/// InputError or Cancelled.
Findings findNow(Need need, const FramePtr& frame, const std::stop_token& stop = {},
                 const Findings& before = {});

/// Results that only some views need, computed off the GUI thread when a view first asks for them.
class Analyses : public QObject {
    Q_OBJECT

public:
    Analyses();

    Analysis<FrameSplit> split;
    Analysis<PriceResponse> response;
    Analysis<Study> study;
    Analysis<FrameSample> agents;
    Analysis<MissCurve> misses;
    Analysis<SecondOpinion> check; ///< Of the present answer only; the session clears it at every edit.
    Analysis<Solution> equilibrium;

    /// What there is now. It starts any work that is missing.
    Findings find(Need need, const FramePtr& frame);

    /// Drops long work that no view needs any more.
    void drop(Need need);

    bool isRevealed() const { return revealed_; }
    void setRevealed(bool revealed);

    bool isBusy() const;

    /// Whether newer findings for the need are on their way.
    bool isAwaited(Need need) const;

    /// Whether one of those that solve the market many times is at work.
    bool isComparing() const { return response.isRunning() || study.isRunning() || check.isRunning(); }

    void stop();
    void restart();

    /// Drops the results too, so that no picture or scale is taken from another scenario.
    void forget();

signals:
    void changed();

private:
    bool revealed_ = false;
    std::int64_t missesSeed_ = 0;
};

} // namespace mfg::ui

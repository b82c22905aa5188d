#include "ui/session/analyses.h"

#include "core/analysis/accuracy/reference.h"
#include "core/market/cancellation.h"

#include <utility>

namespace mfg::ui {
namespace {

FrameSplit splitOf(const FramePtr& frame, const Watch& watch) {
    FrameSplit split{frame, {}};
    for (const auto& fields : frame->fields)
        split.groups.push_back(splitPrice(frame->market(), *fields, frame->answeredPrice(), watch.stop));
    return split;
}

PriceResponse responseOf(const FramePtr& frame, const Watch& watch) {
    return measurePriceResponse(frame->scenario, watch.stop, watch.onProgress);
}

Study studyOf(const FramePtr& frame, const Watch& watch) {
    return runStudy(frame->scenario, watch.stop, watch.onProgress);
}

FrameSample agentsOf(const FramePtr& frame, const Watch& watch) {
    return {frame,
            sampleAgents(frame->source(), frame->indexInSource(), frame->scenario.finiteAgents, watch.stop)};
}

MissCurve missesOf(const FramePtr& frame, const Watch& watch) {
    const IterationLog& answer = frame->report->solution.log;
    return measureMisses(answer, answer.size() - 1, frame->scenario.finiteAgents.seed, watch.stop,
                         watch.onProgress);
}

SecondOpinion checkOf(const FramePtr& frame, const Watch& watch) {
    return seekSecondOpinion(frame->report->solution, watch.stop);
}

Solution equilibriumOf(const FramePtr& frame, const Watch& watch) {
    Scenario scenario = frame->scenario;
    endExperiment(scenario, Experiment::Auction);
    // Agents know a posted price in advance, so the one that clears a random supply is that with foresight.
    Solution solution = solveWith(scenario, scenario.solver, watch.stop);
    if (int iterations = 0; solution.log.market->accuracy > 0)
        refine(solution, {watch.stop, usualBudget}, iterations);
    return solution;
}

/// Nothing if the need is that of an experiment which the scenario lacks.
Need needIn(const Frame& frame, Need need) {
    return (need == Need::Agents || need == Need::Misses) &&
                   !isSetUp(frame.scenario, Experiment::FiniteAgents)
               ? Need::Nothing
               : need;
}

} // namespace

Findings findNow(Need need, const FramePtr& frame, const std::stop_token& stop, const Findings& before) {
    const Watch watch{stop, {}};
    Findings found;
    switch (needIn(*frame, need)) {
    case Need::Split: found.split = finished(splitOf(frame, watch)); break;
    case Need::Response: found.response = finished(responseOf(frame, watch)); break;
    case Need::Study: found.study = finished(studyOf(frame, watch)); break;
    case Need::Agents: found.agents = finished(agentsOf(frame, watch)); break;
    case Need::Misses: found.misses = finished(missesOf(frame, watch)); break;
    case Need::OtherPrices:
        if (before.equilibrium.result)
            found.equilibrium = finished(equilibriumOf(frame, watch));
        break;
    case Need::Nothing: break;
    }
    return found;
}

Analyses::Analyses()
    : split(Cadence::EveryFrame, splitOf, [this] { emit changed(); }),
      response(
          Cadence::AtRest, responseOf, [this] { emit changed(); }, Experiment::Auction),
      study(Cadence::AtRest, studyOf, [this] { emit changed(); }),
      agents(Cadence::EveryFrame, agentsOf, [this] { emit changed(); }),
      misses(
          Cadence::AtRest, missesOf, [this] { emit changed(); }, Experiment::FiniteAgents),
      check(Cadence::AtRest, checkOf, [this] { emit changed(); }),
      equilibrium(
          Cadence::EveryScenario, equilibriumOf, [this] { emit changed(); }, Experiment::Auction) {}

Findings Analyses::find(Need need, const FramePtr& frame) {
    Findings found;
    switch (frame ? needIn(*frame, need) : Need::Nothing) {
    case Need::Split: found.split = split.of(frame); break;
    case Need::Response: found.response = response.of(frame); break;
    case Need::Study: found.study = study.of(frame); break;
    case Need::Agents: found.agents = agents.of(frame); break;
    case Need::Misses:
        // The number of agents does not matter to the curve, but their seed does.
        if (std::exchange(missesSeed_, frame->scenario.finiteAgents.seed) !=
            frame->scenario.finiteAgents.seed)
            misses.cancel();
        found.misses = misses.of(frame);
        break;
    case Need::OtherPrices:
        found.check = check.state();
        if (revealed_ && frame->market().postedPrice)
            found.equilibrium = equilibrium.of(frame);
        break;
    case Need::Nothing: break;
    }
    return found;
}

void Analyses::drop(Need need) {
    if (need == Need::Response)
        response.cancel();
    else if (need == Need::Study)
        study.cancel();
    else if (need == Need::Misses)
        misses.cancel();
}

void Analyses::setRevealed(bool revealed) {
    revealed_ = revealed;
    equilibrium.clear();
    emit changed();
}

bool Analyses::isBusy() const {
    return isComparing() || split.isRunning() || agents.isRunning() || misses.isRunning() ||
           equilibrium.isRunning();
}

bool Analyses::isAwaited(Need need) const {
    switch (need) {
    case Need::Split: return split.isRunning();
    case Need::Response: return response.isRunning();
    case Need::Study: return study.isRunning();
    case Need::Agents: return agents.isRunning();
    case Need::Misses: return misses.isRunning();
    case Need::OtherPrices: return check.isRunning() || equilibrium.isRunning();
    case Need::Nothing: break;
    }
    return false;
}

void Analyses::stop() {
    response.stop();
    study.stop();
    agents.stop();
    misses.stop();
    equilibrium.stop();
    if (check.isRunning())
        check.clear();
    emit changed();
}

void Analyses::forget() {
    split.clear();
    response.clear();
    study.clear();
    agents.clear();
    misses.clear();
}

void Analyses::restart() {
    response.cancel();
    study.cancel();
    if (!misses.state().failure.isEmpty())
        misses.clear();
    if (!equilibrium.state().failure.isEmpty())
        equilibrium.clear();
}

} // namespace mfg::ui

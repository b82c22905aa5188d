#include "ui/session/analyses.h"

#include "core/analysis/accuracy/reference.h"
#include "core/edits/experiments.h"
#include "core/market/cancellation.h"
#include "core/scenario/formula.h"
#include "core/solve/semi_lagrangian/replay.h"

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

IterationPair lastIterationOf(const FramePtr& frame, const Watch& watch) {
    const int before = frame->position.iteration - 1;
    const decltype(&replayTrial) best = replay;
    return {frame, before < 0 ? FieldSet()
                              : replayAll(frame->log, before, watch.stop,
                                          frame->position.phase ? replayTrial : best)};
}

/// The curve depends on the slider's range, but not on where it stands.
void blurForCurve(Scenario& scenario, const std::string& chosen) {
    const Parameter* slider = sliderToVary(scenario, chosen);
    const Parameter parked =
        slider ? Parameter{slider->name, slider->range().min, slider->range().min, slider->range().max}
               : Parameter{};
    scenario = scenario.marketAlone();
    scenario.window.slider = parked.name;
    if (slider)
        *scenario.findParameter(parked.name) = parked;
}

SliderCurve curveOfSlider(const FramePtr& /*frame*/, const Analysis<SliderCurve>::Task& task) {
    constexpr int points = 21;
    const Parameter* slider = sliderToVary(task.scenario, task.scenario.window.slider);
    if (!slider)
        throw InputError("There is no slider to draw a measure against. Type a new name into a formula.");
    SliderCurve curve{slider->name, slider->range(), {}};
    runSweep(task.scenario, {curve.slider, curve.range.min, curve.range.max, points}, {},
             {task.stop, [&](double done, const SweepPoint& point) {
                  curve.points.insert(
                      std::ranges::upper_bound(curve.points, point.value, {}, &SweepPoint::value), point);
                  if (task.showPart)
                      task.showPart(curve, done);
              }});
    return curve;
}

std::function<void(Scenario&)> ignoring(Experiment experiment) {
    return [experiment](Scenario& scenario) { endExperiment(scenario, experiment); };
}

/// Nothing if the need is that of an experiment which the scenario lacks.
Need needIn(const Frame& frame, Need need) {
    return (need == Need::Agents || need == Need::Misses) &&
                   !isSetUp(frame.scenario, Experiment::FiniteAgents)
               ? Need::Nothing
               : need;
}

} // namespace

Need needOf(View view) {
    switch (view) {
    case View::Price: return Need::OtherPrices;
    case View::Measure: return Need::Curve;
    case View::Split: return Need::Split;
    case View::Response: return Need::Response;
    case View::ErrorByStep:
    case View::ErrorByTime: return Need::Study;
    case View::AgentHistogram:
    case View::AgentDemand: return Need::Agents;
    case View::AgentMiss: return Need::Misses;
    default: return Need::Nothing;
    }
}

Need needOf(View view, bool change, const Frame& frame) {
    return change && view >= View::Density && view <= View::Rate && frame.isMidway() ? Need::LastIteration
                                                                                     : needOf(view);
}

const Parameter* sliderToVary(const Scenario& scenario, const std::string& chosen) {
    const Parameter* named = resolveParameter(chosen, scenario.parameters);
    return named || scenario.parameters.empty() ? named : &scenario.parameters.front();
}

Findings findNow(Need need, const FramePtr& frame, const std::stop_token& stop, const Findings& before) {
    const Watch watch{stop, {}};
    Findings found;
    switch (needIn(*frame, need)) {
    case Need::Split: found.split = finished(splitOf(frame, watch)); break;
    case Need::Response: found.response = finished(responseOf(frame, watch)); break;
    case Need::Study: found.study = finished(studyOf(frame, watch)); break;
    case Need::Agents: found.agents = finished(agentsOf(frame, watch)); break;
    case Need::Misses: found.misses = finished(missesOf(frame, watch)); break;
    case Need::Curve: {
        Scenario scenario = frame->scenario;
        blurForCurve(scenario, before.curve.result ? before.curve.result->slider : scenario.window.slider);
        found.curve = finished(curveOfSlider(frame, {watch, scenario, {}}));
        break;
    }
    case Need::LastIteration: found.lastIteration = finished(lastIterationOf(frame, watch)); break;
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
          Cadence::AtRest, responseOf, [this] { emit changed(); }, ignoring(Experiment::Auction)),
      study(Cadence::AtRest, studyOf, [this] { emit changed(); }),
      agents(Cadence::EveryFrame, agentsOf, [this] { emit changed(); }),
      misses(
          Cadence::AtRest, missesOf, [this] { emit changed(); },
          [](Scenario& scenario) { scenario.finiteAgents.count = 0; }),
      curve(
          Cadence::AtRest, curveOfSlider, [this] { emit changed(); },
          [this](Scenario& scenario) { blurForCurve(scenario, slider_); }),
      lastIteration(Cadence::EveryFrame, lastIterationOf, [this] { emit changed(); }),
      check(Cadence::AtRest, checkOf, [this] { emit changed(); }),
      equilibrium(
          Cadence::EveryScenario, equilibriumOf, [this] { emit changed(); }, ignoring(Experiment::Auction)) {}

template <class Self, class Visitor>
void Analyses::forEach(Self& self, const Visitor& visit) {
    visit(self.split, Need::Split);
    visit(self.response, Need::Response);
    visit(self.study, Need::Study);
    visit(self.agents, Need::Agents);
    visit(self.misses, Need::Misses);
    visit(self.curve, Need::Curve);
    visit(self.lastIteration, Need::LastIteration);
    visit(self.check, Need::OtherPrices);
    visit(self.equilibrium, Need::OtherPrices);
}

void Analyses::follow(const WindowState& window, const FramePtr& frame, bool moving) {
    if (!frame)
        return;
    slider_ = window.slider;
    const auto isShown = [&](Need need) {
        for (int index = 0; const PaneState& pane : window.panes)
            if (const int own = index++; window.maximised.value_or(own) == own &&
                                         needIn(*frame, needOf(pane.view, pane.change, *frame)) == need)
                return true;
        return false;
    };
    bool news = false;
    const auto update = [&](auto& analysis, bool wanted, bool keep) {
        const auto before = std::pair(analysis.state().done, analysis.state().result);
        if (wanted)
            analysis.follow(frame, moving);
        else if (!keep)
            analysis.clear();
        else if (analysis.isRunning())
            analysis.cancel();
        news = news || before != std::pair(analysis.state().done, analysis.state().result);
    };
    forEach(*this, [&](auto& analysis, Need need) {
        if (need != Need::OtherPrices)
            update(analysis, isShown(need), need != Need::LastIteration);
    });
    update(check, window.checked, false);
    update(equilibrium, window.revealed && frame->market().postedPrice, false);
    if (news)
        emit changed();
}

Findings Analyses::findings() const {
    return {split.state(), response.state(),      study.state(), agents.state(),     misses.state(),
            curve.state(), lastIteration.state(), check.state(), equilibrium.state()};
}

bool Analyses::isBusy() const {
    bool busy = false;
    forEach(*this, [&](const auto& analysis, Need) { busy = busy || analysis.isRunning(); });
    return busy;
}

bool Analyses::isAwaited(Need need) const {
    bool awaited = false;
    forEach(*this, [&](const auto& analysis, Need served) {
        awaited = awaited || (served == need && analysis.isRunning());
    });
    return awaited;
}

void Analyses::stop() {
    forEach(*this, [](auto& analysis, Need) { analysis.stop(); });
}

void Analyses::retry() {
    forEach(*this, [](auto& analysis, Need) { analysis.retry(); });
}

void Analyses::forget() {
    forEach(*this, [](auto& analysis, Need) { analysis.clear(); });
}

} // namespace mfg::ui

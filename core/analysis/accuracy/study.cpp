#include "core/analysis/accuracy/study.h"

#include "core/analysis/accuracy/closed_form.h"
#include "core/analysis/accuracy/reference.h"
#include "core/analysis/warnings.h"
#include "core/solve/methods.h"

namespace mfg {
namespace {

SolverSettings scaled(SolverSettings settings, double factor) {
    settings.spaceSteps = std::max(2, static_cast<int>(std::ceil(factor * settings.spaceSteps)));
    settings.timeSteps = std::max(1, static_cast<int>(std::ceil(factor * settings.timeSteps)));
    return settings;
}

/// Each grid holds the one before. A very fine scenario is studied below its own grid, to leave room for a
/// reference.
SolverSettings coarsestFor(const SolverSettings& own) {
    SolverSettings coarsest = scaled(own, 0.25);
    while (1.0 * coarsest.spaceSteps * coarsest.timeSteps > 15'000)
        coarsest = scaled(coarsest, 0.5);
    return coarsest;
}

std::vector<SolverSettings> gridsFor(Method method, SolverSettings coarsest) {
    coarsest.method = method;
    const SolverSettings usual = scaled(coarsest, 8);
    if (infoOf(method).mostNodesInADrag > 0) // It is quick.
        return {coarsest, scaled(coarsest, 2), scaled(coarsest, 4), usual};
    const SolverSettings finest = infoOf(method).suited(scaled(coarsest, 4));
    return {scaled(finest, 0.25), scaled(finest, 0.5), finest};
}

/// Between walls the closed form is the answer only if its population never reaches them.
bool closedFormHolds(const Market& market, const std::stop_token& stop) {
    const std::optional<ClosedForm> exact = ClosedForm::of(market, stop);
    return exact && (market.agents().isOpen() || exact->shareOutsideDomain() < 1e-6);
}

class StudyRunner {
public:
    StudyRunner(const Scenario& scenario, const std::stop_token& stop)
        : study_{scenario, "the closed form"}, stop_(stop) {}

    Study run(const std::function<void(double)>& onProgress) {
        const SolverSettings coarsest = coarsestFor(study_.scenario.solver);
        constexpr double allSteps = 15;
        int steps = 0;
        const auto stepDone = [&] {
            if (onProgress)
                onProgress(++steps / allSteps);
        };
        const Market market = buildMarket(study_.scenario, stop_);
        checkPriceIsSought(market);
        if (!closedFormHolds(market, stop_))
            chooseReference(scaled(coarsest, 8));
        stepDone();
        for (const MethodInfo& info : allMethods()) {
            const Method method = info.method;
            MethodStudy& results = study_.methods.emplace_back(MethodStudy{method});
            for (const SolverSettings& settings : gridsFor(method, coarsest)) {
                addRun(results, settings);
                stepDone();
            }
            if (!results.runs.empty())
                results.refusal.clear();
            study_.priceIsZero |= !results.runs.empty() && results.runs.back().errors.priceIsZero;
        }
        return study_;
    }

private:
    void chooseReference(const SolverSettings& finest) {
        Scenario fine = study_.scenario;
        fine.solver = finest;
        if (const std::optional<Solution> best = bestByCharacteristics(fine, stop_)) {
            reference_ = digestOf(*best);
            study_.reference = "the method of characteristics at a tolerance of 1e-9";
            return;
        }
        const SolverSettings settings = scaled(
            {.spaceSteps = finest.spaceSteps, .timeSteps = finest.timeSteps},
            fine.historyCount() * finest.spaceSteps * finest.timeSteps * fine.groupCount() < 300'000 ? 4 : 2);
        const Solution solution = solveWith(fine, settings, stop_);
        reference_ = digestOf(solution);
        study_.referenceConverged = solution.summary.converged();
        study_.reference = "the semi-Lagrangian scheme on " + nameOf(reference_->grid);
    }

    void addRun(MethodStudy& results, const SolverSettings& settings) {
        // A method that uses no grid would fail in the same way on every one.
        if (!infoOf(settings.method).usesGrid && !(results.failures.empty() && results.refusal.empty()))
            return;
        try {
            Solution solution = solveWith(study_.scenario, settings, stop_);
            // A short solve's time is mostly noise, so the best of three counts.
            for (int repeat = 0; repeat < 2 && solution.summary.seconds < 0.02; ++repeat)
                solution.summary.seconds = std::min(
                    solution.summary.seconds, solveWith(study_.scenario, settings, stop_).summary.seconds);
            const Market& market = *solution.log.market;
            const std::optional<ClosedForm> exact = reference_ ? std::nullopt : ClosedForm::of(market, stop_);
            if (!solution.summary.converged())
                results.failures.push_back(std::string(nameOf(settings.method)) + " on " +
                                           nameOf(market.agents().grid) + ". " + adviceOn(solution));
            else if (exact || reference_)
                results.runs.push_back(
                    {market.agents().grid, solution.log.size(), solution.summary.seconds,
                     errorsBetween(digestOf(solution), exact ? exact->digest() : *reference_)});
        } catch (const InputError& error) {
            results.refusal = error.rule();
        }
    }

    Study study_;
    const std::stop_token& stop_;
    std::optional<Digest> reference_; ///< Nothing where the closed form holds.
};

} // namespace

std::optional<double> MethodStudy::order(const double Errors::*error) const {
    const auto count = std::ssize(runs);
    Series steps(count);
    Series errors(count);
    for (Eigen::Index n = 0; const StudyRun& run : runs) {
        steps[n] = std::log(run.grid.dt());
        errors[n++] = run.errors.*error;
    }
    if (!infoOf(method).usesGrid || count < 2 ||
        (error == &Errors::price && runs.back().errors.priceIsZero) || !(errors >= 1e-13).all() ||
        steps.maxCoeff() == steps.minCoeff())
        return std::nullopt;
    steps -= steps.mean();
    return (steps * errors.log()).sum() / steps.square().sum();
}

std::vector<std::string> Study::failures() const {
    std::vector<std::string> all;
    if (!referenceConverged)
        all.push_back("The reference, " + reference + ", did not converge, so every error is in doubt.");
    for (const MethodStudy& results : methods)
        for (const std::string& failure : results.failures)
            all.push_back("Left out: " + failure);
    return all;
}

Study runStudy(const Scenario& scenario, const std::stop_token& stop,
               const std::function<void(double)>& onProgress) {
    return StudyRunner(scenario, stop).run(onProgress);
}

} // namespace mfg

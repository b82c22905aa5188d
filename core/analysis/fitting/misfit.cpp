#include "core/analysis/fitting/misfit.h"

#include "core/analysis/measures/sweep.h"
#include "core/analysis/report.h"
#include "core/market/cancellation.h"
#include "core/market/parallel.h"

#include <thread>

namespace mfg {

Misfit::Misfit(Scenario scenario, std::vector<std::string> free, Observations observed, std::stop_token stop)
    : scenario_(std::move(scenario)), free_(std::move(free)), observed_(std::move(observed)),
      target_(observed_.values), stop_(std::move(stop)) {}

Series Misfit::startingPlaces() const {
    Series places(std::ssize(free_));
    std::ranges::transform(free_, places.begin(), [this](const std::string& name) {
        const Parameter& slider = *scenario_.findParameter(name);
        return (slider.value.value() - slider.range().min) / slider.range().width();
    });
    return places;
}

Scenario Misfit::scenarioAt(const Series& places) const {
    Scenario scenario = scenario_;
    for (Eigen::Index n = 0; const std::string& name : free_) {
        Parameter& slider = *scenario.findParameter(name);
        const Interval range = slider.range();
        slider.value =
            std::clamp(roundToDigits(std::lerp(range.min, range.max, places[n++]), 7), range.min, range.max);
    }
    return scenario;
}

std::optional<Misfit::Trial> Misfit::solveAt(const Series& places) const {
    Scenario scenario = scenarioAt(places);
    scenario.solver.pace.clear();
    try {
        const auto market = std::make_shared<const Market>(buildMarket(scenario, stop_));
        // A search finds the price long before it has mixed the strategies that clear to the last digit.
        SolveOptions options{.stop = stop_,
                             .mostIterations = market->isSearched() ? 60 : std::numeric_limits<int>::max()};
        if (!scenario.solver.usesPaperUpdate())
            options.warmStart = warmStart_;
        const Solution solution =
            market->risk ? solveQuickly(market, options).solution : solve(market, options);
        throwIfStopped(stop_);
        if (!solution.fields ||
            (solution.summary.failed() && !(solution.summary.clearingResidual < 0.02 * market->volume)))
            return std::nullopt;
        return Trial{observed_.modelled(market->timeline, solution.log.last().price) - target_,
                     solution.log.stepPrice()};
    } catch (const InputError&) {
        return std::nullopt;
    }
}

std::optional<Series> Misfit::at(const Series& places) {
    std::optional<Trial> trial = solveAt(places);
    if (!trial)
        return std::nullopt;
    warmStart_ = std::move(trial->price);
    return std::move(trial->misfit);
}

std::vector<std::optional<Series>> Misfit::atEach(const std::vector<Series>& places) const {
    std::vector<std::optional<Series>> misfits(places.size());
    const auto solveOne = [&](int index) {
        if (std::optional<Trial> trial = solveAt(places[static_cast<std::size_t>(index)]))
            misfits[static_cast<std::size_t>(index)] = std::move(trial->misfit);
    };
    const auto count = static_cast<int>(places.size());
    parallelFor(count, solveOne, solvesAtOnce(scenario_, count));
    return misfits;
}

Eigen::MatrixXd Misfit::slopesAt(const Series& places, double width) {
    const std::optional<Series> here = at(places);
    std::vector<Series> around;
    for (Eigen::Index n = 0; n < places.size(); ++n)
        for (const double side : {-width, width})
            around.emplace_back(places)[n] = std::clamp(places[n] + side, 0.0, 1.0);
    const std::vector<std::optional<Series>> misfits = atEach(around);

    Eigen::MatrixXd slopes = Eigen::MatrixXd::Zero(target_.size(), places.size());
    for (Eigen::Index n = 0; here && n < places.size(); ++n) {
        const auto low = static_cast<std::size_t>(2 * n);
        const double run =
            (misfits[low + 1] ? around[low + 1][n] : places[n]) - (misfits[low] ? around[low][n] : places[n]);
        if (run > 0)
            slopes.col(n) = (misfits[low + 1].value_or(*here) - misfits[low].value_or(*here)) / run;
    }
    return slopes;
}

void Misfit::allowForTheGrid(const Series& places, const Solution& refined) {
    if (const std::optional<Series> coarse = at(places))
        target_ += *coarse - (observed_.modelled(refined.log.market->timeline, refined.log.last().price) -
                              observed_.values);
}

} // namespace mfg

#include "core/analysis/measures/best.h"

#include "core/scenario/formula.h"
#include "core/scenario/input_error.h"

#include <algorithm>
#include <cmath>
#include <map>

namespace mfg {
namespace {

constexpr int scannedValues = 41;
constexpr std::size_t mostPeaks = 3;
/// Each halves the bracket, which ends at three millionths of the range.
constexpr int narrowings = 13;
/// Of the objective's size. Two solves of nearly the same market can differ by about this much.
constexpr double indistinguishable = 1e-5;

struct Trial {
    double value;
    double objective;
};

/// The objective at the values tried so far.
class Landscape {
public:
    Landscape(const Scenario& scenario, std::string parameter, std::string formula,
              const BestOptions& options)
        : sweep_{scenario, {std::move(parameter)}}, formula_(std::move(formula)), options_(options) {}

    /// Those that have an objective, in order. `progress` is the part of all the work that this is.
    std::vector<Trial> at(const std::vector<double>& values, Interval progress) {
        sweep_.points = solveAt(sweep_.scenario, sweep_.plan.parameter, values,
                                {options_.stop, [&](double done, const SweepPoint&) {
                                     if (options_.onProgress)
                                         options_.onProgress(std::lerp(progress.min, progress.max, done));
                                 }});
        std::vector<Trial> trials;
        for (std::size_t n = 0; const Measured& measured : sweep_.measured(formula_, options_.baseline)) {
            const double value = values[n++];
            if (measured.value)
                trials.push_back({value, *measured.value});
            if (!measured.remark.empty())
                (measured.value ? caveats : gaps)[value] = measured.remark;
        }
        return trials;
    }

    std::map<double, std::string> gaps; ///< Why some values have no objective.
    std::map<double, std::string> caveats;

private:
    Sweep sweep_;
    std::string formula_;
    const BestOptions& options_;
};

/// The highest first. A level stretch counts once.
std::vector<Trial> peaksOf(const std::vector<Trial>& scan, double noise) {
    std::vector<Trial> peaks{std::ranges::max(scan, {}, &Trial::objective)};
    for (std::size_t n = 0; n < scan.size(); ++n)
        if ((n == 0 || scan[n].objective > scan[n - 1].objective + noise) &&
            (n + 1 == scan.size() || scan[n].objective >= scan[n + 1].objective - noise) &&
            scan[n].value != peaks.front().value)
            peaks.push_back(scan[n]);
    std::ranges::stable_sort(peaks, std::greater(), &Trial::objective);
    peaks.resize(std::min(peaks.size(), mostPeaks));
    return peaks;
}

/// Tries halfway to each neighbour, and keeps the best of the three. It needs no slope, so it also finds the
/// edge of a jump.
Trial narrowed(Landscape& landscape, Trial peak, Interval range, Interval progress) {
    const double unit = std::pow(10, std::floor(std::log10(range.width())) - 7);
    double step = range.width() / (scannedValues - 1);
    for (int round = 0; round < narrowings; ++round) {
        step /= 2;
        std::vector<double> values;
        for (const double side : {-step, step})
            if (const double value = roundToDigits(std::round((peak.value + side) / unit) * unit, 14);
                range.contains(value))
                values.push_back(value);
        const double done = std::lerp(progress.min, progress.max, (round + 1.0) / narrowings);
        for (const Trial& trial : landscape.at(values, {done, done}))
            if (trial.objective > peak.objective)
                peak = trial;
    }
    return peak;
}

} // namespace

Best findBest(const Scenario& scenario, const std::string& parameter, Interval range,
              const std::string& formula, const BestOptions& options) {
    range = {std::min(range.min, range.max), std::max(range.min, range.max)};
    const SweepPlan plan{parameter, range.min, range.max, scannedValues};
    checkPlan(scenario, plan);
    const std::string subject = "The measure " + inQuotes(formula);
    if (const std::optional<std::string> fault = faultOfMeasure(formula, scenario))
        throw InputError(subject + ": " + *fault);

    Landscape landscape(scenario, parameter, formula, options);
    std::vector<double> values(scannedValues);
    std::ranges::generate(values, [&plan, n = 0]() mutable { return plan.value(n++); });
    std::vector<Trial> trials = landscape.at(values, {0, 0.5});
    const auto placeOf = [&](double value) { return parameter + " = " + roughly(value, 6); };
    if (trials.empty())
        throw InputError(subject + " has no value in the whole range. At " + placeOf(range.min) + ": " +
                         landscape.gaps.begin()->second);

    const auto [lowest, highest] = std::ranges::minmax(trials, {}, &Trial::objective);
    const double noise =
        indistinguishable * std::max(std::abs(lowest.objective), std::abs(highest.objective));
    const std::vector<Trial> peaks = peaksOf(trials, noise);
    const double share = 0.5 / static_cast<double>(peaks.size());
    for (double done = 0.5; const Trial& peak : peaks) {
        trials.push_back(narrowed(landscape, peak, range, {done, done + share}));
        done += share;
    }

    const Trial top = std::ranges::max(trials, {}, &Trial::objective);
    Best best{resolveParameter(parameter, scenario.parameters)->name, top.value, top.objective};
    if (std::min(top.value - range.min, range.max - top.value) < 1e-4 * range.width())
        best.warnings.push_back("The best value lies at a bound of the range, " + placeOf(top.value) +
                                ". A better one may lie beyond it.");
    const auto distanceIfTied = [&](const Trial& trial) {
        return trial.objective >= top.objective - noise ? std::abs(trial.value - top.value) : 0;
    };
    if (const Trial rival = std::ranges::max(trials, {}, distanceIfTied);
        distanceIfTied(rival) > 1.5 * range.width() / (scannedValues - 1))
        best.warnings.push_back("There is a tie: " + placeOf(rival.value) +
                                " is as good, as far as the solver can tell.");
    if (!landscape.gaps.empty())
        best.warnings.push_back(
            std::to_string(landscape.gaps.size()) + " of the values tried were left out. At " +
            placeOf(landscape.gaps.begin()->first) + ": " + landscape.gaps.begin()->second);
    if (!landscape.caveats.empty())
        best.warnings.push_back(subject + ": " + landscape.caveats.begin()->second);
    return best;
}

} // namespace mfg

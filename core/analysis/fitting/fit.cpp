#include "core/analysis/fitting/fit.h"

#include "core/analysis/fitting/misfit.h"
#include "core/market/cancellation.h"
#include "core/scenario/parameter_use.h"

#include <Eigen/SVD>
#include <unsupported/Eigen/LevenbergMarquardt>

namespace mfg {
namespace {

constexpr std::size_t mostFreeSliders = 20;
/// Wide differences see past the kinks that limits and stations put in the price. Narrow ones finish the
/// work.
constexpr double wideDifference = 0.03;
constexpr double narrowDifference = 0.002;

/// The library's method has no bounds, so it moves angles, whose cosines stay within the ranges.
class AngleProblem : public Eigen::DenseFunctor<double> {
public:
    AngleProblem(Misfit& misfit, Eigen::Index sliders, double width)
        : DenseFunctor(static_cast<int>(sliders), static_cast<int>(misfit.observed().values.size())),
          misfit_(misfit), width_(width) {}

    static Series placesOf(const InputType& angles) { return (1 - angles.array().cos()) / 2; }
    static InputType anglesOf(const Series& places) { return (1 - 2 * places).acos(); }

    int operator()(const InputType& angles, ValueType& residuals) const {
        const double dreadful = 1e3 * (1 + maxNorm(misfit_.observed().values));
        residuals = misfit_.at(placesOf(angles)).value_or(Series::Constant(values(), dreadful));
        return 0;
    }

    int df(const InputType& angles, JacobianType& slopes) const {
        slopes =
            misfit_.slopesAt(placesOf(angles), width_) * (angles.array().sin() / 2).matrix().asDiagonal();
        return 0;
    }

private:
    Misfit& misfit_;
    double width_;
};

struct Candidate {
    Series places;
    double cost = std::numeric_limits<double>::infinity(); ///< The length of the misfit.
};

class Fitter {
public:
    Fitter(Misfit& misfit, const std::function<void(double)>& onProgress)
        : misfit_(misfit), onProgress_(onProgress) {}

    /// Progress runs through `stage` as the steps are used up.
    Candidate descend(const Series& from, double width, int steps, Interval stage) const {
        AngleProblem problem(misfit_, from.size(), width);
        Eigen::LevenbergMarquardt<AngleProblem> method(problem);
        method.setExternalScaling(true);
        method.diag().setOnes(from.size());
        method.setFactor(0.3);
        method.setFtol(width == wideDifference ? 1e-3 : 1e-4);
        method.setXtol(1e-5);
        method.setMaxfev(Eigen::Index{4} * steps);
        // At the very end of a range an angle has no slope to leave by.
        Eigen::VectorXd angles = AngleProblem::anglesOf(from.max(width / 4).min(1 - width / 4));
        method.minimizeInit(angles);
        for (int step = 1;
             step <= steps && method.minimizeOneStep(angles) == Eigen::LevenbergMarquardtSpace::Running;
             ++step)
            report(stage.min + stage.width() * step / steps);
        report(stage.max);
        const Candidate found = judged(AngleProblem::placesOf(angles));
        const Candidate start = judged(from);
        return found.cost <= start.cost ? found : start;
    }

    Candidate judged(const Series& places) const {
        const std::optional<Series> misfit = misfit_.at(places);
        return misfit ? Candidate{places, misfit->matrix().norm()} : Candidate{places};
    }

    /// The best of some places that cover each range evenly, in a shuffled order.
    Series bestOfScattered(Eigen::Index sliders) const {
        const auto count = static_cast<std::size_t>(12 + 4 * sliders);
        std::vector<Series> places(count, Series(sliders));
        const CounterRng rng(CounterRng::Use::Fit, 1);
        for (Eigen::Index slider = 0; slider < sliders; ++slider) {
            for (std::size_t n = 0; n < count; ++n) {
                const auto other = static_cast<std::size_t>(
                    rng.branch(slider).uniform(static_cast<std::int64_t>(n)) * static_cast<double>(n + 1));
                places[n][slider] = places[other][slider];
                places[other][slider] = (static_cast<double>(n) + 0.5) / static_cast<double>(count);
            }
        }
        const std::vector<std::optional<Series>> misfits = misfit_.atEach(places);
        const auto best = std::ranges::min_element(misfits, {}, [](const std::optional<Series>& misfit) {
            return misfit ? misfit->square().sum() : std::numeric_limits<double>::max();
        });
        return places[static_cast<std::size_t>(best - misfits.begin())];
    }

private:
    void report(double done) const {
        if (onProgress_)
            onProgress_(done);
    }

    Misfit& misfit_;
    const std::function<void(double)>& onProgress_;
};

std::string listOfNames(const std::vector<std::string>& names) {
    std::string text;
    for (std::size_t n = 0; n < names.size(); ++n)
        text += (n == 0 ? "" : n + 1 == names.size() ? " and " : ", ") + names[n];
    return text;
}

/// `slopes` has a column for each slider, per whole range. A change of less than `faint` in the price is
/// lost.
void warnAboutSliders(Fit& fit, const Scenario& start, const Series& places, Eigen::MatrixXd slopes,
                      double faint) {
    std::vector<std::string> telling;
    for (Eigen::Index n = 0; const std::string& name : fit.free) {
        // A slider without ends of its own takes them from its value, which the fit has moved.
        const Interval range = start.findParameter(name)->range();
        if (slopes.col(n).norm() <= faint) {
            fit.warnings.push_back(name + " hardly moves the price here, so the data cannot tell its value.");
        } else {
            slopes.col(std::ssize(telling)) = slopes.col(n).normalized();
            telling.push_back(name);
        }
        if (places[n] == 0 || places[n] == 1)
            fit.warnings.push_back(name + " ended at its " +
                                   (places[n] == 0 ? "lower bound, " + roughly(range.min)
                                                   : "upper bound, " + roughly(range.max)) +
                                   ". A wider range may fit better.");
        ++n;
    }
    if (telling.size() < 2)
        return;
    const Eigen::JacobiSVD<Eigen::MatrixXd> parts(slopes.leftCols(std::ssize(telling)), Eigen::ComputeFullV);
    for (Eigen::Index k = 0; k < parts.singularValues().size(); ++k) {
        std::vector<std::string> alike;
        for (Eigen::Index n = 0; parts.singularValues()[k] < 0.03 && n < std::ssize(telling); ++n)
            if (std::abs(parts.matrixV()(n, k)) > 0.2)
                alike.push_back(telling[static_cast<std::size_t>(n)]);
        if (const std::string warning = "The data cannot tell " + listOfNames(alike) +
                                        " apart: a change in one can be made up by the rest.";
            alike.size() > 1 && std::ranges::count(fit.warnings, warning) == 0)
            fit.warnings.push_back(warning);
    }
}

std::vector<std::string> ownNamesOf(const Scenario& scenario, const std::vector<std::string>& free) {
    std::vector<std::string> names;
    for (const std::string& name : free) {
        const Parameter* slider = resolveParameter(name, scenario.parameters);
        if (!slider)
            throw InputError("Fit of " + excerpt(name) + ": The scenario has no such parameter" +
                             listParameters(scenario) + '.');
        if (!(slider->range().width() > 0))
            throw InputError("Fit of " + excerpt(name) +
                             ": Its range is a single value. Give it a min and a max.");
        if (std::ranges::count(names, slider->name) == 0)
            names.push_back(slider->name);
    }
    return names;
}

} // namespace

void checkCanFit(const Scenario& scenario, const std::vector<std::string>& free) {
    const std::size_t count = ownNamesOf(scenario, free).size();
    if (count == 0 || count > mostFreeSliders)
        throw InputError("A fit moves from 1 to 20 sliders, but " + std::to_string(count) + " were chosen.");
    const auto market = std::make_shared<const Market>(buildMarket(scenario));
    checkSolvable(market);
    if (market->postedPrice)
        throw InputError(
            "The price is posted, not solved for, so there is nothing to fit. Remove [posted_price].");
    if (const Eigen::Index prices =
            Observations(scenario.observedPrice, market->timeline.horizon).times.size();
        prices <= static_cast<Eigen::Index>(count))
        throw InputError("observed_price: " + std::to_string(prices) +
                         " prices lie within the horizon, but a fit needs more than the " +
                         std::to_string(count) + " sliders that it moves.");
}

Fit fitToObservedPrice(const Scenario& scenario, const std::vector<std::string>& free,
                       const std::stop_token& stop, const std::function<void(double)>& onProgress) {
    checkCanFit(scenario, free);
    const std::vector<std::string> names = ownNamesOf(scenario, free);
    const Observations observed(scenario.observedPrice, buildGrid(scenario).horizon);
    Misfit misfit(withHistoryNamed(scenario), names, observed, stop);
    const Fitter fitter(misfit, onProgress);
    const auto solved = [&](const Series& places) {
        auto report = std::make_shared<const Report>(solveScenario(misfit.scenarioAt(places), {stop}));
        throwIfStopped(stop);
        return report;
    };

    const Series start = misfit.startingPlaces();
    const double variation =
        (observed.values - observed.values.mean()).matrix().norm() + 1e-6 * observed.values.matrix().norm();
    Candidate best = fitter.descend(start, wideDifference, 12, {0, 0.3});
    if (best.cost > 0.005 * variation)
        if (const Candidate other =
                fitter.descend(fitter.bestOfScattered(start.size()), wideDifference, 12, {0.35, 0.6});
            other.cost < 0.99 * best.cost)
            best = other;
    best = fitter.descend(best.places, narrowDifference, 15, {0.6, 0.85});
    if (const auto refined = solved(best.places);
        refined->solution.log.solvedOn().steps != refined->market().steps) {
        misfit.allowForTheGrid(best.places, refined->solution);
        best = fitter.descend(best.places, narrowDifference, 4, {0.85, 0.95});
    }

    // An angle only ever approaches the end of its range. A slider without effect goes back to where it was.
    const Eigen::MatrixXd slopes = misfit.slopesAt(best.places, 5 * narrowDifference);
    const double faint = 1e-3 * variation;
    best.cost = fitter.judged(best.places).cost;
    for (Eigen::Index n = 0; n < start.size(); ++n) {
        Series moved = best.places;
        moved[n] = slopes.col(n).norm() <= faint ? start[n] : std::round(moved[n]);
        if (slopes.col(n).norm() <= faint || std::abs(moved[n] - best.places[n]) < 0.02)
            if (const Candidate other = fitter.judged(moved); other.cost <= best.cost + 1e-5 * variation)
                best = other;
    }
    const std::shared_ptr<const Report> report = solved(best.places);
    Fit fit{names,
            report,
            observed,
            {observed, report->market().timeline, report->solution.log.last().price},
            {}};
    if (std::isfinite(best.cost))
        warnAboutSliders(fit, scenario, best.places, slopes, faint);
    else
        fit.warnings.emplace_back("None of the markets that were tried cleared, so nothing was fitted.");
    if (const auto outside = std::ssize(scenario.observedPrice.times.get()) - observed.times.size();
        outside > 0)
        fit.warnings.push_back(std::to_string(outside) +
                               " of the observed prices lie outside the horizon, and are left out.");
    if (const News& news = report->market().news; news.pathCount() > 1)
        fit.warnings.push_back("The prices were taken to come from the history " +
                               news.path(news.shown).name + '.');
    if (report->solution.summary.failed())
        fit.warnings.push_back(report->warnings.front());
    return fit;
}

} // namespace mfg

#include "core/market/market.h"

#include "core/market/cancellation.h"
#include "core/market/feasibility.h"
#include "core/market/quadrature.h"
#include "core/market/scales.h"
#include "core/scenario/limits.h"

namespace mfg {
namespace {

double sizeOfChance(Address address, const Scenario& scenario) {
    const Formula formula(address, scenario);
    if (formula.constant() < 0)
        throw formula.error("It cannot be negative.");
    return formula.constant();
}

/// Makes the supply one path of a random one, if it has any volatility.
std::optional<SupplyRisk> addSurprises(const Scenario& scenario, const Grid& grid, GridSupply& supply,
                                       const std::stop_token& stop) {
    const double volatility = sizeOfChance(Key::Volatility, scenario);
    if (volatility == 0)
        return std::nullopt;
    const SupplyRisk risk(grid, Formula(Key::Reversion, scenario).constant(), supply.scale * volatility);
    supply.total +=
        risk.deviationAfter(risk.drawShocks({CounterRng::Use::Supply, scenario.supply.seed}, stop));
    if (!(supply.total.abs() <= limits::magnitude).all())
        throw Formula(Key::Volatility, scenario)
            .error("The shocks grow without bound. Use a larger reversion.");
    return risk;
}

Series samplePrice(Key key, const Scenario& scenario, const Grid& grid) {
    Evaluator price(Formula(key, scenario));
    return grid.times(grid.timeSteps).unaryExpr([&](double t) { return price(t); });
}

Series meanPrice(Key key, const Scenario& scenario, const Grid& grid, const Series& atStarts) {
    return meansOverSteps(Evaluator(Formula(key, scenario)), grid, 1e-7 * maxNorm(atStarts), halvingsOfAStep);
}

std::optional<Series> sampleInitialPrice(const Scenario& scenario, const Grid& grid, bool centred) {
    if (trimmed(scenario.solver.initialPrice).empty())
        return std::nullopt;
    const Series atStarts = samplePrice(Key::InitialPrice, scenario, grid);
    return centred && atStarts.minCoeff() < atStarts.maxCoeff()
               ? meanPrice(Key::InitialPrice, scenario, grid, atStarts)
               : atStarts;
}

Series meanPostedPrice(const Scenario& scenario, const Grid& grid, const Series& atStarts) {
    if (scenario.uses(Key::PostedFormula))
        return meanPrice(Key::PostedFormula, scenario, grid, atStarts);
    const Polyline samples{scenario.postedPrice.times.get(), scenario.postedPrice.values.get()};
    return grid.times(grid.timeSteps).unaryExpr([&](double t) {
        return samples.meanOver({t, t + grid.dt()});
    });
}

double accuracyOf(const Scenario& scenario) {
    const SolverSettings& solver = scenario.solver;
    if (trimmed(solver.accuracy).empty())
        return solver.hasUsualGrid() && !solver.usesPaperUpdate() ? SolverSettings::usualAccuracy : 0;
    const Formula accuracy(Key::Accuracy, scenario);
    if (accuracy.constant() < 0 || accuracy.constant() >= 1)
        throw accuracy.error("It must be at least 0 and below 1. It is a share of the price: 0.001 is 0.1%.");
    return accuracy.constant();
}

/// Only the scheme's own passes have a timing. A random supply's news arrives at the start of each step.
bool isCentred(const SolverSettings& solver, bool posted, bool random) {
    const bool wanted =
        solver.timing == Timing::Automatic ? !solver.usesPaperUpdate() : solver.timing == Timing::Centred;
    return wanted && !random && (posted || solver.method == Method::SemiLagrangian);
}

std::optional<double> paceOf(const Scenario& scenario) {
    if (trimmed(scenario.solver.pace).empty())
        return std::nullopt;
    const Formula pace(Key::Pace, scenario);
    if (pace.constant() <= 0 || pace.constant() > 1)
        throw pace.error("It must be above 0 and at most 1.");
    return pace.constant();
}

std::optional<Series> samplePostedPrice(const Scenario& scenario, const Grid& grid) {
    if (scenario.uses(Key::PostedFormula))
        return samplePrice(Key::PostedFormula, scenario, grid);
    if (!scenario.uses(Key::PostedValues))
        return std::nullopt;
    const Polyline samples{scenario.postedPrice.times.get(), scenario.postedPrice.values.get()};
    samples.check(Key::PostedTimes, Key::PostedValues);
    return Series(Series::NullaryExpr(
        grid.timeSteps, [&](Eigen::Index k) { return samples.onGrid(grid, static_cast<int>(k)); }));
}

double sizeOf(const Scenario& scenario, int group) {
    const Formula size({Key::Size, group}, scenario);
    if (size.constant() < 0 || size.constant() > 1e15)
        throw size.error("It must lie between 0 and 1e15.");
    return size.constant();
}

/// What must be known of every group before any can be given its share of the flows.
struct Outline {
    Grid grid;
    double size;
    Frictions frictions;

    double leisurelyRate() const { return grid.domain.width() / grid.horizon; }
};

class MarketBuilder {
public:
    MarketBuilder(const Scenario& scenario, const std::stop_token& stop) : scenario_(scenario), stop_(stop) {
        market_.scenario = scenario;
    }

    Market build() && {
        checkSettings(scenario_);
        const Grid grid = buildGrid(scenario_);
        market_.timeline = Timeline{grid};
        market_.news = checkNews(scenario_, grid.horizon);
        market_.steps = std::make_shared<const StepTree>(market_.timeline, market_.news,
                                                         1.0 * limits::gridNodes / grid.columns());
        sampleSupply(grid);
        outlineGroups();
        market_.outside = OutsideSupply(scenario_, grid, centred_, largestSupply_ + capacity_, stop_);
        market_.plain = outlines_.size() == 1 && outlines_[0].size == 1 && !outlines_[0].frictions &&
                        !market_.outside && !market_.news && grid.discount == 0;
        for (int index = 0; index < scenario_.groupCount(); ++index)
            market_.groups.push_back(buildGroup(index));
        checkTotalNodeCount(market_);
        setScales(market_);
        if (!market_.plain)
            checkCanClear(market_);
        samplePrices(grid);
        market_.accuracy = accuracyOf(scenario_);
        market_.pace = paceOf(scenario_);
        return std::move(market_);
    }

private:
    void sampleSupply(const Grid& grid) {
        GridSupply& supply = market_.supply;
        SupplyCurve curve(scenario_, grid.horizon);
        supply = curve.onGrid(grid, stop_);
        market_.risk = addSurprises(scenario_, grid, supply, stop_);
        market_.postedPrice = samplePostedPrice(scenario_, grid);
        centred_ = isCentred(scenario_.solver, market_.postedPrice.has_value(), market_.risk.has_value());
        supply.atStarts = market_.steps->spread(supply.total);
        supply.onSteps = centred_ ? meansOnSteps(curve, 1e-7 * maxNorm(supply.total)) : supply.atStarts;
        if (market_.news) {
            supply.atStarts += shocksOnSteps(true);
            supply.onSteps += shocksOnSteps(!centred_);
            supply.total = market_.alongShownPath(supply.atStarts);
        }
        largestSupply_ = std::max(maxNorm(supply.atStarts), maxNorm(supply.onSteps));
    }

    Series meansOnSteps(SupplyCurve& curve, double allowed) const {
        const StepTree& steps = *market_.steps;
        std::vector<double> means;
        for (const Interval span : steps.spans())
            means.push_back(curve.meanOver(span, allowed, halvingsOfAStep, stop_));
        return Series::NullaryExpr(steps.size(), [&](Eigen::Index k) {
            return means[static_cast<std::size_t>(steps[static_cast<int>(k)].depth)];
        });
    }

    Series shocksOnSteps(bool atStart) const {
        const StepTree& steps = *market_.steps;
        const std::vector<Interval> spans = steps.spans();
        Series sum = Series::Zero(steps.size());
        for (std::size_t n = 0; n < market_.news.forks.size(); ++n) {
            const Fork& fork = market_.news.forks[n];
            std::vector<Series> shocks;
            for (const Fork::Outcome& outcome : fork.outcomes) {
                throwIfStopped(stop_);
                shocks.push_back(fork.shockOver(outcome, spans, atStart));
            }
            for (int k = 0; k < steps.size(); ++k)
                if (steps[k].known > static_cast<int>(n))
                    sum[k] += shocks[static_cast<std::size_t>(market_.news.path(steps[k].path).outcomes[n])]
                                    [steps[k].depth];
        }
        return sum;
    }

    void outlineGroups() {
        for (int index = 0; index < scenario_.groupCount(); ++index) {
            outlines_.push_back({buildGrid(scenario_, index), sizeOf(scenario_, index),
                                 sampleFrictions(scenario_, index, market_.timeline, centred_)});
            capacity_ += outlines_.back().size * outlines_.back().leisurelyRate();
        }
        if (capacity_ < 1e-30)
            throw Formula(Key::Size, scenario_).error("At least one group must have a size above 0.");
    }

    Group buildGroup(int index) {
        const Outline& outline = outlines_[static_cast<std::size_t>(index)];
        const Grid& grid = outline.grid;
        const Formula impact({Key::Impact, index}, scenario_);
        const Formula potential({Key::Potential, index}, scenario_);
        const Formula terminal({Key::Terminal, index}, scenario_);
        const Noise noise{sizeOfChance({Key::Noise, index}, scenario_)};
        Series mass = sampleInitialMass(Formula({Key::Density, index}, scenario_), grid, centred_, stop_);

        // Groups are taken to share the supply as they do the storage.
        const double share = market_.plain ? 1 : outline.leisurelyRate() / capacity_;
        Series mean = accumulateHoldings(
            grid, mass,
            market_.plain ? market_.supply.onSteps : unavoidableInflow(market_, outline.frictions, share));
        Padding padding;
        if (scenario_.boundaryOf(index) == Boundary::Open)
            padding = startingPadding(scenario_, index, grid, mean, noise);
        else if (market_.plain && !market_.postedPrice &&
                 !market_.risk) // A posted price need not clear, and walls refuse any random supply.
            checkStorage(scenario_, grid, mean, noise);

        const Interval reach = outline.frictions.reach();
        double typicalRate =
            std::max({share * largestSupply_, outline.leisurelyRate(), outline.frictions.largestUsage()});
        if (const double fastest = std::max(-reach.min, reach.max); fastest > 0)
            typicalRate = std::min(typicalRate, fastest);
        const RateScales scales{
            std::max(std::min(share * largestSupply_, typicalRate) / 10, typicalRate / 1000), typicalRate,
            std::max(4 * typicalRate, (2 * widestPaddingInWindows + 1) * grid.domain.width() / grid.dt())};
        return {grid,
                scenario_.boundaryOf(index),
                std::move(mass),
                std::move(mean),
                typicalRate,
                outline.frictions ? Impact(impact, scales, reach) : Impact(impact, scales),
                potential,
                terminal,
                std::make_shared<const SampledCosts>(
                    sampleCostsOn(potential, terminal, grid, padding, centred_, stop_)),
                noise,
                centred_,
                index,
                outline.size,
                outline.frictions,
                market_.steps};
    }

    void samplePrices(const Grid& grid) {
        if (const std::optional<Series> guess = sampleInitialPrice(scenario_, grid, centred_))
            market_.initialPrice = market_.steps->spread(*guess);
        std::optional<Series>& posted = market_.postedPrice;
        if (!posted)
            return;
        market_.postedOnSteps = market_.steps->spread(
            market_.outside.withinBand(centred_ ? meanPostedPrice(scenario_, grid, *posted) : *posted));
        market_.postedBeyondBand = (market_.outside.withinBand(*posted) != *posted).any();
        posted = market_.outside.withinBand(*posted);
    }

    const Scenario& scenario_;
    const std::stop_token& stop_;
    Market market_;
    std::vector<Outline> outlines_;
    double largestSupply_ = 0;
    double capacity_ = 0; ///< The flow that would fill every group's domain once.
    bool centred_ = false;
};

} // namespace

std::string Market::firstExtra() const {
    if (groups.size() > 1 || agents().size != 1)
        return "groups";
    if (agents().frictions)
        return "limits, losses or usage";
    if (outside.responds())
        return "a supply that answers the price";
    if (outside)
        return "a price cap or floor";
    if (news)
        return "news";
    return timeline.discount != 0 ? "discounting" : "";
}

std::string Market::historyAt(int step) const {
    const Step& at = (*steps)[step];
    std::string names;
    for (std::size_t fork = 0; fork < static_cast<std::size_t>(at.known); ++fork)
        names += (fork == 0 ? " in the history " : "/") +
                 scenario.news[static_cast<std::size_t>(news.forks[fork].index)]
                     .outcomes[static_cast<std::size_t>(news.outcomeOn(at.path, fork).index)]
                     .name;
    return names;
}

Market buildMarket(const Scenario& scenario, const std::stop_token& stop) {
    return MarketBuilder(scenario, stop).build();
}

} // namespace mfg

#include "core/edits/experiments.h"

#include "core/market/settings_check.h"
#include "core/scenario/parameter_use.h"

namespace mfg {
namespace {

/// Starts at a quarter of its range.
std::string addSlider(Scenario& scenario, const std::string& name, const std::string& label, double size) {
    const double value = roundToDigits(size, 1);
    return addParameter(scenario, {name, value, 0, roundToDigits(4 * value, 2), label});
}

void makeCertain(SupplySpec& supply) {
    supply.volatility = "0";
    supply.seed = SupplySpec{}.seed;
    if (supply.form != SupplyForm::Drive)
        supply.reversion = SupplySpec{}.reversion;
}

void checkHasCrowd(const Scenario& scenario) {
    if (!scenario.hasCrowd())
        throw InputError("Nobody stores in this market. Add a group first.");
}

double spreadRateOf(const Grid& grid) {
    return grid.domain.width() / std::sqrt(grid.horizon);
}

// In the order of the enum.
constexpr auto experimentTable = std::to_array<ExperimentInfo>({
    {Experiment::Auction, "Be the auctioneer",
     "You set the price. It scores 100 if demand meets the supply at every time.", Key::PostedFormula,
     overviewViews, [](const Scenario& s) { return s.postedPrice.form != PostedPrice::Form::None; },
     [](Scenario& s, const Grid&, const Series& price) { postFlatTariff(s, price); },
     [](Scenario& s) { s.postedPrice = {}; }},
    {Experiment::Noise,
     "Private noise",
     "Each agent's holdings are jostled by luck of its own.",
     Key::Noise,
     {View::Price, View::Market, View::Density, View::DensityProfile},
     [](const Scenario& s) {
         return std::ranges::any_of(s.groups,
                                    [](const GroupSpec& group) { return parseNumber(group.noise) != 0.0; });
     },
     [](Scenario& s, const Grid& grid, const Series&) {
         checkHasCrowd(s);
         for (int index = 0; index < s.groupCount(); ++index)
             s.group(index).noise = addSlider(s, "sigma", "Private noise",
                                              spreadRateOf(index == 0 ? grid : buildGrid(s, index)) / 16);
     },
     [](Scenario& s) {
         for (GroupSpec& group : s.groups)
             group.noise = "0";
     }},
    {Experiment::FiniteAgents,
     "N agents",
     "A few single agents, drawn at random, face the price of the endless crowd.",
     Key::AgentCount,
     {View::Price, View::AgentDemand, View::AgentHistogram, View::AgentMiss},
     [](const Scenario& s) { return s.uses(Key::AgentCount); },
     [](Scenario& s, const Grid&, const Series&) {
         checkHasCrowd(s);
         s.finiteAgents.count = FiniteAgents::usual;
     },
     [](Scenario& s) { s.finiteAgents = {}; }},
    {Experiment::RandomSupply,
     "Random supply",
     "The supply brings surprises, which everyone learns only as they come.",
     Key::Volatility,
     {View::Price, View::SupplyFan, View::PriceFan, View::Density},
     [](const Scenario& s) { return parseNumber(s.supply.volatility) != 0.0; },
     [](Scenario& s, const Grid& grid, const Series&) {
         if (s.supply.form != SupplyForm::Drive)
             s.supply.reversion = roughly(4 / grid.horizon, 2);
         s.supply.volatility = addSlider(s, "nu", "Volatility", spreadRateOf(grid) / grid.horizon / 5);
     },
     [](Scenario& s) { makeCertain(s.supply); }},
});

} // namespace

std::span<const ExperimentInfo> allExperiments() {
    return experimentTable;
}

const ExperimentInfo& infoOf(Experiment experiment) {
    return experimentTable.at(static_cast<std::size_t>(experiment));
}

std::vector<Experiment> experimentsIn(const Scenario& scenario) {
    std::vector<Experiment> found;
    for (const ExperimentInfo& info : experimentTable)
        if (info.isSetUp(scenario))
            found.push_back(info.experiment);
    return found;
}

void endExperiment(Scenario& scenario, Experiment experiment) {
    const Scenario before = scenario;
    infoOf(experiment).removeKeys(scenario);
    dropOrphans(before, scenario);
}

void postPrice(Scenario& scenario, const Grid& grid, const Series& price) {
    endExperiment(scenario, Experiment::Auction);
    const Series times = grid.times(grid.timeSteps);
    scenario.postedPrice = {.form = PostedPrice::Form::Samples,
                            .times = NumberList({times.begin(), times.end()}),
                            .values = NumberList({price.begin(), price.end()})};
}

void postFlatTariff(Scenario& scenario, const Series& price) {
    endExperiment(scenario, Experiment::Auction);
    const double swing = std::max(price.maxCoeff() - price.minCoeff(), std::abs(price.mean()) / 2);
    const double unit = std::pow(10, std::floor(std::log10(swing > 1e-12 ? swing : 1)) - 1);
    const auto rounded = [&](double value, double step) {
        return roundToDigits(std::round(value / step) * step, 12) + 0.0;
    };
    const double reach = std::max(swing, 10 * unit);
    const Parameter tariff{"tariff", rounded(price.mean(), unit), rounded(price.mean() - reach, 5 * unit),
                           rounded(price.mean() + reach, 5 * unit), "Flat tariff"};
    scenario.postedPrice = {PostedPrice::Form::Formula, addParameter(scenario, tariff)};
}

std::int64_t nextSeed(std::int64_t seed) {
    return seed == std::numeric_limits<std::int64_t>::max() ? 1 : seed + 1;
}

} // namespace mfg

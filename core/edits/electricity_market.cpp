#include "core/edits/electricity_market.h"

#include "core/formula/text.h"
#include "core/scenario/parameter_use.h"

namespace mfg {

Scenario electricityMarketFor(const Series& supply, bool isLoad, const std::string& power) {
    Scenario market{};
    const bool inWatts = power == "W" || power == "kW" || power == "MW" || power == "GW" || power == "TW";
    // Money is in the unit that keeps a price the number of euros for a megawatt hour, unless that would be
    // less than one.
    const double euro = power == "kW" ? 1e-3 : power == "W" ? 1e-6 : 1;
    market.units = {"electricity", inWatts ? power + 'h' : "",
                    power == "GW"   ? "k€"
                    : power == "TW" ? "M€"
                    : inWatts       ? "€"
                                    : "",
                    "hours", power};
    const auto slider = [&](const char* name, const char* label, double value, Interval range) {
        addParameter(market, {name, roundToDigits(value, 2), roundToDigits(range.min, 2),
                              roundToDigits(range.max, 2), label});
    };

    Series load = -supply;
    if (!isLoad) { // Somebody must want it.
        const double steady = std::max({1.3 * supply.mean(), 0.8 * supply.maxCoeff(), 0.1 * maxNorm(supply)});
        slider("load", "Steady load", steady, {0, 3 * steady});
        market.supply.shock = "-load";
        load += steady;
    }
    const double peak = std::max({load.maxCoeff(), 0.2 * maxNorm(supply), 1e-9});

    slider("cheapest", "Cheapest cost", 0, {-50 * euro, 100 * euro});
    slider("base", "Base stations", 0.4 * peak, {0, peak});
    slider("base_rise", "Rise in their cost", 60 * euro, {euro, 200 * euro});
    slider("middle", "Middle stations", 0.45 * peak, {0, peak});
    slider("middle_rise", "Further rise in cost", 50 * euro, {euro, 200 * euro});
    slider("peak_rise", "Rise at the peak", 80 * euro, {5 * euro, 600 * euro});
    market.response = "base*min(max((price - cheapest)/base_rise, 0), 1) + middle*min(max((price - cheapest "
                      "- base_rise)/middle_rise, 0), 1) + " +
                      roughly(0.15 * peak, 2) +
                      "*max((price - cheapest - base_rise - middle_rise)/peak_rise, 0)";
    market.priceFloor = "cheapest";

    slider("fleet", "Power of all batteries", 0.08 * peak, {0.002 * peak, 0.4 * peak});
    slider("wear", "Wear of fast trading", 30 * euro, {3 * euro, 200 * euro});
    market.groups = {{.name = "batteries",
                      .size = "fleet",
                      .domainMin = "0",
                      .domainMax = "4",
                      .boundary = GroupBoundary::Walls,
                      .impact = "wear*a^2/2",
                      .terminal = "(cheapest + base_rise)*(2 - x)",
                      .density = "bump((x - 2)/1.5)",
                      .maxBuy = "1",
                      .maxSell = "1",
                      .efficiency = "0.95"}};
    market.solver.spaceSteps = 80;
    market.solver.accuracy = "0.005"; // Far finer than any made-up cost, and quick for weeks of data.
    return market;
}

} // namespace mfg

#include "core/edits/electricity_market.h"

#include "core/formula/text.h"
#include "core/scenario/parameter_use.h"

namespace mfg {

Scenario electricityMarketFor(const Series& values, bool isLoad, const std::string& power) {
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

    market.series = {{isLoad ? "demand" : "output"}};
    const std::string data = market.series.front().name + "(t)";
    const bool changesSign = values.minCoeff() < 0;
    const std::string positive = changesSign ? "max(" + data + ", 0)" : data;
    const std::string negative = "max(-" + data + ", 0)";
    Series load = values;
    if (isLoad) {
        market.consumers = {{.name = "homes", .limit = positive}};
        if (changesSign)
            market.producers = {{"surplus", "cheapest", negative}};
    } else { // Somebody must want it.
        const double steady = std::max({1.3 * values.mean(), 0.8 * values.maxCoeff(), 0.1 * maxNorm(values)});
        slider("load", "Steady load", steady, {0, 3 * steady});
        market.consumers = {{.name = "homes", .limit = changesSign ? "load + " + negative : "load"}};
        market.producers = {{"plant", "cheapest", positive}};
        load = steady - values;
    }
    const double peak = std::max({load.maxCoeff(), 0.2 * maxNorm(values), 1e-9});

    slider("cheapest", "Cheapest cost", 0, {-50 * euro, 100 * euro});
    slider("base", "Base stations", 0.4 * peak, {0, peak});
    slider("base_rise", "Rise in their cost", 60 * euro, {euro, 200 * euro});
    slider("middle", "Middle stations", 0.45 * peak, {0, peak});
    slider("middle_rise", "Further rise in cost", 50 * euro, {euro, 200 * euro});
    slider("peak_rise", "Rise at the peak", 80 * euro, {5 * euro, 600 * euro});
    market.producers.insert(
        market.producers.end(),
        {{"base", "cheapest + base_rise*q/base", "base"},
         {"middle", "cheapest + base_rise + middle_rise*q/middle", "middle"},
         {"peak", "cheapest + base_rise + middle_rise + peak_rise*q/" + roughly(0.15 * peak, 2)}});

    slider("fleet", "Power of all batteries", 0.08 * peak, {0.002 * peak, 0.4 * peak});
    slider("wear", "Wear of fast trading", 30 * euro, {3 * euro, 200 * euro});
    market.groups = {{.name = "batteries",
                      .size = "fleet",
                      .domainMin = "0",
                      .domainMax = "4",
                      .boundary = GroupBoundary::Walls,
                      .impact = "wear*a^2/2",

                      .density = "bump((x - 2)/1.5)",
                      .maxBuy = "1",
                      .maxSell = "1",
                      .efficiency = "0.95",
                      .refill = true}};
    market.solver.spaceSteps = 80;
    market.solver.accuracy = "0.005"; // Far finer than any made-up cost, and quick for weeks of data.
    return market;
}

} // namespace mfg

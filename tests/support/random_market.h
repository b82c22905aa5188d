#pragma once

#include "core/scenario/scenario.h"

#include <random>

namespace mfg::test {

/// Seeded draws that are the same with every standard library.
class Dice {
public:
    explicit Dice(unsigned seed) : engine_(seed) {}

    double uniform(double low, double high) {
        return low + (high - low) * (static_cast<double>(engine_()) / 4294967296.0);
    }
    int below(int count) { return static_cast<int>(engine_() % static_cast<unsigned>(count)); }

private:
    std::mt19937 engine_;
};

/// A feasible market on the default grid: either boundary, any power-law impact, awkward costs and supplies.
Scenario randomMarket(unsigned seed);

/// A day of electricity with up to three groups and four stations, in units of any size. Some have a band,
/// discounting, or consumers who cut back. It may be one that cannot clear.
Scenario randomRichMarket(unsigned seed);

/// One or two groups, with or without walls, limits, losses, usage, a fee, noise, a response, a floor,
/// discounting and news. It can clear. Its parameters N and P, both 1, are the units of size and of money.
Scenario randomMarketWithEverything(unsigned seed);

/// Producers and consumers of every kind, with or without a crowd, a series, named news, decay and a refill.
/// With `policy` it may have taxes and a carbon price too. It can clear, and N and P are its units.
Scenario randomMarketWithParties(unsigned seed, bool policy);

} // namespace mfg::test

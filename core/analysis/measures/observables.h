#pragma once

#include "core/analysis/economics/welfare.h"
#include "core/solve/solution.h"

#include <optional>
#include <string>
#include <vector>

namespace mfg {

/// All that measures can read off an answer. It is small, so a sweep keeps one for each value.
struct Observables {
    /// What a party buys and sells over the horizon: expected, not discounted, and for a group net at each
    /// time.
    struct Turnover {
        PartyId party;
        double bought = 0;
        double sold = 0;
    };

    Scenario scenario = {};
    std::string failure = "The market has not been solved yet."; ///< Empty if the rest is filled in.
    Timeline timeline = {};
    Series price = {}; ///< At the rows and at the horizon, in the history on show.
    bool priceIsStepped = false;
    std::vector<double> jumps =
        {}; ///< The times of news and of jumps in the data. No price is read across one.
    double meanPrice = 0;
    std::vector<Series> meanHoldings = {}; ///< Of each group's average agent, at the same times.
    std::vector<Turnover> turnovers = {};  ///< None with a random supply.
    std::optional<Welfare> welfare = {};
    std::string whyNoWelfare = {};

    double priceAt(double time) const;
    double holdingsAt(int group, double time) const;
};

Observables observablesOf(const Solution& solution, const std::optional<Welfare>& welfare,
                          bool priceIsStepped);

} // namespace mfg

#pragma once

#include "core/analysis/experiments/random_supply.h"

namespace mfg {

/// What is run for a market. It is decided once, here.
struct Plan {
    enum class Kind {
        Search,        ///< The scenario's method looks for the price.
        Posted,        ///< Agents answer a price that is given.
        ExactRandom,   ///< A formula gives the price for a random supply, …
        RandomNetwork, ///< … or the network learns it.
    };

    Kind kind;
    Method method; ///< That whose speed and memory it has.
    std::optional<ExactRandomMarket> exact = {};

    /// Throws Cancelled.
    static Plan of(const std::shared_ptr<const Market>& market, const std::stop_token& stop = {});

    /// Throws InputError, with the reason and a method that fits, if it cannot solve the market.
    void check(const Market& market, const std::stop_token& stop = {}) const;
};

} // namespace mfg

#pragma once

namespace mfg {

/// How a group's agents trade in one step. Those who are free answer a change in price: no kink holds them at
/// rest, and they are neither at a limit nor stay at a wall.
struct RateMix {
    double mean = 0;       ///< ∫ a·m dx
    double meanSquare = 0; ///< ∫ a²·m dx. Left out where the impact is quadratic and nothing limits it.
    double buyers = 0;     ///< The share that buys freely, …
    double bought = 0;     ///< … and its part of the mean.
    double sellers = 0;
    double sold = 0; ///< Negative.
    double atMaxBuy = 0;
    double atMaxSell = 0;
    double interior = 0; ///< The share that neither rests nor is at a limit, wherever it ends.

    double purchases = 0; ///< ∫ max(a, 0)·m dx. Left out where nothing limits or taxes the agents.

    /// Adds agents who follow another strategy.
    void add(double weight, const RateMix& other) {
        for (const auto part : {&RateMix::mean, &RateMix::meanSquare, &RateMix::buyers, &RateMix::bought,
                                &RateMix::sellers, &RateMix::sold, &RateMix::atMaxBuy, &RateMix::atMaxSell,
                                &RateMix::interior, &RateMix::purchases})
            this->*part += weight * other.*part;
    }
};

} // namespace mfg

#pragma once

#include "core/solve/solution.h"

namespace mfg {

/// What each party gains over the horizon, discounted and expected. Each gain depends on its own market
/// alone, and payments cancel in the total.
struct Welfare {
    struct Gain {
        std::string name;
        double gain;
    };

    std::vector<Gain> groups; ///< Minus their costs, payments and taxes, size included.
    std::vector<Gain> producers = {};
    std::vector<Gain> consumers = {};
    double fixedSupply = 0; ///< What it earns.
    double response =
        0; ///< Of all who answer the price: the producers, the consumers and those without names.
    double authority = 0; ///< What it earns at the cap and spends at the floor, against what those goods
                          ///< really cost and fetch.
    double treasury = 0;  ///< All taxes and carbon payments, less subsidies.
    double damage = 0;    ///< Minus the harm of the emissions.
    double emissions = 0; ///< In all, and not discounted.
    /// The key that would say what the authority's goods are really worth, if it trades and the scenario
    /// lacks that. It is then taken to break even, so the total cannot judge the bound.
    std::optional<Key> unsettledBy = {};
    bool supplyIsLoad = false; ///< See isLoad().

    double gainOf(PartyId party) const;
    double total() const;
};

/// All who gain or lose in a scenario, in the order in which they are shown.
std::vector<PartyId> stakeholdersOf(const Scenario& scenario);

/// Whether the fixed supply takes much more than it gives.
bool isLoad(const Market& market);

/// Why a market has none, in a sentence; nothing if it has.
std::optional<std::string> whyNoWelfare(const Market& market);

/// From the weights of steps, those of values at their starts: the trapezoid rule, with the last step's end
/// extrapolated.
Series weightsOfInstants(Series weights, const Timeline& timeline);

/// Nothing unless the market has one, and cleared.
std::optional<Welfare> welfareOf(const Solution& solution);

} // namespace mfg

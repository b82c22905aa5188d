#pragma once

#include "core/solve/solution.h"

namespace mfg {

/// What each party gains over the horizon, discounted. Payments cancel in the total, which is minus the real
/// costs.
struct Welfare {
    struct OfGroup {
        std::string name;
        double gain;
    };

    std::vector<OfGroup> groups; ///< Minus their costs and payments, size included.
    double fixedSupply = 0;      ///< What it earns.
    double response = 0;         ///< The surplus of those who answer the price.
    double authority = 0;        ///< What it earns at the cap, less what it spends at the floor.
    bool supplyIsLoad = false;   ///< See isLoad().

    double total() const;
};

/// Whether the fixed supply takes much more than it gives.
bool isLoad(const Market& market);

/// Why a market has none, in a sentence; nothing if it has.
std::optional<std::string> whyNoWelfare(const Market& market);

/// Nothing unless the market has one, and cleared.
std::optional<Welfare> welfareOf(const Solution& solution);

/// The authority's goods cost nothing in the total. This is what those that it has supplied since a baseline,
/// less those that it has bought, were worth at the baseline's price. Nothing if it has traded none, or the
/// horizons differ.
std::optional<double> worthOfIntervention(const IterationLog& present, const IterationLog& baseline);

/// The part of the outside supply that comes from those who answer the price, at the start of each step. The
/// rest is the authority's.
Series responseIn(const Market& market, const Series& price, const Series& outside);

} // namespace mfg

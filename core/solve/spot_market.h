#pragma once

#include "core/market/model.h"

#include <functional>

namespace mfg {

/// The market at one instant, by itself, with the response taken from the formulas. Each thread needs its
/// own.
class SpotMarket {
public:
    explicit SpotMarket(const Model& model);

    /// The price nearest to `start` at which `demand`, net of the fixed supply, meets all else that is
    /// offered. Nothing if none does.
    std::optional<double> priceFor(Instant instant, const std::function<double(double)>& demand,
                                   double start);
    /// The whole response at a price: a range if it jumps there.
    Interval responseAt(Instant instant, double price);
    /// The same with the authority.
    Interval offeredAt(Instant instant, double price);

    /// One for each party.
    const std::vector<PartyOffer>& offersAt(Instant instant);
    /// What each party sells, and last those without names, if together they sell `quantity` at about this
    /// price.
    Series salesAt(Instant instant, double price, double quantity);

private:
    double unnamedResponse(double time, double price);
    Interval unnamedResponseAround(double time, double price);

    const Model& model_;
    std::optional<Evaluator> response_;
    std::vector<PartyCurves> parties_;
    std::optional<Instant> offeredAt_; ///< The instant of `offers_`.
    std::vector<PartyOffer> offers_;
};

} // namespace mfg

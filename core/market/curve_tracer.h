#pragma once

#include "core/market/offer_curve.h"
#include "core/scenario/formula.h"

namespace mfg {

/// No response counts as larger than this many times the market's volume.
inline constexpr double largestResponse = 1e6;

enum class Scrutiny { Close, Quick };

/// Of many times in a row, about ten get a close look.
inline Scrutiny scrutinyOf(std::size_t index, std::size_t count) {
    return index % (count / 10 + 1) == 0 ? Scrutiny::Close : Scrutiny::Quick;
}

/// A response at one time as straight pieces, to about 1e-5 of `volume`, with its jumps exact. Beyond the
/// band the formula need not hold. Throws InputError where it falls or has no value.
OfferCurve traceResponse(Evaluator& response, double time, Interval band, double volume,
                         Scrutiny scrutiny = Scrutiny::Close);

/// The same for a marginal cost, or with a `sign` of −1 for a marginal worth, from q = 0 to `limit` and to
/// about 1e-5 of `priceScale`. The curve's prices are the formula's values times the sign.
OfferCurve traceMarginal(Evaluator& marginal, double sign, double time, double limit, double priceScale,
                         Scrutiny scrutiny);

} // namespace mfg

#pragma once

#include "core/market/offer_curve.h"
#include "core/scenario/formula.h"

namespace mfg {

/// No response counts as larger than this many times the market's volume.
inline constexpr double largestResponse = 1e6;

enum class Scrutiny { Close, Quick };

/// A response at one time as straight pieces, to about 1e-5 of `volume`, with its jumps exact. Beyond the
/// band the formula need not hold. Throws InputError where it falls or has no value.
OfferCurve traceResponse(Evaluator& response, double time, Interval band, double volume,
                         Scrutiny scrutiny = Scrutiny::Close);

} // namespace mfg

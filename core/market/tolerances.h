#pragma once

/// What counts as nothing in the core. Each is a share of one of the market's own scales, so none depends on
/// units.
namespace mfg::tolerance {

/// Of any scale: what a few hundred operations in double precision can leave.
inline constexpr double rounding = 1e-13;

/// Of a group's typical rate: an agent who trades less is at rest, and one this near a limit is at it. The
/// search clears to a tenth of this.
inline constexpr double atRest = 1e-5;

/// Of a formula's largest value: the error of its mean over a step, a tenth of the usual tolerance of the
/// search.
inline constexpr double quadrature = 1e-7;

/// Of the volume or of the storage: a market is refused only if it misses a limit by more, so one that just
/// fits is solved.
inline constexpr double feasibility = 1e-9;

/// Of a group: a node with fewer agents is empty. Interpolation leaves thin tails everywhere.
inline constexpr double emptyNode = 1e-9;

/// Of a group's usage: so much may be cut off by walls before it counts as going without.
inline constexpr double goingWithout = 5e-3;

/// Of the changes beside it: a price that changes by more between two steps has jumped.
inline constexpr double jumpOverTrend = 3;

/// Of a row: a shorter step would weigh too little for its price to be found.
inline constexpr double shortestStep = 1e-3;

} // namespace mfg::tolerance

#pragma once

#include "core/solve/solution.h"

// How a market that is not plain is read off the scheme's steps at its own rows. `wanted` lists them, as
// steps of its tree.
namespace mfg {

/// A price with the trades that go with it.
struct Outcome {
    Series price;
    Series demand;
    Trades trades;
};

/// Clears each row's own market, starting from the steps beside it. So every row keeps to its limits and to
/// the response's curve, and is out of balance only as far as those steps are. A posted price stays as it is.
Outcome clearedOnRows(const Market& working, const Outcome& onSteps, const Market& shown,
                      const std::vector<int>& wanted);

/// Quicker, for the iterations on the way: means of the steps beside each row.
Outcome blendedOnRows(const Market& working, const Outcome& onSteps, const Market& shown,
                      const std::vector<int>& wanted);

/// The price that would clear each row, if the worth of holdings stayed as it is.
Series correctedPrice(const Market& market, const Outcome& onRows);

} // namespace mfg

#pragma once

#include "core/solve/semi_lagrangian/row_map.h"
#include "core/solve/solution.h"

#include <stop_token>

// Results come on the market's own grid and at the start of its steps, however the scheme got them.
namespace mfg {

/// The price of `working`'s last iteration, at the rows of `shown`.
Series priceOnRows(const History& working, const Market& shown);

/// Only in a plain market. For a price found on `working`'s steps, or for the demand that a posted price
/// meets there.
RowMap rowMapBetween(const Market& working, const Market& shown);

enum class Stage { Searching, Finished };

/// Makes `working` the scheme behind `history`, and adds the iterations that `history` lacks.
void showOnRows(History& history, const History& working, Stage stage = Stage::Finished);

/// Turns fields of the history's scheme into the market's. Mass and mean holdings stay as they are, and the
/// trading rates add up to `demand`, which is the group's. The scheme's steps must be whole multiples of the
/// market's.
Fields fieldsOnRows(const History& history, Fields fields, const Series& demand, const std::stop_token& stop);

/// A price on any number of steps, on another number. Both are centred, or neither is.
Series onOtherSteps(const Series& price, int steps, bool centred);

} // namespace mfg

#pragma once

#include "core/solve/semi_lagrangian/row_map.h"
#include "core/solve/semi_lagrangian/row_quotes.h"
#include "core/solve/solution.h"

#include <stop_token>

// Results come on the market's own grid and at the start of its steps, however the scheme got them.
namespace mfg {

/// The price of `working`'s last iteration, at the start of each step of the tree of `shown`.
Series priceOnRows(const IterationLog& working, const Market& shown);

/// With news: one iteration at the start of each step of the market's tree, in all histories. The last
/// iteration of a finished search is read as exactly as the history on show is.
enum class Reading { Answer, Best, Trial };
Outcome onAllBranches(const IterationLog& log, int iteration, Reading reading);

/// Only in a plain market. For a price found on `working`'s steps, or for the demand that a posted price
/// meets there.
RowMap rowMapBetween(const Market& working, const Market& shown);

enum class Stage { Searching, Finished };

/// Makes `working` the scheme behind `log`, and adds the iterations that `log` lacks.
void showOnRows(IterationLog& log, const IterationLog& working, Stage stage = Stage::Finished);

/// Turns fields of the history's scheme into the market's. Mass and mean holdings stay as they are, and the
/// trading rates add up to `demand`, which is the group's. The scheme's steps must be whole multiples of the
/// market's.
Fields fieldsOnRows(const IterationLog& log, Fields fields, const Series& demand,
                    const std::stop_token& stop);

} // namespace mfg

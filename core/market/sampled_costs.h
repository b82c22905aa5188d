#pragma once

#include "core/market/grid.h"

#include <memory>
#include <stop_token>

namespace mfg {

struct Group;

/// A group's costs of holding, on its window and padding.
struct SampledCosts {
    Padding padding;
    Field potential; ///< One row for each depth of the steps, or a single row if V does not depend on time.
    Series times;    ///< Of those rows.
    Series terminal;

    auto potentialAt(int depth) const { return potential.row(potential.rows() == 1 ? 0 : depth); }
};

/// Throws InputError where a cost is not finite, and Cancelled.
std::shared_ptr<const SampledCosts> sampleCostsOf(const Group& group, Padding padding,
                                                  const std::stop_token& stop);

} // namespace mfg

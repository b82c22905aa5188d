#pragma once

#include "core/solve/solution.h"

namespace mfg {

/// The two steps of a tree around an instant of another tree of the same news. Both know what is known there.
struct Neighbours {
    /// The instant lies `share` of the way through `step` of `other`. `centred` says that values on `steps`
    /// belong to their middles.
    Neighbours(const StepTree& steps, bool centred, const StepTree& other, int step, double share = 0);

    double of(const Series& values) const {
        return values[before] + later * (values[after] - values[before]);
    }

    Branch branch;
    int before;
    int after;
    double later = 0;    ///< The weight of `after`.
    double tooEarly = 0; ///< If the instant precedes both, by how many times the distance between them.
};

/// A price on other steps. Both are centred, or neither is. If their news differs, the expected price stands
/// in.
Series onOtherSteps(const StepPrice& known, const StepTree& steps, bool centred);

} // namespace mfg

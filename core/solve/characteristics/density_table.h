#pragma once

#include "core/market/initial_density.h"

namespace mfg::characteristics {

/// The initial density as piecewise cubics, which are several times quicker than its formula. Cells that a
/// cubic does not fit to 1e-9 of the peak keep the formula. Each thread needs its own.
class DensityTable {
public:
    explicit DensityTable(const Market& market);

    /// Replaces holdings in the domain by the density there.
    void lookUp(Series& holdings);

private:
    Interval domain_;
    Evaluator formula_;
    std::vector<std::array<double, 4>>
        cubics_; ///< In the share of the way through a cell. NaN where none fits.
};

} // namespace mfg::characteristics

#pragma once

#include "core/market/group.h"

namespace mfg {

/// The rise in the price that would make some agents trade `supply` if the marginal worth of their holdings
/// stayed as it is: the δ with Σ share·(l′)⁻¹(slope − δ) = supply. `slopes` are l′ at their present rates.
double clearingShift(const Impact& impact, const Eigen::Ref<const Series>& slopes,
                     const Eigen::Ref<const Series>& shares, double supply);

} // namespace mfg

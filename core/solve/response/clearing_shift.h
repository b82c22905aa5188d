#pragma once

#include "core/market/group.h"

namespace mfg {

/// The rise in the price that would make some agents trade `supply` if the marginal value of their holdings
/// stayed as it is: the δ with Σ share·(l′)⁻¹(slope − δ) = supply. `slopes` are l′ at their present rates.
double clearingShift(const Impact& impact, const Eigen::Ref<const Series>& slopes,
                     const Eigen::Ref<const Series>& shares, double supply);

/// The same for agents on consecutive nodes, from their rates. Neighbours who trade nearly alike count as
/// one, which keeps their demand, and so the price at which the shift vanishes.
double clearingShiftOfCrowd(const Impact& impact, const Series& rates, const Eigen::Ref<const Series>& shares,
                            double supply);

} // namespace mfg

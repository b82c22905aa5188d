#include "core/solve/response/clearing_shift.h"

#include <boost/math/tools/toms748_solve.hpp>

namespace mfg {

double clearingShift(const Impact& impact, const Eigen::Ref<const Series>& slopes,
                     const Eigen::Ref<const Series>& shares, double supply) {
    if (impact.quadratic())
        return (slopes * shares).sum() - impact.slope(supply);

    const ImpactTable& table = *impact.table();
    const auto excess = [&](double shift) {
        const auto rates =
            slopes.unaryExpr([&](double slope) { return table.bestTrade(slope - shift).rate; });
        return (rates * shares).sum() - supply;
    };

    // At the first shift everyone trades at least the supply, at the second at most.
    const Interval shifts{slopes.minCoeff() - table.slope(supply), slopes.maxCoeff() - table.slope(supply)};
    const double atMin = excess(shifts.min);
    const double atMax = excess(shifts.max);
    if (atMin <= 0 || atMax >= 0)
        return atMin <= 0 ? shifts.min : shifts.max;
    std::uintmax_t evaluations = 100;
    const auto narrow = [&](double low, double high) { return high - low <= 1e-14 * shifts.width(); };
    const auto root =
        boost::math::tools::toms748_solve(excess, shifts.min, shifts.max, atMin, atMax, narrow, evaluations);
    return (root.first + root.second) / 2;
}

double clearingShiftOfCrowd(const Impact& impact, const Series& rates, const Eigen::Ref<const Series>& shares,
                            double supply) {
    Series slopes(rates.size());
    Series pooled(rates.size());
    Eigen::Index count = 0;
    const auto pool = [&](const auto& self, Eigen::Index first, Eigen::Index size) -> void {
        const auto some = rates.segment(first, size);
        const double share = shares.segment(first, size).sum();
        if (!(share > 0))
            return;
        const double mean = (some * shares.segment(first, size)).sum() / share;
        const double scatter = ((some - mean).square() * shares.segment(first, size)).sum();
        if (size > 1 && scatter > 1e-7 * mean * mean) {
            self(self, first, size / 2);
            self(self, first + size / 2, size - size / 2);
        } else {
            slopes[count] = impact.table()->slope(mean);
            pooled[count++] = share;
        }
    };
    pool(pool, 0, rates.size());
    return clearingShift(impact, slopes.head(count), pooled.head(count), supply);
}

} // namespace mfg

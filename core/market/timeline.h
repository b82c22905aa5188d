#pragma once

#include <Eigen/Core>

namespace mfg {

using Series = Eigen::ArrayXd;

/// The largest absolute entry; NaN if there is one, which maxCoeff() alone would skip.
inline double maxNorm(const Series& values) {
    return values.isNaN().any() ? std::numeric_limits<double>::quiet_NaN() : values.abs().maxCoeff();
}

/// The steps of time, which the supply, the price and every group share.
struct Timeline {
    double horizon = 1;
    int timeSteps = 1;
    double discount = 0; ///< What is paid at the time t counts exp(−discount·t).

    double dt() const { return horizon / timeSteps; }

    /// One division, last, so that round times come out round.
    double t(int k) const { return horizon * k / timeSteps; }

    /// The first `count` times.
    Series times(int count) const {
        return Series::NullaryExpr(count, [this](Eigen::Index k) { return t(static_cast<int>(k)); });
    }

    bool operator==(const Timeline&) const = default;
};

} // namespace mfg

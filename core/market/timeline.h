#pragma once

#include <Eigen/Core>

#include <cmath>

namespace mfg {

using Series = Eigen::ArrayXd;

/// The largest absolute entry; NaN if there is one, which maxCoeff() alone would skip.
inline double maxNorm(const Series& values) {
    return values.isNaN().any() ? std::numeric_limits<double>::quiet_NaN() : values.abs().maxCoeff();
}

/// The mean of exp(−fading·s) over s in [0, 1].
inline double meanRemainder(double fading) {
    return fading == 0 ? 1 : -std::expm1(-fading) / fading;
}

/// The rows: the even times at which results are given. The scheme may take other steps between them.
struct Timeline {
    double horizon = 1;
    int timeSteps = 1;
    double discount = 0; ///< What is paid at the time t counts exp(−discount·t).

    double dt() const { return horizon / timeSteps; }

    /// One division, last, so that round times come out round.
    double t(int k) const { return horizon * k / timeSteps; }

    /// What money counts for after so long a wait.
    double discountOver(double wait) const { return discount == 0 ? 1 : std::exp(-discount * wait); }

    /// The first `count` times.
    Series times(int count) const {
        return Series::NullaryExpr(count, [this](Eigen::Index k) { return t(static_cast<int>(k)); });
    }

    bool operator==(const Timeline&) const = default;
};

} // namespace mfg

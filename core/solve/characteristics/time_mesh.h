#pragma once

#include "core/market/market.h"

namespace mfg::characteristics {

/// Each panel of time holds this many Gauss nodes.
inline constexpr int stages = 8;

using StageVector = Eigen::Matrix<double, stages, 1>;
using StageMatrix = Eigen::Matrix<double, stages, stages>;

/// Polynomials on [0, 1], given by their values at the Gauss nodes.
struct Collocation {
    StageVector nodes;
    StageVector weights;
    StageMatrix fromStart; ///< Row i integrates from 0 to node i.
    StageMatrix toEnd;     ///< Row i integrates from node i to 1.
    StageMatrix toLegendre;

    /// The weights that give the value at `place`, and the integral up to it.
    StageVector valueAt(double place) const;
    StageVector integralTo(double place) const;

    /// The size of the last two Legendre coefficients, which bounds what the polynomial misses.
    double tailOf(const StageVector& values) const {
        return (toLegendre.bottomRows<2>() * values).cwiseAbs().sum();
    }
};

const Collocation& collocation();

struct TimeMesh {
    std::vector<double> edges;

    int panels() const { return static_cast<int>(edges.size()) - 1; }
    int nodes() const { return stages * panels(); }
    Interval panel(int index) const {
        return {edges[static_cast<std::size_t>(index)], edges[static_cast<std::size_t>(index) + 1]};
    }
    double timeOf(int node) const;

    struct Place {
        int panel;
        double share; ///< Of the way through it.
    };
    Place locate(double time) const;

    /// With each of the listed panels, in rising order, cut in two.
    TimeMesh split(const std::vector<int>& which) const;
};

/// A panel's rows in a matrix that has one row for each node.
template <class Matrix>
auto rowsOf(Matrix& matrix, int panel) {
    return matrix.template middleRows<stages>(Eigen::Index{stages} * panel);
}

/// Panels that follow the supply and the potential's changes in time, to a relative `accuracy`: they end at
/// the supply's samples and close in on jumps. Throws InputError if that takes too many; or Cancelled.
TimeMesh meshForData(const Market& market, SupplyCurve& supply, double accuracy, const std::stop_token& stop);

} // namespace mfg::characteristics

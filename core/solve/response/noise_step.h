#pragma once

#include "core/market/grid.h"

namespace mfg {

/// One implicit step of the heat equation between reflecting walls: (1 − weight·second difference)·new = old.
/// It is symmetric, so it serves both passes. It keeps sums and signs, and adds exactly the noise's variance,
/// however that compares with a cell.
class NoiseStep {
public:
    NoiseStep(double weight, int nodes);

    void operator()(double* row) const;

    /// Where it takes one agent, given a number drawn evenly from (0, 1).
    int jump(int node, double chance) const;

    /// By how many cells the walls moved the mean, given the end nodes' masses after the step.
    static double reflection(double weight, double firstMass, double lastMass) {
        return weight * (firstMass - lastMass);
    }

private:
    Series inversePivot_;
    Series carried_;    ///< weight/pivot
    double logFalloff_; ///< The chance of a jump falls by this for each cell of its length.
    double jumpScale_;
};

} // namespace mfg

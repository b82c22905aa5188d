#pragma once

#include "core/market/group.h"

#include <map>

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

/// A group's noise in each of its steps.
class GroupNoise {
public:
    GroupNoise(const Group& group, int nodes);

    /// Null if it has none.
    const NoiseStep* on(int step) const {
        return byLength_.empty() ? nullptr : &byLength_.at((*steps_)[step].length);
    }

private:
    std::shared_ptr<const StepTree> steps_;
    std::map<double, NoiseStep> byLength_;
};

} // namespace mfg

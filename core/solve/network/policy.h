#pragma once

#include "core/market/counter_rng.h"

#include <Eigen/Core>

namespace mfg::network {

/// Single precision doubles the speed, and is far finer than training can resolve.
using Numbers = Eigen::VectorXf;
template <int rows>
using Columns = Eigen::Matrix<float, rows, Eigen::Dynamic>;

/// What everyone sees at one step: the time, the root of the time left, the supply, mean holdings, and 1.
inline constexpr int signalCount = 5;
inline constexpr int memorySize = 16;
inline constexpr int layerSize = 24;

/// A recurrent network that gives each agent a wished rate of trading. A tanh memory reads the signals step
/// by step. Two tanh layers turn the memory, the signals and the agent's distance from the mean into a level
/// and a slope, and the wish is level + slope·distance. So it goes on as a straight line beyond the agents
/// that it has seen.
///
/// One object runs one batch of paths, and keeps what the gradient needs. Columns count agents first, then
/// paths, then steps.
class Policy {
public:
    /// Every wish is zero.
    static Numbers firstWeights(CounterRng rng);

    /// It refers to `weights` for as long as it lives.
    Policy(const Numbers& weights, int steps, int paths, int agents);

    /// Runs the memory. There is a column for each step of each path.
    void read(const Columns<signalCount>& seen);
    /// `distances` and the result have a column for each agent of each path.
    Columns<1> wishes(int step, const Columns<1>& distances);

    /// From the last step to the first: takes the loss's derivatives in the wishes, and gives those in the
    /// distances.
    Columns<1> backThrough(int step, const Columns<1>& byWishes);
    /// After all steps: the loss's derivatives in the weights.
    Numbers gradient();

private:
    static constexpr int contextSize = memorySize + signalCount;

    auto ofStep(auto& columns, int step) const {
        return columns.middleCols(Eigen::Index{step} * paths_ * agents_, paths_ * agents_);
    }

    const Numbers& weights_;
    int steps_;
    int paths_;
    int agents_;
    Columns<contextSize> context_; ///< The memory after reading each step's seen, and those signals.
    Columns<layerSize> shared_;    ///< Its part in the first layer.
    Columns<1> distances_;
    Columns<layerSize> first_;
    Columns<layerSize> second_;
    Columns<2> outputs_;
    // The loss's derivatives in the sums that enter each of those three.
    Columns<layerSize> byFirst_;
    Columns<layerSize> bySecond_;
    Columns<2> byOutputs_;
};

} // namespace mfg::network

#include "core/solve/response/noise_step.h"

#include <cmath>

namespace mfg {

NoiseStep::NoiseStep(double weight, int nodes) : inversePivot_(nodes) {
    // Each pivot is weight + excess. Carrying the excess alone avoids cancellation when the weight is large.
    double excess = 1;
    for (int i = 0; i + 1 < nodes; ++i) {
        inversePivot_[i] = 1 / (weight + excess);
        excess = 1 + weight * excess * inversePivot_[i];
    }
    inversePivot_[nodes - 1] = 1 / excess;
    carried_ = weight * inversePivot_;
    const double root = std::sqrt(1 + 4 * weight);
    logFalloff_ = -std::log1p((1 + root) / (2 * weight));
    jumpScale_ = 1 + std::exp(logFalloff_);
}

void NoiseStep::operator()(double* row) const {
    // Without it, tails would fade into subnormal numbers, which are slow.
    constexpr double floor = 1e-200;
    const Eigen::Index last = carried_.size() - 1;
    double running = row[0];
    for (Eigen::Index i = 1; i <= last; ++i)
        row[i] = running = (row[i] + floor) + carried_[i - 1] * running;
    running = 0;
    for (Eigen::Index i = last; i >= 0; --i)
        row[i] = running = inversePivot_[i] * row[i] + carried_[i] * running;
}

int NoiseStep::jump(int node, double chance) const {
    const auto length =
        static_cast<std::int64_t>(std::log(std::min(chance, 1 - chance) * jumpScale_) / logFalloff_);
    std::int64_t place = chance < 0.5 ? node - length : node + length;
    if (const std::int64_t nodes = carried_.size(); place < 0 || place >= nodes) {
        place = (place < 0 ? -1 - place : place) % (2 * nodes);
        place = std::min(place, 2 * nodes - 1 - place);
    }
    return static_cast<int>(place);
}

GroupNoise::GroupNoise(const Group& group, int nodes) : steps_(group.steps) {
    for (int step = 0; group.noise && step < steps_->size(); ++step)
        byLength_.try_emplace((*steps_)[step].length, group.noise.weight(group.grid) * (*steps_)[step].length,
                              nodes);
}

} // namespace mfg

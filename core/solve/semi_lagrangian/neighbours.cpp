#include "core/solve/semi_lagrangian/neighbours.h"

namespace mfg {

Neighbours::Neighbours(const StepTree& steps, bool centred, const StepTree& other, int step, double share)
    : branch(steps.branchLike(other[step])), before(branch.first) {
    const double place = (other[step].place + share * other[step].length) * steps.timeline().timeSteps /
                         other.timeline().timeSteps;
    const auto placeOf = [&](int k) { return steps[k].place + (centred ? steps[k].length / 2 : 0); };
    // Within a branch, each step lies one row after the one before.
    before = std::clamp(branch.first + static_cast<int>(place) - steps[branch.first].row, branch.first,
                        branch.end - 1);
    if (before > branch.first && placeOf(before) > place)
        --before;
    after = std::min(before + 1, branch.end - 1);
    if (after == before)
        return;
    const double weight = (place - placeOf(before)) / (placeOf(after) - placeOf(before));
    later = std::max(weight, 0.0);
    tooEarly = centred ? std::max(-weight, 0.0) : 0;
}

Series onOtherSteps(const StepPrice& known, const StepTree& steps, bool centred) {
    const StepTree& from = *known.steps;
    if (!from.isTimeline() &&
        (from.pathCount() != steps.pathCount() || from.newsCount() != steps.newsCount()))
        return onOtherSteps(
            {from.expectedOnRows(known.price), std::make_shared<const StepTree>(from.timeline())}, steps,
            centred);
    return Series::NullaryExpr(steps.size(), [&](Eigen::Index k) {
        return Neighbours(from, centred, steps, static_cast<int>(k), centred ? 0.5 : 0).of(known.price);
    });
}

} // namespace mfg

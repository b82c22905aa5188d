#include "core/solve/response/continuation_value.h"

#include <utility>

namespace mfg {

void ContinuationValue::turnTo(int step) {
    if (steps_[step].isLast)
        watch = fresh_;
    else if (steps_[step].forks)
        recall(after(step));
}

void ContinuationValue::handOn(int step) {
    const int parent = steps_[step].parent;
    if (parent >= 0 && !steps_[parent].forks)
        return;
    Gathered& gathered = after(parent);
    if (gathered.value.size() == 0)
        gathered.value.setZero(value.size());
    gathered.value += steps_[step].chance / (parent < 0 ? 1 : steps_[parent].chance) * value;
    gathered.watch.join(watch);
}

void ContinuationValue::recall(Gathered& gathered) {
    value.swap(gathered.value);
    gathered.value.setZero();
    watch = std::exchange(gathered.watch, fresh_);
}

} // namespace mfg

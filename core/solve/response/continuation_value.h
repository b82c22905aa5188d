#pragma once

#include "core/solve/response/escape_watch.h"

namespace mfg {

/// What lies ahead of an agent, carried backward through a tree of steps from the last to the first. At a
/// fork it is the mean over the outcomes. It keeps one row for each news, however many histories there are.
class ContinuationValue {
public:
    ContinuationValue(const StepTree& steps, const EscapeWatch& fresh)
        : watch(fresh), steps_(steps), fresh_(fresh),
          forks_(static_cast<std::size_t>(steps.newsCount()) + 1, {{}, fresh}) {}

    /// Makes `value` and `watch` those that follow a step. After the last of a history, the caller sets
    /// `value`.
    void turnTo(int step);
    /// Takes them as those at the start of a step.
    void handOn(int step);
    /// The same as turnTo(), before any step.
    void turnToStart() { recall(forks_.front()); }

    Series value;
    EscapeWatch watch;

private:
    struct Gathered {
        Series value;
        EscapeWatch watch;
    };

    Gathered& after(int step) {
        return forks_[step < 0 ? 0 : static_cast<std::size_t>(steps_[step].known) + 1];
    }
    void recall(Gathered& gathered);

    const StepTree& steps_;
    EscapeWatch fresh_;
    std::vector<Gathered> forks_;
};

} // namespace mfg

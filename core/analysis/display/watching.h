#pragma once

#include "core/solve/solve.h"

// A search as a class sees it.
namespace mfg {

/// The history with each of its first `count` iterations reduced to the price that was tried and the demand
/// that this really met, in place of the solver's best mixture so far.
IterationLog asTried(IterationLog log, int count);

/// The first and the last iteration, and each between whose price differs to the eye from the one before it
/// in this list. A network's rounds all count, since they move the crowd even where the price stays.
std::vector<int> visibleIterations(const IterationLog& log);

/// The first of those after `iteration`, or the last.
int nextVisibleIteration(const IterationLog& log, int iteration);

} // namespace mfg

#pragma once

#include "core/solve/search.h"

namespace mfg {

/// Throws InputError if there is noise, or the grid is beyond this method's limit.
void checkVariationalFits(const Market& market, const std::stop_token& stop);

/// The settings as they are if their grid solves in a second or two; otherwise with a coarser grid of about
/// the same shape that does.
SolverSettings gridSuitingVariational(SolverSettings settings);

/// Minimises the population's whole cost over its cumulative mass, by a primal-dual interior-point method.
SearchResult searchByVariational(IterationLog& log, const SolveOptions& options);

} // namespace mfg

#pragma once

#include "core/solve/solution.h"

namespace mfg {

// Other answers to a market, for the study and the second opinion.

/// Throws InputError if no method searches for this market's price, so that there is nothing to compare.
void checkPriceIsSought(const Market& market);

/// The scenario solved with other settings. Throws InputError or Cancelled.
Solution solveWith(Scenario scenario, const SolverSettings& settings, const std::stop_token& stop);

/// Whether a market's rows hold averages of its supply's samples, and so only another market's price.
bool averagesSamples(const Market& market);

/// The scenario by the method of characteristics, as accurately as that can. Nothing if the method refuses
/// it or does not reach five digits. Throws Cancelled.
std::optional<Solution> bestByCharacteristics(const Scenario& scenario, const std::stop_token& stop);

/// How far the method of characteristics' last refinement moved the price; zero for another method.
double lastChangeOf(const Solution& solution);

} // namespace mfg

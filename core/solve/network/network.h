#pragma once

#include "core/solve/search.h"

namespace mfg {

/// Throws InputError unless the market is smooth and the time steps are few enough; or Cancelled.
void checkNetworkFits(const Market& market, const std::stop_token& stop);
SolverSettings gridSuitingNetwork(SolverSettings settings);

/// Trains a recurrent network to minimise the agents' mean cost. An iteration is a round of updates. The same
/// market always gives the same network, whichever path of a random supply it asks for. Throws InputError if
/// its agents would pass a wall.
SearchResult searchByNetwork(IterationLog& log, const SolveOptions& options);

/// Fills a history with what the networks of a finished solution do along its market's path.
SearchResult retraceNetwork(const Solution& trained, IterationLog& log);

/// The last network's price, for a supply that strays from the expected one by `deviation`.
Series networkPriceAlong(const Solution& trained, const Series& deviation);

} // namespace mfg

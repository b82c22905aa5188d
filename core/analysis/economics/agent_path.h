#pragma once

#include "core/solve/solution.h"

namespace mfg {

struct AgentStart {
    double time = 0;
    double holdings = 0;
    int luck = 0; ///< Tells one agent's noise from another's.
    int group = 0;
};

/// One agent's holdings, from its first time step to the horizon.
struct AgentPath {
    int firstStep = 0;
    Series holdings;
    Series bought; ///< In each step. Losses, usage and noise make up the rest of the change in holdings.
};

/// Follows the fields' trading rate from the time step nearest to the start.
AgentPath followAgent(const Market& market, const Fields& fields, AgentStart start);

/// What an agent pays along a path, discounted to its start. The parts add up to `value` within the grid's
/// error; with noise or a random supply, only on average.
struct Bill {
    double purchases = 0; ///< With taxes.
    double impact = 0;
    double potential = 0;
    double terminal = 0; ///< With the worth of leftovers, if the group refills.
    double value = 0;    ///< u at the start of the path.

    double total() const { return purchases + impact + potential + terminal; }
};

Bill billOf(const AgentPath& path, const Market& market, const Fields& fields, const Series& price);

} // namespace mfg

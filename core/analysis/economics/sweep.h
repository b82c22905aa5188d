#pragma once

#include "core/analysis/economics/welfare.h"

#include <functional>
#include <stop_token>

namespace mfg {

struct SweepPlan {
    std::string parameter;
    double from = 0;
    double to = 1;
    int count = 2;

    double value(int index) const;

    /// The scenario with the parameter at one of its values.
    Scenario scenarioAt(Scenario scenario, int index) const;
};

struct SweepPoint {
    enum class Outcome { Converged, NotConverged, Refused };

    double value = 0;
    Outcome outcome = Outcome::Refused;
    Grid grid = {};
    Series price = {};                      ///< Only if it converged.
    std::vector<std::string> messages = {}; ///< Why it failed, and any warnings.
    std::optional<Welfare> welfare = {};

    bool converged() const { return outcome == Outcome::Converged; }
};

struct Sweep {
    Scenario scenario;
    SweepPlan plan;
    std::vector<SweepPoint> points;
};

/// Throws InputError unless the scenario has the parameter and the plan is within the limits.
void checkPlan(const Scenario& scenario, const SweepPlan& plan);

/// Solves for each value from scratch, on all cores. A value that fails does not stop the others.
/// `onProgress` gets the share done, from one thread at a time. Throws InputError or Cancelled.
Sweep runSweep(const Scenario& scenario, const SweepPlan& plan, const std::stop_token& stop = {},
               const std::function<void(double)>& onProgress = {});

/// One on each core, unless together they would take more than about 2 GB.
int solvesAtOnce(const SolverSettings& solver, int cores, int groups = 1);
/// The same on this machine, for at most `wanted` solves.
int solvesAtOnce(const Scenario& scenario, int wanted);

} // namespace mfg

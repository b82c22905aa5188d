#pragma once

#include "core/analysis/economics/welfare.h"
#include "core/analysis/measures/measure.h"

#include <functional>
#include <stop_token>

namespace mfg {

struct SweepPlan {
    std::string parameter;
    double from = 0;
    double to = 1;
    int count = 2;
    std::vector<double> listed = {}; ///< In place of even steps, `count` values between the two ends.

    double value(int index) const;
};

struct SweepPoint {
    enum class Outcome { Converged, NotConverged, Refused };

    double value = 0;
    double secondValue = 0; ///< Of the second parameter, if there is one.
    Outcome outcome = Outcome::Refused;
    Grid grid = {};
    Series price = {};                      ///< Only if it converged.
    std::vector<std::string> messages = {}; ///< Why it failed, and any warnings.
    Observables observables = {};

    bool converged() const { return outcome == Outcome::Converged; }
};

struct Sweep {
    Scenario scenario;
    SweepPlan plan;
    std::optional<SweepPlan> second = {};
    std::vector<SweepPoint> points = {}; ///< The second parameter runs fastest.

    /// One of the scenario's measures, or any other, at each point. `baseline` may be null.
    std::vector<Measured> measured(const std::string& formula, const Observables* baseline = nullptr) const;
    /// The key without which the total cannot judge a cap or a floor at some point.
    std::optional<Key> welfareNeeds() const;
    /// "c = 1" or "c = 1, eta = 2"
    std::string placeOf(const SweepPoint& point) const;
};

/// Throws InputError unless the scenario has the parameter and the plan is within the limits.
void checkPlan(const Scenario& scenario, const SweepPlan& plan);

struct SweepOptions {
    std::stop_token stop = {};
    /// After each value, from one thread at a time, with the share that is done.
    std::function<void(double done, const SweepPoint&)> onPoint = {};
};

/// Solves for each value, or each pair of values, from scratch and on all cores. One that fails does not stop
/// the others. Throws InputError or Cancelled.
Sweep runSweep(const Scenario& scenario, const SweepPlan& plan, const std::optional<SweepPlan>& second = {},
               const SweepOptions& options = {});

/// The same for any values of one parameter, which the scenario must have.
std::vector<SweepPoint> solveAt(const Scenario& scenario, const std::string& parameter,
                                const std::vector<double>& values, const SweepOptions& options);

/// The scenario with a parameter, which it must have, at another value.
Scenario withParameter(Scenario scenario, const std::string& parameter, double value);

/// One on each core, unless together they would take more than about 2 GB.
int solvesAtOnce(const SolverSettings& solver, int cores, int groups = 1);
/// The same on this machine, for at most `wanted` solves.
int solvesAtOnce(const Scenario& scenario, int wanted);

} // namespace mfg

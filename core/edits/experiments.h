#pragma once

#include "core/market/grid.h"

// The edits that turn a market into one of the four experiments, and back.
namespace mfg {

enum class Experiment { Auction, Noise, FiniteAgents, RandomSupply };

/// All that the rest of the program knows about an experiment.
struct ExperimentInfo {
    Experiment experiment;
    const char* title;
    const char* meaning;
    Key key;                   ///< The field to show when it begins.
    std::array<View, 4> views; ///< Those that suit it.
    bool (*isSetUp)(const Scenario&);

    /// Adds the keys and a slider, in the units that the grid and the present price suggest. May throw
    /// InputError.
    void (*begin)(Scenario&, const Grid&, const Series& price);
    void (*removeKeys)(Scenario&);
};

std::span<const ExperimentInfo> allExperiments();
const ExperimentInfo& infoOf(Experiment experiment);

/// Whether the scenario is set up for it, even if its slider stands at zero.
inline bool isSetUp(const Scenario& scenario, Experiment experiment) {
    return infoOf(experiment).isSetUp(scenario);
}
std::vector<Experiment> experimentsIn(const Scenario& scenario);

void endExperiment(Scenario& scenario, Experiment experiment);

/// Posts a price with one entry for each time step.
void postPrice(Scenario& scenario, const Grid& grid, const Series& price);

/// Posts the mean of `price` for all times, with a slider.
void postFlatTariff(Scenario& scenario, const Series& price);

/// The seed for a button that draws again.
std::int64_t nextSeed(std::int64_t seed);

} // namespace mfg

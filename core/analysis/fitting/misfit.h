#pragma once

#include "core/analysis/fitting/agreement.h"
#include "core/solve/solution.h"

#include <stop_token>

namespace mfg {

/// The modelled less the observed price, as a function of some sliders. Each slider's place runs from 0 at
/// the start of its range to 1 at its end. All its calls may throw Cancelled.
class Misfit {
public:
    Misfit(Scenario scenario, std::vector<std::string> free, Observations observed, std::stop_token stop);

    const Observations& observed() const { return observed_; }
    Series startingPlaces() const;
    Scenario scenarioAt(const Series& places) const;

    /// On the scenario's own grid. Nothing if the market is refused, or far from clearing.
    std::optional<Series> at(const Series& places);
    /// The same for many, on all cores.
    std::vector<std::optional<Series>> atEach(const std::vector<Series>& places) const;
    /// By differences over `width` each way, as far as the ranges and the market allow. A column for each
    /// slider.
    Eigen::MatrixXd slopesAt(const Series& places, double width);

    /// From now on, adds what refining the grid does to the price at these places.
    void allowForTheGrid(const Series& places, const Solution& refined);

private:
    struct Trial {
        Series misfit;
        StepPrice price;
    };

    std::optional<Trial> solveAt(const Series& places) const;

    Scenario scenario_;
    std::vector<std::string> free_;
    Observations observed_;
    Series target_;
    std::stop_token stop_;
    std::optional<StepPrice> warmStart_;
};

} // namespace mfg

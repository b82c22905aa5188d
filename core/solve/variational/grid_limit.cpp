#include "core/solve/variational/grid_limit.h"

#include "core/solve/variational/variational.h"

namespace mfg {
namespace variational {
namespace {

// All three are products of space steps and time steps.
constexpr double quickCells = 10'000;
constexpr double mostCells = 160'000;
constexpr double mostPaddedCells = 400'000;

double cellsOf(const Grid& grid, Padding padding = {}) {
    return (grid.columns(padding) - 1.0) * grid.timeSteps;
}

SolverSettings coarsened(SolverSettings settings, double cells) {
    const double factor = std::sqrt(cells / settings.spaceSteps / settings.timeSteps);
    if (!(factor < 1))
        return settings;
    // The shape gives way before either side becomes too short to be of use.
    const auto shortened = [factor](int steps) {
        return std::max(std::min(steps, 10), static_cast<int>(steps * factor + 1e-9));
    };
    int& longer = settings.spaceSteps >= settings.timeSteps ? settings.spaceSteps : settings.timeSteps;
    int& shorter = settings.spaceSteps >= settings.timeSteps ? settings.timeSteps : settings.spaceSteps;
    shorter = shortened(shorter);
    longer = std::min(shortened(longer), std::max(2, static_cast<int>(cells / shorter)));
    return settings;
}

} // namespace

bool fitsWithPadding(const Grid& grid, Padding padding) {
    return cellsOf(grid) <= mostCells && cellsOf(grid, padding) <= mostPaddedCells;
}

} // namespace variational

SolverSettings gridSuitingVariational(SolverSettings settings) {
    return variational::coarsened(std::move(settings), variational::quickCells);
}

void checkVariationalFits(const Market& market, const std::stop_token& /*stop*/) {
    checkIsThePapersMarket(market);
    using namespace variational;
    const Grid& grid = market.agents().grid;
    const Padding padding = market.agents().padding();
    if (fitsWithPadding(grid, padding))
        return;
    const SolverSettings& settings = market.scenario.solver;
    const double widening = cellsOf(grid, padding) / cellsOf(grid);
    const SolverSettings suiting = coarsened(settings, std::min(quickCells, mostPaddedCells / 2 / widening));
    const std::string limit = cellsOf(grid) > mostCells
                                  ? "; the variational method's limit is 160,000 cells, such as 800 × 200."
                                  : ", and " + std::to_string(std::llround(cellsOf(grid, padding))) +
                                        " with the open boundary's padding; the variational method's limit "
                                        "is 400,000 cells with padding.";
    throw oversizedGrid(grid, std::to_string(std::llround(cellsOf(grid))) + " cells" + limit + " A grid of " +
                                  nameOfGrid(suiting.spaceSteps, suiting.timeSteps) +
                                  " suits it, or use the semi-Lagrangian scheme.");
}

} // namespace mfg

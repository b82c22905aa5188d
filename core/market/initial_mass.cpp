#include "core/market/initial_mass.h"

#include "core/market/cancellation.h"
#include "core/scenario/limits.h"

namespace mfg {
namespace {

/// Nodes alone would move a jump of the density, or its cut at the domain's ends, by up to half a cell, and
/// the mean holdings with it. So each cell gives half its mass to either node, and a cell with a jump is
/// integrated.
Series shareOutCells(Evaluator& density, const Grid& grid, const Series& atNodes) {
    constexpr int parts = 256;
    const auto rise = [&](int cell) {
        return cell < 0 || cell >= grid.spaceSteps ? 0 : std::abs(atNodes[cell + 1] - atNodes[cell]);
    };
    const double noticeable = 1e-3 * atNodes.maxCoeff();
    Series mass = Series::Zero(atNodes.size());
    for (int cell = 0, jumps = 0; cell < grid.spaceSteps; ++cell) {
        if (rise(cell) < 2 * (rise(cell - 1) + rise(cell + 1)) + noticeable || ++jumps > 100) {
            mass.segment<2>(cell) += atNodes.segment<2>(cell) / 2;
            continue;
        }
        for (int part = 0; part < parts; ++part) {
            const double place = (part + 0.5) / parts;
            if (const double here = density.unchecked(grid.x(cell) + place * grid.dx());
                here > 0 && here <= limits::magnitude)
                mass.segment<2>(cell) += here / parts * Eigen::Array2d(1 - place, place);
        }
    }
    return mass.sum() > 0 ? mass : atNodes;
}

} // namespace

Series sampleInitialMass(const Formula& formula, const Grid& grid, bool centred,
                         const std::stop_token& stop) {
    Evaluator density(formula);
    Series mass(grid.columns());
    for (int i = 0; i < mass.size(); ++i) {
        throwIfStopped(stop);
        mass[i] = density(grid.x(i));
    }
    // Rounding may leave a formula such as cos(pi*x/2) a hair below zero at its ends.
    if (Eigen::Index lowest = 0; mass.minCoeff(&lowest) < -1e-14 * mass.maxCoeff() && mass[lowest] < 0)
        throw formula.error("A density cannot be negative, but it is " + roughly(mass[lowest]) +
                            " at x = " + roughly(grid.x(static_cast<int>(lowest))) + '.');
    mass = mass.max(0);
    if (mass.sum() < 1e-290)
        throw formula.error("The density is empty: it is zero at every grid node between " +
                            roughly(grid.domain.min) + " and " + roughly(grid.domain.max) +
                            ". Widen it, or move it into the domain.");
    if (centred)
        mass = shareOutCells(density, grid, mass);
    return mass / mass.sum();
}

} // namespace mfg

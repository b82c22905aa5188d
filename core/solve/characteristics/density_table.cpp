#include "core/solve/characteristics/density_table.h"

namespace mfg::characteristics {
namespace {

constexpr int tableCells = 1024;

} // namespace

DensityTable::DensityTable(const Market& market)
    : domain_(market.agents().grid.domain), formula_(Formula(Key::Density, market.scenario)) {
    // Four samples of each cell give its cubic, and the fifth, in the middle, tests it.
    const Series samples =
        Series::LinSpaced(4 * tableCells + 1, domain_.min, domain_.max).unaryExpr([this](double x) {
            return densityAt(formula_, domain_, x);
        });
    const double allowed = 1e-9 * samples.maxCoeff();
    for (Eigen::Index first = 0; first + 1 < samples.size(); first += 4) {
        const Eigen::Array<double, 5, 1> v = samples.segment<5>(first);
        const double cube = (16 * (v[4] - v[0]) - 32 * (v[3] - v[1])) / 3;
        const double square = 8 * (v[0] - v[1] - v[3] + v[4]) / 3 - 1.5 * cube;
        const double slope = v[4] - v[0] - square - cube;
        const bool fits = std::abs(v[0] + slope / 2 + square / 4 + cube / 8 - v[2]) <= allowed;
        cubics_.push_back({fits ? v[0] : NAN, slope, square, cube});
    }
}

void DensityTable::lookUp(Series& holdings) {
    const double cellsPerUnit = tableCells / domain_.width();
    for (double& x : holdings) {
        const double place = (x - domain_.min) * cellsPerUnit;
        const int cell = std::clamp(static_cast<int>(place), 0, tableCells - 1);
        const double s = place - cell;
        const std::array<double, 4>& c = cubics_[static_cast<std::size_t>(cell)];
        const double value = (c[0] + s * c[1]) + s * s * (c[2] + s * c[3]);
        x = std::isnan(value) ? densityAt(formula_, domain_, x) : value;
    }
}

} // namespace mfg::characteristics

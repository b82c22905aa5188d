#include "core/solve/characteristics/hermite.h"

#include "core/solve/vector_kernel.h"

#include <algorithm>

namespace mfg::characteristics {
namespace {

struct Knots {
    const double* places;
    const double* values;
    const double* slopes;
    Eigen::Index count;
};

MFG_VECTOR_KERNEL void fillCubics(Knots knots, const double* __restrict points, Eigen::Index count,
                                  double* __restrict result) {
    Eigen::Index done = 0;
    for (; done < count && points[done] < knots.places[0]; ++done)
        result[done] = knots.values[0];
    for (Eigen::Index i = 0; i + 1 < knots.count && done < count; ++i) {
        Eigen::Index end = done;
        while (end + 8 <= count && points[end + 7] < knots.places[i + 1])
            end += 8;
        while (end < count && points[end] < knots.places[i + 1])
            ++end;
        if (end == done)
            continue;
        const double start = knots.places[i];
        const double value = knots.values[i];
        const double slope = knots.slopes[i];
        const double inverse = 1 / (knots.places[i + 1] - start);
        const double chord = (knots.values[i + 1] - value) * inverse;
        const double square = (3 * chord - 2 * slope - knots.slopes[i + 1]) * inverse;
        const double cube = (slope + knots.slopes[i + 1] - 2 * chord) * inverse * inverse;
        for (; done < end; ++done) {
            const double offset = points[done] - start;
            result[done] = value + offset * (slope + offset * (square + offset * cube));
        }
    }
    std::fill(result + done, result + count, knots.values[knots.count - 1]);
}

} // namespace

Series slopesByIndex(const Series& values) {
    const Eigen::Index inner = values.size() - 4;
    Series slopes(values.size());
    slopes.segment(2, inner) = (8 * (values.segment(3, inner) - values.segment(1, inner)) -
                                (values.tail(inner) - values.head(inner))) /
                               12;
    const Eigen::Matrix<double, 2, 5> nearEnd{{-25, 48, -36, 16, -3}, {-3, -10, 18, -6, 1}};
    slopes.head<2>() = nearEnd * values.head<5>().matrix() / 12;
    slopes.tail<2>() = -(nearEnd * values.tail<5>().reverse().matrix()).reverse() / 12;
    return slopes;
}

Series risingSlopesByIndex(const Series& values) {
    Series slopes = slopesByIndex(values);
    for (Eigen::Index i = 0; i + 1 < values.size(); ++i) {
        const double rise = std::max(values[i + 1] - values[i], 1e-300);
        for (const Eigen::Index end : {i, i + 1})
            slopes[end] = std::clamp(slopes[end], 0.3 * rise, 3 * rise);
    }
    return slopes;
}

void interpolateHermite(const Series& knots, const Series& values, const Series& slopes,
                        const Eigen::Ref<const Series>& points, Eigen::Ref<Series> result) {
    vectorised<fillCubics>()({knots.data(), values.data(), slopes.data(), knots.size()}, points.data(),
                             points.size(), result.data());
}

} // namespace mfg::characteristics

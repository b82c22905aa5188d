#include "core/analysis/accuracy/blur.h"

namespace mfg {
namespace {

constexpr int reachInDeviations = 6;

double normalDensity(double distance, double deviation) {
    return std::exp(-std::pow(distance / deviation, 2) / 2) * std::numbers::inv_sqrtpi /
           (std::numbers::sqrt2 * deviation);
}

} // namespace

Series blurPoints(const Series& positions, const Series& masses, double blur, const Series& where) {
    // Pooled in narrow bins, the masses cost the same however many they are. Sharing each among three bins
    // adds a known variance, which the kernel leaves out.
    constexpr int binsPerDeviation = 4;
    const double width = blur / binsPerDeviation;
    const double origin = positions[0] - width;
    Series bins = Series::Zero(std::lround((positions[positions.size() - 1] - origin) / width) + 2);
    for (Eigen::Index i = 0; i < positions.size(); ++i) {
        const double place = (positions[i] - origin) / width;
        const Eigen::Index bin = std::clamp<Eigen::Index>(std::lround(place), 1, bins.size() - 2);
        const double off = place - static_cast<double>(bin);
        bins.segment<3>(bin - 1) += masses[i] * Eigen::Array3d(std::pow(0.5 - off, 2) / 2, 0.75 - off * off,
                                                               std::pow(0.5 + off, 2) / 2);
    }
    const double deviation = std::sqrt(blur * blur - width * width / 4);
    const auto binNear = [&](double x) {
        return static_cast<int>(std::clamp((x - origin) / width, 0.0, static_cast<double>(bins.size())));
    };
    return where.unaryExpr([&](double x) {
        double sum = 0;
        for (int bin = binNear(x - reachInDeviations * blur),
                 end = binNear(x + (reachInDeviations + 1) * blur);
             bin < end; ++bin)
            sum += bins[bin] * normalDensity(x - origin - bin * width, deviation);
        return sum;
    });
}

Series blurFunction(const std::function<double(double)>& function, double blur, const Series& where) {
    if (blur == 0)
        return where.unaryExpr(function);
    const Series offsets =
        Series::LinSpaced(4 * reachInDeviations + 1, -reachInDeviations, reachInDeviations);
    const Series weights = (-offsets.square() / 2).exp();
    return where.unaryExpr([&](double x) {
        return ((x + blur * offsets).unaryExpr(function) * weights).sum();
    }) / weights.sum();
}

} // namespace mfg

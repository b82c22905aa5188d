#pragma once

#include "core/market/grid.h"

#include <functional>
#include <numbers>

// Convolutions with the normal density whose standard deviation is `blur`, at the places `where`.
namespace mfg {

/// Of masses at rising positions, which span at most a few thousand times the blur.
Series blurPoints(const Series& positions, const Series& masses, double blur, const Series& where);

/// Of a function. The blur may be zero.
Series blurFunction(const std::function<double(double)>& function, double blur, const Series& where);

} // namespace mfg

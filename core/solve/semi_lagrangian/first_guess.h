#pragma once

#include "core/market/market.h"

namespace mfg {

/// The price at which agents who kept the mean initial holdings would trade exactly what is offered. Adding a
/// linear cost moves it just as it moves the equilibrium, so the level of prices costs no iterations.
Series firstGuess(const Market& market);

/// For each group, the worth of leftovers at which its marginal value would on average be the price.
Series guessLeftoverWorths(const Market& market, const Series& price);

/// At the guess's mean, or above it if the guess is itself nearly flat and would leave nothing to find.
Series flatPrice(const Market& market, const Series& guess);

/// How far the price must move for everyone together to trade one more unit.
double slopeOfDemand(const Model& model);

} // namespace mfg

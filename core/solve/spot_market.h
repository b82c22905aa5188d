#pragma once

#include "core/market/model.h"

#include <functional>

namespace mfg {

/// The market at one instant, by itself, with the response taken from its formula. Each thread needs its own.
class SpotMarket {
public:
    explicit SpotMarket(const Model& model);

    /// The price nearest to `start` at which `demand`, net of the fixed supply, meets all else that is
    /// offered. Nothing if none does.
    std::optional<double> priceFor(double time, const std::function<double(double)>& demand, double start);

    /// The response at a price: a range if it jumps there.
    Interval responseAt(double time, double price);

    /// The same with the authority.
    Interval offeredAt(double time, double price);

private:
    double response(double time, double price);

    const Model& model_;
    std::optional<Evaluator> response_;
};

} // namespace mfg

#include "core/market/frictions.h"

#include "core/market/quadrature.h"

namespace mfg {

Frictions::Frictions(const Scenario& scenario, int group) {
    const Formula efficiency({Key::Efficiency, group}, scenario);
    efficiency_ = efficiency.constant();
    if (efficiency_ <= 0 || efficiency_ > 1)
        throw efficiency.error(
            "It must be above 0 and at most 1. It is a share: 0.9 loses a tenth each way.");
    if (efficiency_ < 1e-6)
        throw efficiency.error("It is too small to compute with: it must be at least 1e-6.");
    for (const auto& [key, limit] :
         {std::pair{Key::MaxBuy, &TradeConstraints::maxBuy}, {Key::MaxSell, &TradeConstraints::maxSell}})
        if (!trimmed(*scenario.formula({key, group})).empty())
            formulas_.emplace_back(limit, Formula({key, group}, scenario));
    if (const Formula usage({Key::Usage, group}, scenario); !usage.isZero())
        formulas_.emplace_back(&TradeConstraints::usage, usage);
}

std::vector<Formula> Frictions::formulas() const {
    std::vector<Formula> all;
    for (const auto& entry : formulas_)
        all.push_back(entry.second);
    return all;
}

std::vector<TradeConstraints> Frictions::onSpans(const std::vector<Interval>& spans, bool centred) const {
    std::vector<TradeConstraints> all(spans.size(), {.efficiency = efficiency_});
    for (const auto& entry : formulas_) {
        Evaluator formula(entry.second);
        const auto at = [&](double t) {
            const double value = formula(t);
            if (entry.first == &TradeConstraints::usage)
                return value;
            if (value < -1e-14) // Rounding may leave a formula such as sin(pi*t) a hair below zero.
                throw entry.second.error("A limit cannot be negative, but it is " + roughly(value) +
                                         " at t = " + roughly(t) + '.');
            return std::max(value, 0.0);
        };
        const Series values = valuesOnSpans(at, spans, centred);
        for (Eigen::Index n = 0; TradeConstraints & constraints : all)
            constraints.*entry.first = values[n++];
    }
    return all;
}

} // namespace mfg

#include "core/market/frictions.h"

#include "core/market/quadrature.h"

namespace mfg {

double limitAt(Evaluator& limit, double time) {
    const double value = limit(time);
    if (value < -1e-14) // Rounding may leave a formula such as sin(pi*t) a hair below zero.
        throw limit.formula().error("A limit cannot be negative, but it is " + roughly(value) +
                                    " at t = " + roughly(time) + '.');
    return std::max(value, 0.0);
}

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
    for (const auto& [key, term] : {std::pair{Key::Usage, &TradeConstraints::usage},
                                    {Key::BuyTax, &TradeConstraints::buyTax},
                                    {Key::SellTax, &TradeConstraints::sellTax}})
        if (const Formula formula({key, group}, scenario); !formula.isZero())
            formulas_.emplace_back(term, formula);
    const Formula decay({Key::Decay, group}, scenario);
    decay_ = decay.constant();
    if (!Interval{-20, 1e6}.contains(decay_ * Formula(Key::Horizon, scenario).constant()))
        throw decay.error("Times the horizon it must lie between -20 and 1e6. It is a rate: 0.05 loses 5% in "
                          "a unit of time.");
}

std::vector<Formula> Frictions::formulas() const {
    std::vector<Formula> all;
    for (const auto& entry : formulas_)
        all.push_back(entry.second);
    return all;
}

std::vector<TradeConstraints> Frictions::onSpans(const std::vector<Interval>& spans, bool centred) const {
    std::vector<TradeConstraints> all(spans.size(), {.efficiency = efficiency_, .decay = decay_});
    for (const auto& entry : formulas_) {
        Evaluator formula(entry.second);
        const auto at = [&](double t) {
            const bool isLimit =
                entry.first == &TradeConstraints::maxBuy || entry.first == &TradeConstraints::maxSell;
            return isLimit ? limitAt(formula, t) : formula(t);
        };
        const Series values = valuesOnSpans(at, spans, centred);
        for (Eigen::Index n = 0; TradeConstraints & constraints : all)
            constraints.*entry.first = values[n++];
    }
    return all;
}

} // namespace mfg

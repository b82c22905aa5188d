#include "core/analysis/economics/margins.h"

namespace mfg {

Margins::Margins(const Market& market, const Fields& fields, int row, double price)
    : group_(market.group(fields.group)), fields_(fields), row_(row), price_(price),
      terms_(group_.frictions.at(row)), hair_(1e-5 * group_.typicalRate) {}

double Margins::marginalValueOfRate(double rate) const {
    return (price_ + group_.impact.slope(rate)) * (rate > 0 ? 1 / terms_.efficiency : terms_.efficiency);
}

TradeConstraints Margins::constraintsAt(int node) const {
    TradeConstraints terms = terms_;
    const double rate = fields_.control(row_, node);
    if (node == 0)
        terms.maxSell = std::min(terms.maxSell, std::max({0.0, -terms_.rateFor(0), -rate}));
    if (node == fields_.control.cols() - 1)
        terms.maxBuy = std::min(terms.maxBuy, std::max({0.0, terms_.rateFor(0), rate}));
    return terms;
}

bool Margins::isAtALimit(int node) const {
    const double rate = fields_.control(row_, node);
    return std::min(terms_.maxBuy - rate, rate + terms_.maxSell) < hair_;
}

double Margins::marginalValueAt(int node) const {
    const auto value = fields_.value.row(row_);
    const int left = std::max(node - 1, 0);
    const int right = std::min(node + 1, static_cast<int>(value.size()) - 1);
    double marginalValue = (value[left] - value[right]) / ((right - left) * group_.grid.dx());
    const double rate = fields_.control(row_, node);
    const TradeConstraints terms = constraintsAt(node);
    const double aside =
        std::abs(rate) < hair_ ? 2 * hair_ : 0; // Across the kink that a fee or losses put at rest.
    if (rate < terms.maxBuy - hair_)
        marginalValue = std::min(marginalValue, marginalValueOfRate(rate + aside));
    if (rate > hair_ - terms.maxSell)
        marginalValue = std::max(marginalValue, marginalValueOfRate(rate - aside));
    return marginalValue;
}

} // namespace mfg

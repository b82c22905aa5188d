#include "core/analysis/economics/margins.h"

namespace mfg {

Margins::Margins(const Market& market, const Fields& fields, int row, double price)
    : group_(market.group(fields.group)), fields_(fields), row_(row), price_(price),
      constraints_(group_.constraintsAt(row)), hair_(group_.negligibleRate()) {}

TradeConstraints Margins::constraintsAt(int node) const {
    TradeConstraints constraints = constraints_.at(group_.grid.x(node - fields_.padding.left));
    const double rate = fields_.control(row_, node);
    if (node == 0)
        constraints.maxSell = std::min(constraints.maxSell, std::max({0.0, -constraints.rateFor(0), -rate}));
    if (node == fields_.control.cols() - 1)
        constraints.maxBuy = std::min(constraints.maxBuy, std::max({0.0, constraints.rateFor(0), rate}));
    return constraints;
}

bool Margins::isAtALimit(int node) const {
    const double rate = fields_.control(row_, node);
    return std::min(constraints_.maxBuy - rate, rate + constraints_.maxSell) < hair_;
}

double Margins::marginalValueAt(int node) const {
    const auto value = fields_.value.row(row_);
    const int left = std::max(node - 1, 0);
    const int right = std::min(node + 1, static_cast<int>(value.size()) - 1);
    double marginalValue = (value[left] - value[right]) / ((right - left) * group_.grid.dx());
    const double rate = fields_.control(row_, node);
    const TradeConstraints constraints = constraintsAt(node);
    const double aside =
        std::abs(rate) < hair_ ? 2 * hair_ : 0; // Across the kink that a fee or losses put at rest.
    if (rate < constraints.maxBuy - hair_)
        marginalValue =
            std::min(marginalValue, group_.tradeCostAt(row_).marginalValueAt(rate + aside, price_));
    if (rate > hair_ - constraints.maxSell)
        marginalValue =
            std::max(marginalValue, group_.tradeCostAt(row_).marginalValueAt(rate - aside, price_));
    return marginalValue;
}

} // namespace mfg

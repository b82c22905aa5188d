#include "core/analysis/economics/cross.h"

#include "core/analysis/economics/margins.h"
#include "core/solve/spot_market.h"

#include <algorithm>

namespace mfg {
namespace {

struct NetSeller {
    PartyId party;
    OfferCurve curve;
    double sellTax = 0;
    double buyTax = 0;
};

/// What a group would sell, if each of its agents kept its marginal value.
OfferCurve offerOfGroup(const Market& market, const FieldSet& fields, const Group& group, int row,
                        double price, Interval prices) {
    // With no impact, demand jumps at the market's price, so that has a point on either side too.
    constexpr int even = 81;
    const double hair = 1e-4 * prices.width();
    Schedule schedule{Series::Zero(even + 3), Series(even + 3)};
    schedule.price << Series::LinSpaced(even, prices.min, prices.max), price - hair, price, price + hair;
    std::sort(schedule.price.begin(), schedule.price.end());
    const Fields& own = *fields[group.index];
    const Margins margins(market, own, row, price);
    const auto density = own.density.row(row);
    const auto nodes = static_cast<int>(density.size());
    const int pooled = group.grid.spaceSteps / 500 + 1;
    for (int first = 0, count = 1; first < nodes; first += count) {
        count = first == 0 || first == nodes - 1 ? 1 : std::min(pooled, nodes - 1 - first);
        Eigen::Index heaviest = 0;
        if (density.segment(first, count).maxCoeff(&heaviest) * group.grid.dx() < 1e-9)
            continue;
        const int node = first + static_cast<int>(heaviest);
        const double mass = density.segment(first, count).sum();
        const double actual =
            (density.segment(first, count) * own.control.row(row).segment(first, count)).sum() / mass;
        const double marginalValue = margins.marginalValueAt(node);
        const TradeCost cost{group.impact, margins.constraintsAt(node)};
        schedule.quantity +=
            group.size * mass * group.grid.dx() * schedule.price.unaryExpr([&](double other) {
                const double rate = cost.bestRate(other, marginalValue);
                return other < price   ? std::max(rate, actual)
                       : other > price ? std::min(rate, actual)
                                       : actual;
            });
    }
    std::vector<OfferCurve::Point> knots;
    for (Eigen::Index n = 0; n < schedule.price.size(); ++n)
        knots.push_back({schedule.price[n], knots.empty()
                                                ? -schedule.quantity[n]
                                                : std::max(-schedule.quantity[n], knots.back().quantity)});
    return OfferCurve(std::move(knots));
}

std::vector<NetSeller> sellersAt(const Market& market, const FieldSet& fields, int row, double price,
                                 Interval prices) {
    const Instant instant = market.shownInstants().at(static_cast<std::size_t>(row));
    std::vector<NetSeller> sellers{
        {{PartyKind::FixedSupply}, OfferCurve({{0, market.supply.total[row]}})},
        {{PartyKind::Response}, market.outside.responseAt(instant.time, Scrutiny::Close)}};
    for (const Party& party : market.outside.parties) {
        const PartyOffer offer = PartyCurves(party).at(instant);
        sellers.push_back({party.id, offer.curve, offer.tax + party.carbonCharge, offer.tax});
    }
    for (const Group& group : market.groups)
        if (group.size > 0)
            sellers.push_back({{PartyKind::Group, group.index},
                               offerOfGroup(market, fields, group, row, price, prices),
                               group.constraintsAt(row).sellTax,
                               group.constraintsAt(row).buyTax});
    return sellers;
}

/// Those at which some curve bends or passes zero, rising.
std::vector<double> cornersOf(const std::vector<NetSeller>& sellers, Interval prices) {
    std::vector<double> corners{prices.min, prices.max};
    for (const NetSeller& seller : sellers) {
        std::ranges::transform(seller.curve.knots(), std::back_inserter(corners), &OfferCurve::Point::price);
        corners.push_back(seller.curve.pricesAt(0).min);
    }
    std::erase_if(corners, [&](double price) { return !prices.contains(price); });
    std::ranges::sort(corners);
    corners.erase(std::unique(corners.begin(), corners.end()), corners.end());
    return corners;
}

/// The supply, or with `sign` = −1 the demand.
MarketSide sideOf(const std::vector<NetSeller>& sellers, const std::vector<double>& corners, double sign) {
    // Each corner has two points, since a curve may jump there.
    const Eigen::Index count = 2 * std::ssize(corners);
    Field parts(count, std::ssize(sellers));
    Series prices(count);
    for (Eigen::Index point = 0; point < count; point += 2) {
        prices.segment<2>(point).setConstant(corners[static_cast<std::size_t>(point / 2)]);
        for (Eigen::Index n = 0; const NetSeller& seller : sellers) {
            const Interval sold = seller.curve.quantitiesAt(prices[point]);
            parts.col(n++).segment<2>(point) = (sign * Eigen::Array2d(sold.min, sold.max)).max(0);
        }
    }
    MarketSide side{{parts.rowwise().sum(), prices}, {}};
    const double nothing = 1e3 * tolerance::rounding * side.whole.quantity.minCoeff();
    const auto marginAfter = [&](Eigen::Index point) {
        Eigen::Index most = 0;
        return (parts.row(point + 1) - parts.row(point)).abs().maxCoeff(&most) > nothing ? std::optional(most)
                                                                                         : std::nullopt;
    };
    const auto staysPut = [&](Eigen::Index point) {
        return prices[point + 1] == prices[point] && !marginAfter(point);
    };
    for (Eigen::Index first = 0, last = 0; first + 1 < count; first = last) {
        const std::optional<Eigen::Index> margin = marginAfter(first);
        for (last = first + 1; margin && last + 1 < count && (staysPut(last) || marginAfter(last) == margin);)
            ++last;
        if (const NetSeller* seller = margin ? &sellers[static_cast<std::size_t>(*margin)] : nullptr)
            side.stretches.push_back({seller->party,
                                      {side.whole.quantity.segment(first, last - first + 1),
                                       prices.segment(first, last - first + 1)},
                                      sign > 0 ? seller->sellTax : seller->buyTax});
    }
    return side;
}

} // namespace

Cross crossAt(const Market& market, const FieldSet& fields, int row, double price, Interval prices) {
    const std::vector<NetSeller> sellers = sellersAt(market, fields, row, price, prices);
    const std::vector<double> corners = cornersOf(sellers, prices);
    return {sideOf(sellers, corners, 1), sideOf(sellers, corners, -1)};
}

} // namespace mfg

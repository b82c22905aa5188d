#include "core/analysis/economics/sales.h"

#include "core/solve/spot_market.h"

#include <stdexcept>

namespace mfg {

Sales::Sales(const Market& market, const Trades& trades) : response(Series::Zero(trades.price.size())) {
    const OutsideSupply& outside = market.outside;
    const Series zeros = response;
    for (const Party& party : outside.parties)
        parties.push_back({party.id, zeros, zeros});
    Series unnamed = zeros;
    SpotMarket spot(market);
    const std::vector<Instant> instants =
        outside.responds() ? market.shownInstants() : std::vector<Instant>();
    for (Eigen::Index row = 0; const Instant instant : instants) {
        const double price = trades.price[row];
        response[row] =
            responseWithin(outside.band, price, spot.responseAt(instant, price), trades.outside[row]);
        const Series sales = spot.salesAt(instant, price, response[row]);
        for (std::size_t n = 0; n < outside.parties.size(); ++n) {
            parties[n].sold[row] = sales[static_cast<Eigen::Index>(n)];
            parties[n].tax[row] = spot.offersAt(instant)[n].tax;
        }
        unnamed[row++] = sales[sales.size() - 1];
    }
    intervention = trades.outside - response;

    if (market.scenario.hasFixedSupply())
        parties.insert(parties.begin(), {{PartyKind::FixedSupply}, market.supply.total, zeros});
    if (outside.response)
        parties.push_back({{PartyKind::Response}, unnamed, zeros});
    if (outside.hasBand())
        parties.push_back({{PartyKind::Authority}, intervention, zeros});
    for (int index = 0; market.scenario.hasCrowd() && index < market.groupCount(); ++index) {
        const Group& group = market.group(index);
        const Series& rates = trades.demandOf(index);
        parties.push_back({{PartyKind::Group, index},
                           -group.size * rates,
                           Series::NullaryExpr(rates.size(), [&](Eigen::Index row) {
                               const TradeConstraints& terms = group.constraintsAt(static_cast<int>(row));
                               return rates[row] > 0 ? terms.buyTax : terms.sellTax;
                           })});
    }
}

const Series& Sales::of(PartyId party) const {
    const auto found = std::ranges::find(parties, party, &Of::party);
    if (found == parties.end())
        throw std::out_of_range("The market has no such party.");
    return found->sold;
}

Series Sales::gross(double sign) const {
    Series sum = Series::Zero(response.size());
    for (const Of& each : parties)
        sum += (sign * each.sold).max(0);
    return sum;
}

Series Sales::meanTax(double sign) const {
    const auto first = std::ranges::find(parties, sign > 0 ? PartyKind::Producer : PartyKind::Consumer,
                                         [](const Of& each) { return each.party.kind; });
    const Series traded = gross(sign);
    Series paid = Series::Zero(response.size());
    for (const Of& each : parties)
        paid += (sign * each.sold).max(0) * each.tax;
    return (traded > tolerance::atRest * traded.maxCoeff())
        .select(paid / traded, first == parties.end() ? Series(Series::Zero(paid.size())) : first->tax);
}

} // namespace mfg

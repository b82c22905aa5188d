#include "core/analysis/economics/welfare.h"

#include "core/analysis/economics/sales.h"

namespace mfg {
namespace {

/// What follows from the quantities that are traded. All but the emissions are discounted.
struct Tallies {
    double treasury = 0;
    double emissions = 0;
    double harmful = 0; ///< The emissions again.
    double soldAtCap = 0;
    double boughtAtFloor = 0;
};

Tallies talliesOf(const SchemeSolution& solution) {
    const Market& market = solution.market();
    const StepTree& steps = *market.steps;
    const Series weights = market.timeline.dt() * steps.weights(market.centred);
    Tallies sum;
    for (int k = 0; k < steps.size(); ++k) {
        for (const Group& group : market.groups) {
            if (group.largestTax == 0)
                continue;
            const RateMix mix = solution.ratesOn(group.index, k);
            const TradeConstraints& terms = group.constraintsOn(k);
            sum.treasury += weights[k] * group.size *
                            (terms.buyTax * mix.purchases + terms.sellTax * (mix.purchases - mix.mean));
        }
        if (!market.outside)
            continue;
        const double price = solution.trades.price[k];
        const double outside = solution.trades.outside[k];
        const double response = responseWithin(market.outside.band, price,
                                               market.offers.responseOn(k).quantitiesAt(price), outside);
        (outside > response ? sum.soldAtCap : sum.boughtAtFloor) += weights[k] * std::abs(outside - response);
        const Series sales = market.offers.salesOn(k, price, response).abs();
        for (std::size_t n = 0; const Party& party : market.outside.parties) {
            const double quantity = sales[static_cast<Eigen::Index>(n)];
            sum.treasury += weights[k] * quantity * (market.offers.partsOn(k)[n++].tax + party.carbonCharge);
            sum.harmful += weights[k] * quantity * party.emissions;
            sum.emissions += steps[k].chance * steps.dtOf(k) * quantity * party.emissions;
        }
    }
    // The trades are those with an added impact, so they are extrapolated as the price was.
    if (const std::optional<Tallies> coarser =
            solution.coarser ? std::optional(talliesOf(*solution.coarser)) : std::nullopt)
        for (const auto part : {&Tallies::treasury, &Tallies::emissions, &Tallies::harmful,
                                &Tallies::soldAtCap, &Tallies::boughtAtFloor})
            sum.*part += sum.*part - (*coarser).*part;
    return sum;
}

void addPublicGains(Welfare& welfare, const SchemeSolution& solution) {
    const Market& market = solution.market();
    const OutsideSupply& outside = market.outside;
    const Tallies tallies = talliesOf(solution);
    welfare.treasury = tallies.treasury;
    welfare.emissions = tallies.emissions;
    welfare.damage = 0 - outside.carbonDamage * tallies.harmful;
    const double nothing = tolerance::atRest * market.volume * market.timeline.horizon;
    if (outside.capCost && std::isfinite(outside.band.max))
        welfare.authority += (outside.band.max - *outside.capCost) * tallies.soldAtCap;
    else if (tallies.soldAtCap > nothing)
        welfare.unsettledBy = Key::CapCost;
    if (outside.floorWorth && std::isfinite(outside.band.min))
        welfare.authority += (*outside.floorWorth - outside.band.min) * tallies.boughtAtFloor;
    else if (tallies.boughtAtFloor > nothing && outside.band.min != 0)
        welfare.unsettledBy = Key::FloorWorth; // At a floor of 0 the goods are spilled.
}

/// The area between a party's curve and the price or, for a load that must be met, minus what it pays.
double surplusOf(const PartyOffer& offer, double price, bool isFixedLoad) {
    return isFixedLoad ? (price + offer.tax) * offer.curve.range().min : offer.curve.surplusAt(price);
}

void addGainsOfTheResponse(Welfare& welfare, const Market& market, const Series& price,
                           const Series& weights) {
    const std::vector<Party>& parties = market.outside.parties;
    for (std::size_t n = 0; n <= parties.size(); ++n) {
        const bool named = n < parties.size();
        const bool isFixedLoad = named && !parties[n].allTerms().front().marginal;
        double gain = named ? 0 - parties[n].fixedCost : 0;
        for (int k = 0; market.outside.responds() && k < weights.size(); ++k)
            gain += weights[k] * surplusOf(market.offers.partsOn(k)[n], price[k], isFixedLoad);
        welfare.response += gain;
        if (named)
            (parties[n].sign() > 0 ? welfare.producers : welfare.consumers)
                .push_back({market.scenario.nameOf(parties[n].id), gain});
    }
}

double sumOf(const std::vector<Welfare::Gain>& gains) {
    double sum = 0;
    for (const Welfare::Gain& each : gains)
        sum += each.gain;
    return sum;
}

} // namespace

double Welfare::gainOf(PartyId party) const {
    const auto index = static_cast<std::size_t>(party.index);
    switch (party.kind) {
    case PartyKind::Group: return groups.at(index).gain;
    case PartyKind::Producer: return producers.at(index).gain;
    case PartyKind::Consumer: return consumers.at(index).gain;
    case PartyKind::FixedSupply: return fixedSupply;
    case PartyKind::Response: return response - sumOf(producers) - sumOf(consumers);
    case PartyKind::Authority: return authority;
    case PartyKind::Treasury: return treasury;
    case PartyKind::Damage: break;
    }
    return damage;
}

double Welfare::total() const {
    return sumOf(groups) + fixedSupply + response + authority + treasury + damage;
}

std::vector<PartyId> stakeholdersOf(const Scenario& scenario) {
    std::vector<PartyId> all = scenario.parties();
    const bool taxed =
        scenario.carbonPrice != "0" ||
        std::ranges::any_of(all, [&](PartyId party) { return scenario.party(party).tax != "0"; }) ||
        std::ranges::any_of(scenario.groups, [](const GroupSpec& group) {
            return group.buyTax != "0" || group.sellTax != "0";
        });
    for (int group = 0; scenario.hasCrowd() && group < scenario.groupCount(); ++group)
        all.push_back({PartyKind::Group, group});
    for (const auto& [kind, isThere] :
         {std::pair{PartyKind::FixedSupply, scenario.hasFixedSupply()},
          {PartyKind::Response, scenario.response != "0"},
          {PartyKind::Authority, !scenario.priceCap.empty() || !scenario.priceFloor.empty()},
          {PartyKind::Treasury, taxed},
          {PartyKind::Damage, scenario.carbonDamage != "0"}})
        if (isThere)
            all.push_back({kind});
    return all;
}

bool isLoad(const Market& market) {
    return market.supply.atStarts.sum() < -0.5 * market.supply.atStarts.abs().sum();
}

std::optional<std::string> whyNoWelfare(const Market& market) {
    if (market.postedPrice)
        return "A posted price leaves goods unsold or unbought, so the gains do not add up.";
    if (market.risk)
        return "Gains are expectations, and one path of a random supply does not give them.";
    return std::nullopt;
}

Series weightsOfInstants(Series weights, const Timeline& timeline) {
    if (weights.size() > 1) {
        weights[0] -= timeline.dt() / 2;
        weights.tail<2>() += timeline.dt() * Eigen::Array2d(-0.5, 1);
    }
    return weights;
}

std::optional<Welfare> welfareOf(const Solution& solution) {
    const Market& market = solution.log.solvedOn();
    if (whyNoWelfare(market) || !solution.summary.converged())
        return std::nullopt;
    const Trades& answer = solution.log.onSteps();
    Series weights = market.timeline.dt() * market.steps->weights(market.centred);
    if (solution.log.last().snapshot)
        weights = weightsOfInstants(weights, market.timeline);
    Welfare welfare{.groups = {}, .fixedSupply = (weights * answer.price * market.supplyOnSteps).sum()};
    welfare.supplyIsLoad = isLoad(market);
    for (int index = 0; market.scenario.hasCrowd() && index < market.groupCount(); ++index) {
        const Group& group = market.group(index);
        welfare.groups.push_back(
            {market.scenario.group(index).label(),
             -group.size * solution.summary.groups[static_cast<std::size_t>(index)].cost - group.fixedCost});
    }
    addGainsOfTheResponse(welfare, market, answer.price, weights);
    if (const std::shared_ptr<const SchemeSolution>& scheme = solution.log.last().scheme)
        addPublicGains(welfare, *scheme);
    return welfare;
}

} // namespace mfg

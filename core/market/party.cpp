#include "core/market/party.h"

#include "core/formula/text.h"
#include "core/formula/tokens.h"
#include "core/market/frictions.h"
#include "core/market/quadrature.h"
#include "core/scenario/limits.h"

#include <algorithm>

namespace mfg {
namespace {

constexpr double noLimit = std::numeric_limits<double>::infinity();

bool callsNews(const PartySpec& party, const NewsSpec& news) {
    return !news.name.empty() &&
           std::ranges::any_of(std::array{party.curve, party.limit, party.tax},
                               [&](const std::string& formula) {
                                   return std::ranges::count(namesIn(formula), news.name) > 0;
                               });
}

Party::Terms termsOf(const Scenario& scenario, PartyId id, const std::vector<int>& outcomes) {
    const PartyKeys keys = PartyKeys::of(id.kind);
    const auto formulaOf = [&](Key key) { return Formula({key, id.index}, scenario, outcomes); };
    const auto ifGiven = [&](Key key) {
        return trimmed(*scenario.formula({key, id.index})).empty() ? std::nullopt
                                                                   : std::optional(formulaOf(key));
    };
    Party::Terms terms{id.kind == PartyKind::Producer ? formulaOf(keys.curve) : ifGiven(keys.curve),
                       ifGiven(keys.limit), formulaOf(keys.tax)};
    if (!terms.marginal && !terms.limit)
        throw InputError(
            Key::Worth, R"("")",
            "A consumer needs a worth, a load or both, such as worth = \"100 - 50*q\" or load = 1.", {},
            scenario.ownerOf({Key::Worth, id.index}));
    return terms;
}

} // namespace

Party::Party(const Scenario& scenario, PartyId which, const News& news) : id(which) {
    if (id.kind == PartyKind::Producer) {
        emissions = Formula({Key::Emissions, id.index}, scenario).constant();
        carbonCharge = emissions * Formula(Key::CarbonPrice, scenario).constant();
        fixedCost = Formula({Key::FixedCost, id.index}, scenario).constant();
    }
    std::vector<std::size_t> called;
    for (std::size_t fork = 0; fork < news.forks.size(); ++fork)
        if (callsNews(scenario.party(id), scenario.news[static_cast<std::size_t>(news.forks[fork].index)]))
            called.push_back(fork);

    const std::vector<int> noneKnown(scenario.news.size(), -1);
    terms_.push_back(termsOf(scenario, id, noneKnown));
    std::map<std::vector<int>, std::size_t> byOutcomes{{noneKnown, 0}};
    for (int path = 0; !called.empty() && path < news.pathCount(); ++path) {
        std::vector<int> outcomes = noneKnown;
        for (std::size_t fork = 0; fork < news.forks.size(); ++fork) {
            if (std::ranges::count(called, fork) > 0)
                outcomes[static_cast<std::size_t>(news.forks[fork].index)] = news.outcomeOn(path, fork).index;
            const auto [entry, isNew] = byOutcomes.try_emplace(outcomes, terms_.size());
            if (isNew)
                terms_.push_back(termsOf(scenario, id, outcomes));
            termsByHistory_[{static_cast<int>(fork) + 1, path}] = entry->second;
        }
    }
}

void Party::setScales(double volume, double price) {
    largestQuantity_ = largestResponse * volume;
    Interval own{limits::magnitude, 0};
    if (const std::optional<Formula>& formula = terms_.front().marginal)
        for (Evaluator marginal(*formula); const double share : {0.01, 0.3, 1.0})
            if (const double value = std::abs(marginal.unchecked(share * volume)); value < limits::magnitude)
                own = {std::min(own.min, value), std::max(own.max, value)};
    // A curve that soars is followed at the market's price, and one that is dear throughout at its own.
    priceScale_ = own.max > 0 && price > 0 ? std::max(std::clamp(own.max, price / 100, price), own.min / 100)
                  : own.max + price > 0    ? own.max + price
                                           : 1;
    for (Terms& terms : terms_) {
        try {
            if (terms.marginal && !terms.marginal->dependsOnTime()) {
                Evaluator marginal(*terms.marginal);
                terms.traced =
                    traceMarginal(marginal, sign(), 0, largestQuantity_, priceScale_, Scrutiny::Close);
            }
        } catch (const InputError&) {
            // It need hold only up to the limit, so it is traced again for each.
        }
    }
}

std::size_t Party::termsAt(Instant instant) const {
    const auto found = termsByHistory_.find({instant.known, instant.path});
    return found == termsByHistory_.end() ? 0 : found->second;
}

bool Party::variesInTime() const {
    const Terms& terms = terms_.front();
    return dependsOnNews() || (terms.marginal && terms.marginal->dependsOnTime()) ||
           (terms.limit && !terms.limit->isConstant()) || !terms.tax.isConstant();
}

PartyCurves::Evaluators& PartyCurves::evaluatorsAt(Instant instant) {
    const std::size_t index = party_.termsAt(instant);
    if (const auto found = evaluators_.find(index); found != evaluators_.end())
        return found->second;
    const Party::Terms& terms = party_.allTerms()[index];
    return evaluators_
        .emplace(index, Evaluators{terms, std::optional<Evaluator>(terms.marginal),
                                   std::optional<Evaluator>(terms.limit), Evaluator(terms.tax)})
        .first->second;
}

// A consumer buys until −ϖ = −worth + tax, which is a producer's rule with every sign changed.
PartyOffer PartyCurves::offerOf(Evaluators& formulas, double time, double limit, double tax,
                                Scrutiny scrutiny) const {
    if (!formulas.marginal || limit == 0)
        return {OfferCurve({{0, 0 - limit}}), tax};
    const double reach = std::min(limit, party_.largestQuantity());
    const double charge = tax + party_.carbonCharge;
    const OfferCurve curve = formulas.terms.traced ? formulas.terms.traced->limitedTo(reach, charge)
                                                   : traceMarginal(*formulas.marginal, party_.sign(), time,
                                                                   reach, party_.priceScale(), scrutiny)
                                                         .limitedTo(reach, charge);
    if (party_.sign() < 0)
        return {curve.mirrored(), tax};
    if (!formulas.limit && curve.knots().front().price == curve.knots().back().price)
        throw formulas.marginal->formula().error(
            "Without a capacity the cost must rise with q, or the producer would sell without end. Give it a "
            "capacity, or add a term such as + q.");
    return {curve, tax};
}

PartyOffer PartyCurves::at(Instant instant) {
    Evaluators& formulas = evaluatorsAt(instant);
    return offerOf(formulas, instant.time, formulas.limit ? limitAt(*formulas.limit, instant.time) : noLimit,
                   formulas.tax(instant.time), Scrutiny::Quick);
}

std::vector<PartyOffer> PartyCurves::onSpans(Instant history, const std::vector<Interval>& spans,
                                             bool centred) {
    Evaluators& formulas = evaluatorsAt(history);
    const Series most = formulas.limit
                            ? valuesOnSpans([&](double t) { return limitAt(*formulas.limit, t); }, spans,
                                            centred && !formulas.limit->formula().isConstant())
                            : Series::Constant(std::ssize(spans), noLimit);
    const Series taxes = valuesOnSpans(formulas.tax, spans, centred && !formulas.tax.formula().isConstant());
    std::vector<PartyOffer> offers;
    offers.reserve(spans.size());
    for (Eigen::Index n = 0; const Interval span : spans) {
        offers.push_back(offerOf(formulas, centred ? span.centre() : span.min, most[n], taxes[n],
                                 scrutinyOf(offers.size(), spans.size())));
        ++n;
    }
    return offers;
}

OfferCurve PartyCurves::roughlyAt(Instant instant) {
    Evaluators& formulas = evaluatorsAt(instant);
    const double limit = formulas.limit ? limitAt(*formulas.limit, instant.time) : noLimit;
    std::vector<OfferCurve::Point> knots;
    for (int power = -62;
         formulas.marginal && power <= 62 && (knots.empty() || knots.back().quantity < limit); power += 2) {
        const double quantity = std::min(power == -62 ? 0 : std::ldexp(1, power), limit);
        const double price = party_.sign() * formulas.marginal->unchecked(quantity, instant.time);
        if (std::abs(price) < limits::magnitude && (knots.empty() || price >= knots.back().price))
            knots.push_back({price, quantity});
    }
    if (knots.empty())
        knots.push_back({0, formulas.marginal ? 0 : limit});
    const OfferCurve curve(std::move(knots));
    return party_.sign() > 0 ? curve : curve.mirrored();
}

} // namespace mfg

#pragma once

#include "core/market/curve_tracer.h"
#include "core/market/news.h"
#include "core/market/step_tree.h"

#include <map>

namespace mfg {

/// A producer or a consumer, checked. It trades where its marginal cost or worth, with its taxes, meets the
/// price.
class Party {
public:
    /// Its formulas, once some of the news have come.
    struct Terms {
        std::optional<Formula> marginal; ///< Nothing for a consumer who takes its load at any price.
        std::optional<Formula> limit;
        Formula tax;
        std::optional<OfferCurve> traced =
            {}; ///< The marginal times the sign, if one tracing serves all times.
    };

    /// Throws InputError.
    Party(const Scenario& scenario, PartyId which, const News& news);

    /// Fits the tracing of its curves to a market with this flow and, unless it is zero, this price.
    void setScales(double volume, double price);

    /// One for each way in which the news that it calls can stand.
    const std::vector<Terms>& allTerms() const { return terms_; }
    std::size_t termsAt(Instant instant) const;
    bool dependsOnNews() const { return terms_.size() > 1; }
    bool variesInTime() const;
    /// 1 for a producer, and −1 for a consumer.
    double sign() const { return id.kind == PartyKind::Producer ? 1 : -1; }
    double priceScale() const { return priceScale_; }
    /// No party counts as trading more.
    double largestQuantity() const { return largestQuantity_; }

    PartyId id;
    double emissions = 0;    ///< For each unit.
    double carbonCharge = 0; ///< What those cost it.
    double fixedCost = 0;

private:
    std::vector<Terms> terms_;
    std::map<std::pair<int, int>, std::size_t> termsByHistory_; ///< By the news known and the path.
    double priceScale_ = 1;
    double largestQuantity_ = 0;
};

/// What a party offers at one time or over one step. A consumer's quantities are negative.
struct PartyOffer {
    OfferCurve curve; ///< Against the market's price, so with all its taxes.
    double tax = 0;   ///< On each unit, without the carbon price.
};

/// Works out one party's offers. Each thread needs its own. Its calls throw InputError.
class PartyCurves {
public:
    /// The party must outlive it.
    explicit PartyCurves(const Party& party) : party_(party) {}

    PartyOffer at(Instant instant);
    /// In some spans of one history, with the means of the limit and the tax if `centred`, and otherwise
    /// their first values.
    std::vector<PartyOffer> onSpans(Instant history, const std::vector<Interval>& spans, bool centred);
    /// From a few points over every order of magnitude, for a market whose scales are not yet known.
    OfferCurve roughlyAt(Instant instant);

private:
    struct Evaluators {
        const Party::Terms& terms;
        std::optional<Evaluator> marginal;
        std::optional<Evaluator> limit;
        Evaluator tax;
    };

    Evaluators& evaluatorsAt(Instant instant);
    PartyOffer offerOf(Evaluators& formulas, double time, double limit, double tax, Scrutiny scrutiny) const;

    const Party& party_;
    std::map<std::size_t, Evaluators> evaluators_;
};

} // namespace mfg

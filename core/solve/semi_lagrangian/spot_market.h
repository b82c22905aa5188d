#pragma once

#include "core/market/market.h"
#include "core/scenario/limits.h"

namespace mfg {

/// The trades of one moment.
struct Quote {
    double price = 0;
    Eigen::Array<double, limits::groups, 1> rates =
        decltype(rates)::Zero(); ///< Of each group's average agent.
    double gap = 0;              ///< Demand less all that is offered.
    double outside = 0;
    decltype(rates) free =
        decltype(rates)::Ones(); ///< The share of each group that answers a change in price.
};

/// A row, with the fixed supply that some history has there.
struct Instant {
    int row;
    double supply;
};

/// The market at the start of one step, by itself. Each thread needs its own.
class SpotMarket {
public:
    explicit SpotMarket(const Market& market);

    /// Those who rest or are at a limit may be far from changing their minds, or on the point of it.
    enum class Stuck { Firmly, Barely };

    /// The price at which the gap is the known quote's, if the worth of holdings stays as it was when agents
    /// made those trades, on the terms `before`.
    Quote cleared(Instant now, const Quote& known, const std::vector<TradeConstraints>& before,
                  Stuck stuck = Stuck::Firmly);

    /// The same trades at a given price.
    Quote answered(Instant now, double price, const Quote& known,
                   const std::vector<TradeConstraints>& before);

    /// The price at which `demand` meets all that is offered, nearest to `start`. Nothing if none does.
    std::optional<double> priceFor(Instant now, const std::function<double(double)>& demand, double start);

    /// The response at a price, from its formula: a range if it jumps there.
    Interval responseAt(int row, double price);

    /// The same with the authority.
    Interval offeredAt(int row, double price);

    std::vector<TradeConstraints> constraintsAt(int row) const;

private:
    double response(int row, double price);
    double demandOf(const Quote& quote) const;
    Quote moved(int row, double price, const Quote& known, const std::vector<TradeConstraints>& before,
                Stuck stuck) const;
    Quote withOutside(Instant now, Quote quote, double gap);

    const Market& market_;
    std::optional<Evaluator> response_;
};

} // namespace mfg

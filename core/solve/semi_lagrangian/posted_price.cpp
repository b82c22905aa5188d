#include "core/solve/semi_lagrangian/posted_price.h"

#include "core/solve/response/open_boundary.h"
#include "core/solve/semi_lagrangian/row_quotes.h"
#include "core/solve/semi_lagrangian/rows.h"
#include "core/solve/semi_lagrangian/scheme_buyers.h"

namespace mfg {
namespace {

struct Answer {
    Reply reply;
    std::vector<Padding> paddings;
    bool pathsEscape = false;
};

/// Widens the history's lattices until they hold the agents, or cannot grow.
Answer answerWithRoom(IterationLog& log, const Series& price, const std::stop_token& stop) {
    const Market& market = *log.market;
    for (;;) {
        SchemeBuyers buyers(market, log.lattices, stop);
        Answer answer{buyers.replyTo(price, Buyers::Detail::Shift), buyers.paddings()};
        bool widened = false;
        for (const Group& group : market.groups) {
            auto& costs = log.lattices[static_cast<std::size_t>(group.index)];
            Sides escapes = buyers.response(group.index).escapes();
            if (group.isOpen() && !escapes.any())
                escapes = scoutBeyond(group, costs->padding, price, stop);
            answer.pathsEscape = answer.pathsEscape || escapes.any();
            if (auto wider = escapes.any() ? widenedCosts(group, costs->padding, escapes, stop) : nullptr) {
                costs = std::move(wider);
                widened = true;
            }
        }
        if (!widened)
            return answer;
    }
}

Series nextPriceOnRows(const IterationLog& log, const Series& shift) {
    const Market& market = *log.market;
    const Iteration& answer = log.last();
    if (!market.plain)
        return correctedPrice(market, {answer.price, answer.demand, answer.trades});
    if (const QuadraticImpact* quadratic = market.agents().impact.quadratic())
        return answer.price + quadratic->curvature * (answer.demand - market.supply.total);
    return answer.price + (market.agents().centred ? rowMapBetween(market, market).blend(shift) : shift);
}

} // namespace

SearchResult answerPostedPrice(IterationLog& log, const SolveOptions& options) {
    const Market& market = *log.market;
    const Series& price = market.postedOnSteps;
    const Answer answer = answerWithRoom(log, price, options.stop);
    const Series& demand = answer.reply.demand;
    const Trades trades =
        market.plain ? Trades{}
                     : Trades{answer.reply.groups,
                              market.outside.offeredAt(*market.steps, price, demand - market.supply.onSteps)};
    IterationLog working = log;
    record(working, {price, demand, answer.paddings, price, demand, 0, {{0, 1}}, {}, trades, trades}, {});
    if (market.agents().centred || !market.plain)
        showOnRows(log, working);
    else
        log = working;
    if (options.onIteration)
        options.onIteration(log);
    return {{.reason = StopReason::Posted,
             .pathsEscape = answer.pathsEscape,
             .nextPrice = nextPriceOnRows(log, answer.reply.shift)},
            accumulateHoldings(market.agents().grid, market.agents().initialMass,
                               market.steps->expectedOnRows(demand))};
}

} // namespace mfg

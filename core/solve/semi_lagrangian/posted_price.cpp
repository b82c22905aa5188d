#include "core/solve/semi_lagrangian/posted_price.h"

#include "core/solve/clearing/paper_update.h"
#include "core/solve/response/open_boundary.h"
#include "core/solve/semi_lagrangian/rows.h"
#include "core/solve/semi_lagrangian/scheme_buyers.h"

namespace mfg {

SearchResult answerPostedPrice(History& history, const SolveOptions& options) {
    const Market& market = *history.market;
    const Series& price = market.postedOnSteps;
    Iteration pass;
    Sides escapes;
    for (auto lattice = market.agents().lattice; lattice;) {
        history.lattice = lattice;
        SchemeBuyers buyers(market, lattice, options.stop);
        pass = PaperUpdate(clearingGoalOf(market), Pace(1)).iterate(buyers, price, false);
        pass.padding = lattice->padding;
        escapes = buyers.response().escapes();
        if (market.agents().isOpen() && !escapes.any())
            escapes = scoutBeyond(market.agents(), pass.padding, price, options.stop);
        lattice =
            escapes.any() ? widenLattice(market.agents(), pass.padding, escapes, options.stop) : nullptr;
    }
    SearchResult result{{.reason = StopReason::Posted, .pathsEscape = escapes.any(), .nextPrice = pass.price},
                        accumulateHoldings(market.agents().grid, market.agents().initialMass, pass.demand)};
    pass.price = price;
    if (!market.agents().centred) {
        record(history, std::move(pass), options);
        return result;
    }
    History working = history;
    record(working, std::move(pass), {});
    showOnRows(history, working);
    const QuadraticImpact* quadratic = market.agents().impact.quadratic();
    Series& next = result.summary.nextPrice;
    next = *market.postedPrice +
           (quadratic ? Series(quadratic->curvature * (history.last().demand - market.supply.total))
                      : rowMapBetween(market, market).blend(next - price));
    if (options.onIteration)
        options.onIteration(history);
    return result;
}

} // namespace mfg

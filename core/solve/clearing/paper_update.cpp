#include "core/solve/clearing/paper_update.h"

namespace mfg {

Iteration PaperUpdate::iterate(Buyers& buyers, const Series& trial, bool /*restart*/) {
    Reply reply = buyers.replyTo(trial, Buyers::Detail::Shift);
    largestShift_ = maxNorm(reply.shift);
    if (!cleared())
        reply.shift *= pace_.shareOf(trial, reply.shift);
    price_ = trial + reply.shift;
    costAtNewPrice_ = reply.cost + goal_.dt * (reply.shift * reply.demand).sum();
    const int index = iterations_++;
    return {trial, reply.demand, {}, price_, reply.demand, index, {{index, 1}}};
}

double PaperUpdate::exploitability(Buyers& buyers) const {
    return std::max(0.0, costAtNewPrice_ - buyers.replyTo(price_, Buyers::Detail::Stiffness).cost);
}

} // namespace mfg

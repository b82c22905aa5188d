#include "core/solve/clearing/paper_update.h"

namespace mfg {

Proposal PaperUpdate::iterate(Buyers& buyers, const Series& trial, bool /*restart*/) {
    Reply reply = buyers.replyTo(trial, Buyers::Detail::Shift);
    largestShift_ = maxNorm(reply.shift);
    if (!cleared())
        reply.shift *= pace_.shareOf(trial, reply.shift);
    price_ = trial + reply.shift;
    costAtNewPrice_ = reply.cost + goal_.dt * (reply.shift * reply.demand).sum();
    return {price_, reply.demand, Series::Zero(price_.size()), reply.pass, {{reply.pass, 1}}};
}

double PaperUpdate::exploitability(Buyers& buyers) const {
    return std::max(0.0, costAtNewPrice_ - buyers.replyTo(price_, Buyers::Detail::Stiffness).cost);
}

} // namespace mfg

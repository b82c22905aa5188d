#include "core/analysis/economics/price_split.h"

#include "core/market/cancellation.h"

namespace mfg {

PriceSplit splitPrice(const Market& market, const Fields& fields, const Series& price,
                      const std::stop_token& stop) {
    Series impact = Series::Zero(price.size());
    for (int k = 0; k < price.size(); ++k) {
        throwIfStopped(stop);
        for (int i = 0; i < fields.density.cols(); ++i)
            if (fields.density(k, i) > 0)
                impact[k] -= market.agents().impact.slope(fields.control(k, i)) * fields.density(k, i) *
                             market.agents().grid.dx();
    }
    // On nodes and walls u has corners. Optimal trading, l′(a) + price + u_x = 0, says which slope holds
    // there.
    return {impact, price - impact};
}

} // namespace mfg

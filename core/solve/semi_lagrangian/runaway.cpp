#include "core/solve/semi_lagrangian/runaway.h"

namespace mfg {

void checkPriceIsBelow(const IterationLog& log, double bound) {
    const Market& market = *log.market;
    const Series& price = log.last().price;
    Eigen::Index worst = 0;
    if (price.abs().maxCoeff(&worst) <= bound)
        return;
    const StepTree& steps = *market.steps;
    auto first = static_cast<int>(worst);
    int last = first;
    while (steps[first].parent >= 0 && price[steps[first].parent] / price[worst] > 0.3)
        first = steps[first].parent;
    while (last + 1 < price.size() && steps[last + 1].parent == last && price[last + 1] / price[worst] > 0.3)
        ++last;
    const std::string when = "from t = " + roughly(steps.timeAt(steps[first].place), 3) +
                             " to t = " + roughly(steps.timeAt(steps[last].place + steps[last].length), 3) +
                             market.historyAt(static_cast<int>(worst));
    if (price[worst] < 0)
        throw cannotClear(market.scenario, Excess::Glut,
                          when + " the price falls without end, because limits or full storage keep agents "
                                 "from taking the glut",
                          "Add storage, raise max_buy");
    throw cannotClear(market.scenario, Excess::Shortage,
                      when + " the price rises without end, because limits or empty storage keep agents from "
                             "covering the shortage",
                      "Add storage or producers, raise max_sell");
}

} // namespace mfg

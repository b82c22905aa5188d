#include "core/scenario/units.h"

#include "core/formula/text.h"

namespace mfg {
namespace {

/// "hours" gives "hour", but "ms" stays.
std::string singular(std::string unit) {
    if (unit.size() > 3 && unit.ends_with('s') && !unit.ends_with("ss"))
        unit.pop_back();
    return unit;
}

std::string per(const std::string& above, const std::string& below) {
    return above.empty() || below.empty() ? "" : excerpt(above) + '/' + excerpt(singular(below));
}

/// Power is priced by the megawatt hour, so k€/GWh is shown as €/MWh.
std::string priceSymbol(const std::string& money, const std::string& quantity) {
    for (const std::string currency : {"€", "$", "£"})
        if ((money == 'k' + currency && quantity == "GWh") || (money == 'M' + currency && quantity == "TWh"))
            return currency + "/MWh";
    return per(money, quantity);
}

} // namespace

std::string Units::symbolOf(Dimension dimension) const {
    switch (dimension) {
    case Dimension::Time: return excerpt(time);
    case Dimension::PerTime: return per("1", time);
    case Dimension::Quantity: return excerpt(quantity);
    case Dimension::Flow: return flow.empty() ? per(quantity, time) : excerpt(flow);
    case Dimension::Price: return priceSymbol(money, quantity);
    case Dimension::Money: return excerpt(money);
    case Dimension::MoneyPerTime: return per(money, time);
    case Dimension::Density: return per("1", quantity);
    case Dimension::Share:
    case Dimension::None: break;
    }
    return "";
}

std::string Units::describe(Dimension dimension) const {
    if (std::string symbol = symbolOf(dimension); !symbol.empty())
        return symbol;
    const std::string goods = good.empty() ? "the good" : excerpt(good);
    switch (dimension) {
    case Dimension::Time: return "units of time";
    case Dimension::PerTime: return "1 per unit of time";
    case Dimension::Quantity: return "units of " + goods;
    case Dimension::Flow: return "units of " + goods + " per unit of time";
    case Dimension::Price: return "money per unit of " + goods;
    case Dimension::Money: return "money";
    case Dimension::MoneyPerTime: return "money per unit of time";
    case Dimension::Density: return "share of the agents per unit of " + goods;
    case Dimension::Share: return "share of the price's size";
    case Dimension::None: break;
    }
    return "";
}

} // namespace mfg

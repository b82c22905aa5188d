#pragma once

#include "core/analysis/economics/welfare.h"
#include "ui/plots/chart.h"

namespace mfg::ui {

// The names and colours of those who take part in a market.

QString capitalised(const std::string& name);

/// `supplyIsLoad` is as isLoad() says.
QString nameOfParty(PartyId party, const Scenario& scenario, bool supplyIsLoad = false);

Ink inkOf(PartyId party, const Scenario& scenario);

/// One for each party that the scenario has, and last the total.
std::vector<Bar> gainsOf(const Welfare& welfare, const Scenario& scenario);

} // namespace mfg::ui

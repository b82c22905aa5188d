#pragma once

#include "core/analysis/economics/welfare.h"
#include "ui/plots/chart.h"

// The names and colours of those who take part in a market besides its groups.
namespace mfg::ui {

QString fixedSupplyName(const Scenario& scenario, bool isLoad);
QString responseName(const Scenario& scenario);
QString authorityName();

/// One for each party that the scenario has, and last the total.
std::vector<Bar> gainsOf(const Welfare& welfare, const Scenario& scenario);

} // namespace mfg::ui

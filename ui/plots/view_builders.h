#pragma once

#include "ui/plots/picture.h"

// One function for each view. buildChart() adds the title and the badge.
namespace mfg::ui {

Chart priceChart(const Picture& picture);
Chart marketChart(const Picture& picture);
Chart splitChart(const Picture& picture);
Chart priceAgainstSupplyChart(const Picture& picture);
Chart convergenceChart(const Picture& picture);

Chart crossChart(const Picture& picture);
Chart tradesChart(const Picture& picture);
Chart gainsChart(const Picture& picture);
Chart measureChart(const Picture& picture);

Chart densityChart(const Picture& picture);
Chart valueChart(const Picture& picture);
Chart rateChart(const Picture& picture);
Chart densityProfileChart(const Picture& picture);
Chart valueProfileChart(const Picture& picture);
Chart rateProfileChart(const Picture& picture);
Chart priceByIterationChart(const Picture& picture);
Chart responseChart(const Picture& picture);

Chart errorByStepChart(const Picture& picture);
Chart errorByTimeChart(const Picture& picture);

Chart agentHistogramChart(const Picture& picture);
Chart agentDemandChart(const Picture& picture);
Chart agentMissChart(const Picture& picture);
Chart priceFanChart(const Picture& picture);
Chart supplyFanChart(const Picture& picture);

} // namespace mfg::ui

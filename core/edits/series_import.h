#pragma once

#include "core/market/market.h"
#include "core/scenario/calendar_time.h"

namespace mfg {

/// A series from a table. It owns no samples.
struct Measurements {
    Polyline line;
    std::string name = {};
    std::string unit = {};
    bool inHours = false;
    std::optional<CalendarTime> start = {}; ///< At the time 0.
};

enum class SeriesRole { Supply, Load, ObservedPrice, Named };
inline bool setsTheHorizon(SeriesRole role) {
    return role == SeriesRole::Supply || role == SeriesRole::Load;
}

enum class ImportTarget { FreshMarket, PresentMarket };

struct ImportPlan {
    Interval range; ///< The stretch, in the measurements' time. Its start becomes t = 0.
    SeriesRole role = SeriesRole::Supply;
    ImportTarget target = ImportTarget::FreshMarket;
    // For the present market, whose supply becomes ±scale·(value − mean).
    bool centre = true;
    std::optional<double> scale = {}; ///< Nothing: one that is feasible, even when doubled.
    // For a named series, which joins the present market.
    SeriesForm form = SeriesForm::Lines;

    std::optional<PartyId> limitOf =
        {}; ///< Whose capacity or load it becomes. An index past the last makes a new party.
};

struct Imported {
    Scenario scenario;
    double scale = 1;
    std::vector<std::string> notes = {}; ///< What was done to the series.
    std::string seriesName = {};         ///< If it became a named series.
};

/// All of the series or, if that has more samples than solve briskly, its first whole days or samples.
Interval usualStretchOf(const Measurements& data);

/// A name for formulas, from a column's heading: "Wind onshore [MW]" gives wind.
std::string seriesNameFor(const std::string& heading, const Scenario& scenario);

/// The time in observed prices, or in a named series, that is the scenario's t = 0: by the calendar if both
/// have one, and otherwise 0.
double startOfMarketIn(const Measurements& prices, const Scenario& scenario);

/// The scenario with the series in its role. A supply or a load sets the horizon and enough time steps.
/// `market` is that of `present`, on any grid. Throws InputError.
Imported applySeries(const Measurements& data, const ImportPlan& plan, const Scenario& present,
                     const Market& market);

} // namespace mfg

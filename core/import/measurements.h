#pragma once

#include "core/edits/series_import.h"
#include "core/import/table_import.h"

namespace mfg {

/// It refers to the series' samples.
inline Measurements measurementsOf(const TimeSeries& series) {
    Measurements data{{series.times, series.values}, series.plan.column, series.unit, series.dated};
    if (series.startTime.isValid())
        data.start =
            CalendarTime{series.startTime.msecsSinceStartOfDay() / 3.6e6, series.startDate.isValid()}.after(
                series.startDate.isValid()
                    ? 24.0 * static_cast<double>(QDate(1970, 1, 1).daysTo(series.startDate))
                    : 0);
    return data;
}

} // namespace mfg

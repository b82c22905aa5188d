#include "ui/plots/calendar_axis.h"

#include "ui/style/controls.h"

#include <QDate>
#include <QLocale>

namespace mfg::ui {
namespace {

constexpr double hoursInAMonth = 730.5;

qint64 minuteOf(CalendarTime start, double time) {
    return std::llround(60 * (start.hours + time));
}

qint64 dayOf(CalendarTime start, double time) {
    return static_cast<qint64>(std::floor(static_cast<double>(minuteOf(start, time)) / 1440));
}

QDate dateOf(CalendarTime start, double time) {
    return QDate(1970, 1, 1).addDays(dayOf(start, time));
}

QString dayText(CalendarTime start, double time, const char* format) {
    return start.hasDate ? QLocale::c().toString(dateOf(start, time), format)
                         : QObject::tr("Day %1").arg(dayOf(start, time) + 1);
}

QString clockText(CalendarTime start, double time) {
    return QTime(0, 0)
        .addSecs(60 * static_cast<int>(minuteOf(start, time) - 1440 * dayOf(start, time)))
        .toString("hh:mm");
}

QList<double> firstsOfMonths(CalendarTime start, Interval range, double wanted) {
    const int months = wanted < 1.5 ? 1
                       : wanted < 4 ? 3
                       : wanted < 9 ? 6
                                    : 12 * static_cast<int>(std::ceil(wanted / 12 - 0.3));
    QList<double> ticks;
    for (QDate date(dateOf(start, range.min).year(), 1, 1); date <= dateOf(start, range.max);
         date = date.addMonths(months))
        ticks << 24 * static_cast<double>(QDate(1970, 1, 1).daysTo(date)) - start.hours;
    return ticks;
}

} // namespace

Axis timeAxisIn(const Units& units, Interval range) {
    Axis axis{labelWithUnit(QObject::tr("Time"), "t", Dimension::Time, units), "t", AxisKind::Time, range};
    axis.inHours = units.time == "h" || units.time.starts_with("hour");
    // Clocks have no use for less than minutes or more than millennia.
    if (range.width() > 0.1 && std::abs(range.min) + range.width() < 3e7)
        axis.calendar = CalendarTime::parse(units.start);
    if (const QString unit = QString::fromStdString(units.time); !axis.calendar && unit.size() <= 6)
        axis.shortLabel = unit.isEmpty() ? axis.label : unit;
    if (axis.calendar)
        axis.label = axis.calendar->hasDate
                         ? QObject::tr("From %1").arg(dayText(*axis.calendar, range.min, "d MMM yyyy"))
                         : QObject::tr("Time of day");
    return axis;
}

QList<double> calendarTicks(CalendarTime start, Interval range, int count) {
    const double wanted = range.width() / count;
    if (start.hasDate && wanted > 0.6 * hoursInAMonth)
        return firstsOfMonths(start, range, wanted / hoursInAMonth);
    double step = 168 * std::ceil(wanted / 168 - 0.1);
    for (const double round : {96.0, 48.0, 24.0, 12.0, 6.0, 3.0, 2.0, 1.0, 0.5, 0.25, 1.0 / 12})
        step = round >= 0.9 * wanted ? round : step;
    const double first =
        24 * static_cast<double>(dayOf(start, 0)) - start.hours; // The midnight before the start.
    QList<double> ticks;
    for (auto n = static_cast<qint64>((range.min - first) / step);
         first + static_cast<double>(n) * step <= range.max; ++n)
        ticks << first + static_cast<double>(n) * step;
    return ticks;
}

QString calendarTickLabel(CalendarTime start, double time, Interval range) {
    const bool midnight = minuteOf(start, time) == 1440 * dayOf(start, time);
    if (!midnight || (!start.hasDate && range.width() <= 25))
        return clockText(start, time);
    return dayText(start, time, range.width() > 14 * hoursInAMonth ? "MMM yy" : "d MMM");
}

QString describeInstant(CalendarTime start, double time) {
    return dayText(start, time, "ddd d MMM yyyy") + ", " + clockText(start, time);
}

} // namespace mfg::ui

#include "core/import/tables/calendar.h"

#include "core/import/tables/words.h"

#include <QLocale>

#include <array>
#include <chrono>
#include <unordered_map>
#include <unordered_set>

namespace mfg::tables {
namespace {

struct CalendarNames {
    // Abbreviations that spreadsheets write and locales do not.
    std::unordered_map<std::string, int> months{{"mrz", 3}, {"sept", 9}, {"fév", 2}};
    std::unordered_set<std::string> weekdays{"tues", "thur", "thurs"};

    static std::string plain(QString name) { return lowerWord(name.remove('.').toStdString()); }

    /// Where two languages disagree, the one that came first holds.
    void add(const QLocale& locale) {
        for (const auto format : {QLocale::LongFormat, QLocale::ShortFormat}) {
            for (int month = 1; month <= 12; ++month)
                for (const QString& name :
                     {locale.monthName(month, format), locale.standaloneMonthName(month, format)})
                    if (name.size() > 2 && !hasDigit(name.toStdString()))
                        months.emplace(plain(name), month);
            for (int day = 1; day <= 7; ++day)
                weekdays.insert(plain(locale.dayName(day, format)));
        }
    }
};

const CalendarNames& calendarNames() {
    static const CalendarNames names = [] {
        CalendarNames all;
        for (const QString& language :
             QString("en de de_AT fr es es_MX it nl pt pl cs sk sv da nb fi is et lv lt hu ro sl "
                     "hr sr sr_Latn bg el tr ru uk ca id ms he th ja zh ko")
                 .split(' '))
            all.add(QLocale(language));
        // Spreadsheets cut Russian months to three letters.
        for (int month = 1; month <= 12; ++month)
            all.months.emplace(CalendarNames::plain(QLocale("ru").standaloneMonthName(month).left(3)), month);
        return all;
    }();
    return names;
}

} // namespace

std::optional<double> offsetOfZone(std::string_view name) {
    struct Zone {
        double hours;
        std::string_view names;
    };
    static constexpr std::array<Zone, 17> zones = {{
        {0, " z utc gmt wet "},
        {1, " cet mez bst west "},
        {2, " cest mesz eet "},
        {3, " eest msk "},
        {-3, " adt "},
        {-4, " edt ast "},
        {-5, " est cdt "},
        {-6, " cst mdt "},
        {-7, " mst pdt "},
        {-8, " pst akdt "},
        {-9, " akst "},
        {9.5, " acst "},
        {10.5, " acdt "},
        {10, " aest "},
        {11, " aedt "},
        {12, " nzst "},
        {13, " nzdt "},
    }};
    for (const Zone& zone : zones)
        if (isAmong(name, zone.names))
            return zone.hours * secondsPerHour;
    return std::nullopt;
}

std::optional<int> readMonthName(std::string_view word) {
    if (word.ends_with('.'))
        word.remove_suffix(1);
    const auto found = calendarNames().months.find(lowerWord(word));
    return found == calendarNames().months.end() ? std::nullopt : std::optional(found->second);
}

bool isWeekdayName(std::string_view word) {
    return word.size() > 1 && calendarNames().weekdays.contains(lowerWord(word));
}

std::optional<int> dayNumber(int year, int month, int day) {
    if (year < 1 || year > 9999 || month < 1 || month > 12 || day < 1 || day > 31)
        return std::nullopt;
    const auto date = std::chrono::year(year) / month / day;
    if (!date.ok())
        return std::nullopt;
    return static_cast<int>(std::chrono::sys_days(date).time_since_epoch().count());
}

} // namespace mfg::tables

#include "core/import/tables/periods.h"

#include "core/import/tables/numbers.h"
#include "core/import/tables/totals.h"
#include "core/import/tables/words.h"

#include <QDate>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

namespace mfg::tables {
namespace {

struct FormInfo {
    PeriodForm form;
    std::string_view name;
    double days;
    std::string_view words;
};

constexpr std::array<FormInfo, 12> periodForms = {{
    {PeriodForm::FiscalYear, "fiscal years", 365, " fy fiscal financial gj wj 年度 "},
    {PeriodForm::FullDate, "dates", 1, " "},
    {PeriodForm::Month, "months", 30, " m month monat mois mes mês mese maand месяц 月 월 yyyymm "},
    {PeriodForm::Quarter, "quarters", 91,
     " q t k qtr quarter quartal trim trimestre kv kvartal kwartaal kwartał çeyrek кв квартал 季度 四半期 "
     "분기 "},
    {PeriodForm::Half, "half-years", 182, " h s half hj halbjahr semester semestre "},
    {PeriodForm::Week, "weeks", 7,
     " w wk cw kw week woche kalenderwoche semaine semana settimana uke uge vecka viikko tydzień týden hafta "
     "неделя 週 周 주 yyyyww "},
    {PeriodForm::Year, "years", 365, " x y yr cy cal year jahr г год 年 년 "},
    {PeriodForm::DayOfYear, "days of the year", 1, " doy yday jday julian "},
    {PeriodForm::DayAndMonth, "days and months", 1, " 日 일 "},
    {PeriodForm::MonthAndDay, "months and days", 1, " "},
    {PeriodForm::ShortYearAndMonth, "years and months", 30, " "},
    {PeriodForm::RewrittenMonth, "months", 30, " "},
}};

const FormInfo& infoOfForm(PeriodForm form) {
    return periodForms.at(static_cast<std::size_t>(form));
}

struct Numeral {
    int value = 0;
    std::size_t digits = 0;

    bool isYear() const { return digits == 4 && value >= 1700 && value <= 2200; }
    int asYear() const { return digits == 4 ? value : value + (value < 70 ? 2000 : 1900); }
};

/// A cell taken apart into numbers and the words that say what they count.
struct Label {
    std::vector<Numeral> numbers;
    std::optional<int> month;
    std::optional<PeriodForm> marked;
    std::optional<double> clock;
    bool markerFirst = false;

    bool addWord(std::string_view text) {
        const std::string word = lowerWord(text);
        const std::array<std::string_view, 4> roman{"i", "ii", "iii", "iv"};
        const auto* const form = std::ranges::find_if(
            periodForms, [&](const FormInfo& info) { return isAmong(word, info.words); });
        if (const auto* const numeral = std::ranges::find(roman, word); numeral != roman.end()) {
            numbers.push_back({static_cast<int>(numeral - roman.begin()) + 1, 1});
        } else if (form != periodForms.end()) {
            markerFirst = markerFirst || numbers.empty();
            // In "FY24 Q1" and "2024年3月" the finer word decides.
            marked = marked && infoOfForm(*marked).days < form->days ? *marked : form->form;
        } else if (const auto named = readMonthName(word)) {
            month = named;
        } else {
            return isWeekdayName(word) || isAmong(word, " st nd rd th er e de of º ° 第 年第 – ’ ");
        }
        return true;
    }

    void addDigits(std::string_view digits) {
        // As in 202403.
        for (const std::string_view part :
             {digits.substr(0, 4), digits.substr(std::min<std::size_t>(4, digits.size()))})
            if (!part.empty()) {
                numbers.push_back({0, part.size()});
                std::from_chars(part.data(), part.data() + part.size(), numbers.back().value);
            }
    }
};

std::optional<Label> labelOf(std::string_view cell) {
    if (cell.size() > 40 || cell.starts_with('-'))
        return std::nullopt;
    Label label;
    if (const std::size_t colon = cell.find(':'); colon != std::string_view::npos) {
        const std::size_t space = cell.rfind(' ', colon);
        const auto time = space == std::string_view::npos ? std::nullopt : readStamp(cell.substr(space + 1));
        if (!time || time->hasDate)
            return std::nullopt;
        label.clock = time->clock;
        cell = cell.substr(0, space);
    }
    const auto isMark = [](char c) {
        return std::string_view(" -/._'[]()").find(c) != std::string_view::npos;
    };
    for (std::size_t at = 0, end = 0; at < cell.size(); at = std::max(end, at + 1)) {
        // A comma follows a weekday; between numbers it is a separator.
        if (isMark(cell[at]) || (cell[at] == ',' && label.numbers.empty()))
            continue;
        for (end = at + 1; end < cell.size() && !isMark(cell[end]) && cell[end] != ',' &&
                           isDigit(cell[end]) == isDigit(cell[at]);)
            ++end;
        if (isDigit(cell[at]))
            label.addDigits(cell.substr(at, end - at));
        else if (!label.addWord(cell.substr(at, end - at)))
            return std::nullopt;
    }
    return label;
}

std::optional<Stamp> yearIn(const Label& label, PeriodForm form) {
    const std::vector<Numeral>& numbers = label.numbers;
    if (numbers.empty() || numbers.size() > 2 || label.month || label.marked.value_or(form) != form)
        return std::nullopt;
    const int year = numbers[0].asYear();
    const bool fiscal = form == PeriodForm::FiscalYear;
    const bool isYear = numbers[0].isYear() || (fiscal && label.marked && numbers[0].digits == 2);
    // "2022/23" for a fiscal year, "2010 [YR2010]" for a plain one.
    const bool fits = numbers.size() == 1 ? label.marked.has_value()
                                          : numbers[1].digits % 2 == 0 &&
                                                numbers[1].asYear() % 100 == (year + (fiscal ? 1 : 0)) % 100;
    return isYear && fits ? periodOfYear(year, 1, PeriodForm::Month) : std::nullopt;
}

std::optional<Stamp> dayIn(const Label& label, PeriodForm form) {
    const std::vector<Numeral>& numbers = label.numbers;
    if (numbers.size() != (label.month ? 1U : 2U) || numbers.front().digits > 2 ||
        numbers.back().digits > 2 ||
        label.marked.value_or(PeriodForm::DayAndMonth) != PeriodForm::DayAndMonth)
        return std::nullopt;
    const bool dayFirst = form == PeriodForm::DayAndMonth && !label.marked;
    Stamp stamp{.hasDate = true, .yearless = true, .year = 2000, .clock = label.clock};
    stamp.day = (dayFirst ? numbers.front() : numbers.back()).value;
    stamp.month = label.month.value_or((dayFirst ? numbers.back() : numbers.front()).value);
    return dayNumber(stamp.year, stamp.month, stamp.day) ? std::optional(stamp) : std::nullopt;
}

std::optional<Stamp> partOfYearIn(const Label& label, PeriodForm form) {
    const std::vector<Numeral>& numbers = label.numbers;
    if (label.month) {
        const bool fits = form == PeriodForm::Month && numbers.size() == 1 &&
                          (numbers[0].isYear() || numbers[0].digits == 2);
        return fits ? periodOfYear(numbers[0].asYear(), *label.month, form) : std::nullopt;
    }
    if (numbers.size() != 2 || label.marked.value_or(form) != form)
        return std::nullopt;
    const bool yearFirst =
        numbers[0].digits == 4 || form == PeriodForm::ShortYearAndMonth ||
        (numbers[1].digits < 4 && label.marked && !label.markerFirst && numbers[0].digits == 2) ||
        (numbers[0].digits == 2 && numbers[1].digits == 1);
    const Numeral year = numbers[yearFirst ? 0 : 1];
    const Numeral part = numbers[yearFirst ? 1 : 0];
    const bool monthly = form == PeriodForm::Month || form == PeriodForm::ShortYearAndMonth;
    if ((!year.isYear() && !(year.digits == 2 && (label.marked || monthly))) ||
        (part.digits == 3) != (form == PeriodForm::DayOfYear) || part.digits > 3)
        return std::nullopt;
    return periodOfYear(year.asYear(), part.value, monthly ? PeriodForm::Month : form);
}

Label withZeroRestored(Label label) {
    if (!label.numbers.empty() && label.numbers.back().digits == 1)
        label.numbers.back() = {label.numbers.back().value * (label.month ? 1 : 10), 2};
    return label;
}

std::optional<Stamp> periodIn(const Label& label, PeriodForm form) {
    if (form == PeriodForm::RewrittenMonth)
        return periodIn(withZeroRestored(label), PeriodForm::Month);
    if (form == PeriodForm::DayAndMonth || form == PeriodForm::MonthAndDay)
        return dayIn(label, form);
    if (label.clock || form == PeriodForm::FullDate)
        return std::nullopt;
    return form == PeriodForm::FiscalYear || form == PeriodForm::Year ? yearIn(label, form)
                                                                      : partOfYearIn(label, form);
}

/// The share of the steps that are within a tenth of `days`.
double shareOfSteps(const std::vector<double>& steps, double days) {
    const auto near = [&](double step) { return std::abs(step - days) <= 0.11 * std::abs(days); };
    return static_cast<double>(std::ranges::count_if(steps, near)) / static_cast<double>(steps.size());
}

} // namespace

std::string_view nameOf(PeriodForm form) {
    return infoOfForm(form).name;
}

std::optional<Stamp> periodOfYear(int year, int number, PeriodForm form) {
    QDate date(year, 1, 1);
    if (!date.isValid() || number < 0 || number > 366)
        return std::nullopt;

    if (form == PeriodForm::Week) {
        // The first week is the one with 4 January in it.
        date = date.addDays(3);
        date = number <= 53 ? date.addDays(1 - date.dayOfWeek() + 7 * (number - 1)) : QDate();
    } else if (form == PeriodForm::DayOfYear) {
        date = date.addDays(number - 1);
    } else {
        date = QDate(year, 1 + (number - 1) * static_cast<int>(infoOfForm(form).days / 30), 1);
    }
    if (!date.isValid())
        return std::nullopt;
    return Stamp{.hasDate = true, .year = date.year(), .month = date.month(), .day = date.day()};
}

std::optional<Stamp> readPeriod(std::string_view cell, PeriodForm form) {
    if (form == PeriodForm::FullDate)
        return readStamp(cell);
    const auto label = labelOf(cell);
    return label ? periodIn(*label, form) : std::nullopt;
}

bool namesPeriod(std::string_view cell) {
    const auto label = labelOf(cell);
    return label && std::ranges::any_of(periodForms, [&](const FormInfo& info) {
               return periodIn(*label, info.form).has_value();
           });
}

std::optional<int> readOrdinal(std::string_view cell) {
    if (cell.size() > 1 && cell.size() < 4 &&
        std::string_view("ABabXx*").find(cell.back()) != std::string_view::npos && isDigit(cell.front()))
        cell.remove_suffix(1);
    if (const auto count = readCount(cell))
        return count;
    const auto label = labelOf(cell);
    if (!label || label->clock || label->numbers.size() != (label->month ? 0U : 1U))
        return std::nullopt;
    return label->month ? *label->month : label->numbers[0].value;
}

std::optional<PeriodForm> formNamedIn(std::string_view text) {
    for (const FormInfo& info : periodForms)
        if (info.days < 365 && (text.size() > 1 || hasDigit(text)) && hasWordAmong(text, info.words))
            return info.form;
    return std::nullopt;
}

PeriodFit fitPeriods(const std::vector<std::string_view>& cells, std::string_view heading) {
    PeriodFit best;
    double bestScore = 0;
    const auto named = formNamedIn(heading);
    for (const FormInfo& info : periodForms) {
        if (info.form == PeriodForm::RewrittenMonth && best.share == 1 && best.form != PeriodForm::Month)
            continue;
        std::size_t read = 0;
        std::vector<double> steps;
        std::optional<int> previous;
        for (const std::string_view cell : cells) {
            const auto stamp = readPeriod(cell, info.form);
            const bool mayBeTotal = info.form == PeriodForm::Month && cell.size() > 5;
            read +=
                static_cast<std::size_t>(stamp ? stamp->hasDate : mayBeTotal && namesTotal(cell, info.form));
            const auto day = stamp ? dayNumber(stamp->year, stamp->month, stamp->day) : std::nullopt;
            if (day && previous && *day != *previous)
                steps.push_back(*day - *previous);
            previous = day ? day : previous;
        }
        PeriodFit fit{info.form, static_cast<double>(read) /
                                     static_cast<double>(std::max<std::size_t>(cells.size(), 1))};
        double score = 20 * fit.share + (named && nameOf(*named) == info.name ? 1 : 0);
        if (!steps.empty()) {
            std::ranges::sort(steps);
            const double usual = steps[steps.size() / 2];
            fit.evenness = shareOfSteps(steps, usual);
            // "Mar 24, Mar 25" are more likely two days than the March of two years.
            score += fit.evenness + 0.5 * shareOfSteps(steps, std::copysign(info.days, usual));
        }
        if (read > 0 && score > bestScore) {
            best = fit;
            bestScore = score;
        }
    }
    return best;
}

} // namespace mfg::tables

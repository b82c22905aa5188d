#include "core/import/tables/stamps.h"

#include "core/import/tables/words.h"

namespace mfg::tables {
namespace {

/// Reads a cell from left to right. A method that returns false has consumed nothing.
class StampReader {
public:
    explicit StampReader(std::string_view cell) : rest_(cell) {}

    std::optional<Stamp> whole() {
        skip("'[");
        if (date() || (skipWeekday() && date())) {
            const std::string_view afterDate = rest_;
            skip(" ,_:-");
            skipWeekdayInBrackets();
            const bool announced = take("T") || take("t") || take("at ") || take("um ") || take("à ");
            const bool hourAlone = rest_.size() == 2 && (afterDate.size() == 2 || afterDate.starts_with(' '));
            if (!clock(announced || hourAlone || (compact_ && afterDate.size() > 4)))
                rest_ = afterDate;
        } else if (clock(false)) {
            const std::string_view afterClock = rest_;
            skip(" ,");
            if (!date())
                rest_ = afterClock;
        } else {
            return rangeOfHours();
        }
        if (stamp_.clock || rest_.starts_with('Z'))
            zone();
        if (stamp_.yearless && !yearAfterClock())
            return std::nullopt;
        return endsWell() ? std::optional(stamp_) : std::nullopt;
    }

    std::optional<double> zoneAlone() {
        zone();
        return rest_.empty() ? stamp_.offset : std::nullopt;
    }

private:
    struct Digits {
        int value = 0;
        std::size_t count = 0;
    };

    std::string_view rest_;
    Stamp stamp_;
    bool compact_ = false;

    bool take(std::string_view text) {
        const bool found = rest_.starts_with(text);
        if (found)
            rest_.remove_prefix(text.size());
        return found;
    }

    void skip(std::string_view characters) {
        while (!rest_.empty()) {
            if (characters.find(rest_.front()) != std::string_view::npos)
                rest_.remove_prefix(1);
            else if (!take("\xC2\xA0") && !take("\xE2\x80\xAF"))
                return;
        }
    }

    bool atDigit(std::size_t at = 0) const { return at < rest_.size() && isDigit(rest_[at]); }

    Digits digits(std::size_t most) {
        Digits read;
        for (; read.count < most && atDigit(); ++read.count, rest_.remove_prefix(1))
            read.value = 10 * read.value + (rest_.front() - '0');
        return read;
    }

    std::string_view word() {
        std::size_t size = 0;
        // The two-byte letters are those of the Latin, Greek and Cyrillic alphabets.
        while (size < rest_.size() &&
               (isLetter(rest_[size]) || (static_cast<unsigned char>(rest_[size]) >= 0xC3 &&
                                          static_cast<unsigned char>(rest_[size]) <= 0xD7)))
            size += isLetter(rest_[size]) ? 1 : 2;
        const std::string_view letters = rest_.substr(0, size);
        rest_.remove_prefix(letters.size());
        return letters;
    }

    bool skipWeekday() {
        const std::string_view start = rest_;
        const bool found = isWeekdayName(word());
        if (found)
            skip(" ,.");
        else
            rest_ = start;
        return found;
    }

    void skipWeekdayInBrackets() {
        const std::size_t end = rest_.starts_with('(') ? rest_.find(')') : std::string_view::npos;
        if (end != std::string_view::npos && isWeekdayName(rest_.substr(1, end - 1))) {
            rest_.remove_prefix(end + 1);
            skip(" ");
        }
    }

    /// As in "Mon Jan 15 00:00:00 UTC 2024".
    bool yearAfterClock() {
        skip(" ");
        stamp_.yearless = false;
        return stamp_.clock && atDigit(3) && finalYear();
    }

    bool monthName() {
        const auto month = readMonthName(word());
        stamp_.month = month.value_or(0);
        skip(" -/.,");
        return month.has_value();
    }

    void skipOrdinal() {
        for (const std::string_view suffix : {"st", "nd", "rd", "th", "er", " of", " de "})
            take(suffix);
    }

    bool finalYear() {
        take("de ");
        const Digits year = digits(4);
        stamp_.shortYear = year.count == 2;
        stamp_.year = year.value;
        if (stamp_.shortYear)
            stamp_.year += year.value < 70 ? 2000 : 1900;
        if (year.count == 4 && (take(" г") || take(" r.") || rest_ == "." || rest_.starts_with(". ")))
            take(".");
        return year.count == 4 || (stamp_.shortYear && !rest_.starts_with(':'));
    }

    bool dateFromMonth() {
        if (!monthName())
            return false;
        stamp_.day = 1;
        if (atDigit(2) && atDigit(1))
            return finalYear();
        stamp_.day = digits(2).value;
        skipOrdinal();
        skip(" -/.,");
        stamp_.yearless = rest_.find(':') <= 2;
        return stamp_.yearless || finalYear();
    }

    bool dateFromYear(int year) {
        stamp_.year = year;
        compact_ = atDigit();
        if (compact_) {
            stamp_.month = digits(2).value;
            const Digits day = digits(2);
            stamp_.day = day.value;
            return day.count == 2 && year >= 1900 && year <= 2200;
        }
        const bool dashed = take("-");
        if (!dashed && !take("/") && !take(".") && !take("年") && !take("년"))
            return false;
        take(" ");
        if (!atDigit()) {
            const bool named = monthName();
            stamp_.day = rest_.empty() ? 1 : digits(2).value;
            return named;
        }
        stamp_.month = digits(2).value;
        stamp_.day = 1;
        if (rest_.empty())
            return dashed;
        if (!take("-") && !take("/") && !take(".") && !take("月") && !take("월"))
            return false;
        take(" ");
        stamp_.day = digits(2).value;
        if (!take("日") && !take("일") && !atDigit(1))
            take(".");
        return true;
    }

    bool dateFromDay(int day) {
        stamp_.day = day;
        skipOrdinal();
        const char mark = rest_.empty() ? ' ' : rest_.front();
        skip(" -/.");
        if (!atDigit())
            return monthName() && finalYear();
        if (mark == '/' && rest_.size() == 4 && atDigit(2) && atDigit(1)) {
            stamp_.month = day;
            stamp_.day = 1;
            return finalYear();
        }
        stamp_.month = digits(2).value;
        stamp_.orderOpen = true;
        stamp_.dotted = mark == '.';
        if (mark == ' ' || !take({&mark, 1}))
            return false;
        take(" ");
        return finalYear();
    }

    bool date() {
        const StampReader before = *this;
        const Digits lead = digits(4);
        if (lead.count == 0)
            stamp_.hasDate = dateFromMonth();
        else if (lead.count == 4)
            stamp_.hasDate = dateFromYear(lead.value);
        else
            stamp_.hasDate = lead.count < 3 && dateFromDay(lead.value);
        if (!stamp_.hasDate || stamp_.day < 1 || stamp_.day > 31 || stamp_.month < 1 ||
            stamp_.month > (stamp_.orderOpen ? 31 : 12))
            *this = before;
        return stamp_.hasDate;
    }

    /// The hours to add to a twelve-hour clock.
    std::optional<int> halfOfDay() {
        const std::string_view start = rest_;
        skip(" ");
        const char letter = rest_.empty() ? ' ' : lowered(rest_.front());
        if (letter == 'a' || letter == 'p') {
            rest_.remove_prefix(1);
            skip(". ");
            if (take("m") || take("M")) {
                take(".");
                return letter == 'p' ? 12 : 0;
            }
        }
        rest_ = start;
        return std::nullopt;
    }

    double fraction() {
        double sum = 0;
        double place = 1;
        if (take("."))
            while (atDigit())
                sum += digits(1).value * (place /= 10);
        return sum;
    }

    bool clock(bool bareDigits) {
        const std::string_view start = rest_;
        // Without a date, hours may count on past midnight.
        const bool elapsed = !stamp_.hasDate && rest_.find(':') <= 4;
        const Digits hour = digits(elapsed ? 4 : 2);
        const bool dotted = stamp_.hasDate && atDigit(2) && take(".");
        // The hour that the clocks repeat is 2A and then 2B.
        const bool marked = dotted || take(":") || take("h") || take("A:") || take("B:") || take("a:") ||
                            take("b:") || take("時") || take("时") || take("시");
        const Digits minute = digits(2);
        take("分");
        const bool hasSeconds = minute.count > 0 && (marked ? take(dotted ? "." : ":") : atDigit());
        double second = hasSeconds ? digits(2).value : 0;
        second += hasSeconds ? fraction() : 0;
        const auto half = halfOfDay();
        const int hours = half ? hour.value % 12 + *half : hour.value;
        const bool spelled =
            marked || half || bareDigits || (stamp_.hasDate && minute.count == 2 && compact_);
        if (hour.count == 0 || !spelled || (half && hour.value > 12) || (!elapsed && hour.value > 25) ||
            minute.value > 59 || second >= 61) {
            rest_ = start;
            return false;
        }
        take(" Uhr");
        stamp_.clock = hours * secondsPerHour + minute.value * 60 + second;
        return true;
    }

    /// Such as "07 - 08".
    std::optional<Stamp> rangeOfHours() {
        const Digits start = digits(2);
        skip(" -");
        const Digits end = digits(2);
        if (start.count == 0 || end.count == 0 || !rest_.empty() || start.value > 23 ||
            end.value % 24 != (start.value + 1) % 24)
            return std::nullopt;
        stamp_.clock = start.value * secondsPerHour;
        return stamp_;
    }

    /// In "00:00-01:00" and "00:00 - 01:00" the second time ends an interval; it is no offset.
    bool numericOffset(bool afterName) {
        const std::string_view start = rest_;
        const bool behind = take("-") || take("−");
        if ((behind || take("+")) && atDigit()) {
            const Digits hours = digits(2);
            take(":");
            const int minutes = digits(2).value;
            const double size = hours.value * secondsPerHour + minutes * 60;
            const bool ends = rest_.empty() || rest_.find_first_of(" )[/") == 0;
            if (ends && hours.value <= 14 &&
                (afterName || (hours.count == 2 && (stamp_.hasDate || !behind)))) {
                stamp_.offset = behind ? -size : size;
                return true;
            }
        }
        rest_ = start;
        return false;
    }

    void zone() {
        const std::string_view start = rest_;
        skip(" (");
        if (numericOffset(!stamp_.clock))
            return;
        const std::string name = inLowerCase(word());
        stamp_.offset = offsetOfZone(name);
        if (rest_.starts_with('/') && !atDigit(1)) {
            // "CET/CEST" does not say which of the two holds.
            take("/");
            word();
            stamp_.offset.reset();
        } else if (stamp_.offset) {
            numericOffset(true);
        } else if (name.size() < 2 || name.size() > 5 || !name.ends_with('t')) {
            rest_ = start;
        }
        take(")");
    }

    /// Nothing may follow but the end of an interval or a remark such as a zone's name.
    bool endsWell() {
        skip(" *");
        if (rest_.empty() ||
            (stamp_.clock && rest_.find_first_of("([") == 0 && rest_.find_first_of(")]") == rest_.size() - 1))
            return true;
        if (stamp_.clock && rest_.size() == 1 && rest_.find_first_of("ABab") == 0)
            return true;
        if (!take("-") && !take("–") && !take("/") && !take("to ") && !take("bis ") && !take("~"))
            return false;
        return readStamp(stripped(rest_)).has_value();
    }
};

} // namespace

std::optional<Stamp> readStamp(std::string_view cell) {
    return cell.size() < 3 || cell.size() > 100 ? std::nullopt : StampReader(cell).whole();
}

std::optional<double> readZone(std::string_view cell) {
    return StampReader(cell).zoneAlone();
}

} // namespace mfg::tables

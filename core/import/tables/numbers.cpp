#include "core/import/tables/numbers.h"

#include "core/formula/text.h"
#include "core/import/tables/words.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

namespace mfg::tables {
namespace {

bool dropPrefix(std::string_view& text, std::initializer_list<std::string_view> prefixes) {
    for (const std::string_view prefix : prefixes)
        if (text.starts_with(prefix)) {
            text.remove_prefix(prefix.size());
            return true;
        }
    return false;
}

struct PowerUnit {
    std::string_view name;
    int exponent;
    bool energy;
};

constexpr std::array<PowerUnit, 13> powerUnits = {{{"kWh", 3, true},
                                                   {"MWh", 6, true},
                                                   {"GWh", 9, true},
                                                   {"TWh", 12, true},
                                                   {"Wh", 0, true},
                                                   {"kW", 3, false},
                                                   {"MW", 6, false},
                                                   {"GW", 9, false},
                                                   {"TW", 12, false},
                                                   {"W", 0, false},
                                                   {"кВт", 3, false},
                                                   {"МВт", 6, false},
                                                   {"ГВт", 9, false}}};

/// In any letter case, but for the milliwatt.
const PowerUnit* powerUnitNamed(std::string_view name) {
    for (const PowerUnit& unit : powerUnits)
        if (std::ranges::equal(unit.name, name, {}, lowered, lowered) && !name.starts_with("mW"))
            return &unit;
    return nullptr;
}

/// What follows the last digit.
std::string_view suffixOf(std::string_view cell) {
    if (cell.starts_with('(') && cell.ends_with(')'))
        cell.remove_suffix(1);
    return stripped(cell.substr(cell.find_last_of("0123456789") + 1));
}

int exponentOfSuffix(std::string_view suffix) {
    for (const auto& [exponent, words] : {std::pair{3, " k K Tsd Tsd. тыс. "},
                                          {4, " 万 "},
                                          {6, " M mn mln Mio Mio. млн "},
                                          {8, " 億 亿 "},
                                          {9, " B bn Mrd Mrd. млрд "}})
        if (isAmong(suffix, words))
            return exponent;
    return 0;
}

/// Takes off a statistics office's mark: a flag such as "p" for provisional, a star, or a note's number.
std::string_view withoutFootnote(std::string_view cell) {
    if (cell.empty() || isDigit(cell.back()))
        return cell;
    std::size_t start = cell.size();
    if (const std::size_t open = cell.find_last_of("(["); cell.ends_with(')') || cell.ends_with(']')) {
        start = open != std::string_view::npos && cell.size() - open <= 4 ? open : start;
    } else if (const std::size_t space = cell.find_last_not_of("bcdefpruz"); space + 1 < cell.size()) {
        start =
            space != std::string_view::npos && cell[space] == ' ' && cell.size() - space <= 3 ? space : start;
    } else if (const std::string_view mark = suffixOf(cell); isAmong(mark, " * ** *** † ‡ ¹ ² ³ ⁴ ")) {
        start = cell.rfind(mark);
    }
    const std::string_view number = stripped(cell.substr(0, start));
    return !number.empty() && isDigit(number.back()) ? number : cell;
}

/// Takes off signs, currencies and units, and returns whether the number is negative.
bool undress(std::string_view& text) {
    text = withoutFootnote(text);
    bool negative = false;
    if (text.size() > 2 && text.front() == '(' && text.back() == ')') {
        text = text.substr(1, text.size() - 2);
        negative = true;
    }
    dropPrefix(text, {"'", "+"});
    negative = dropPrefix(text, {"-", "−", "–"}) || negative;
    if (dropPrefix(text, {"$", "€", "£"})) {
        text = stripped(text);
        negative = dropPrefix(text, {"-", "−"}) || negative;
    }
    if (text.empty() || isDigit(text.back()))
        return negative;
    if (const std::string_view suffix = suffixOf(text);
        isAmong(suffix, " % € $ £ ") || powerUnitNamed(suffix) || exponentOfSuffix(suffix) != 0)
        text = stripped(text.substr(0, text.rfind(suffix)));
    if (!negative && text.ends_with('-')) {
        text.remove_suffix(1);
        negative = true;
    }
    return negative;
}

std::optional<double> readMarked(std::string_view text, char decimal) {
    std::array<char, 96> plain{};
    if (text.empty() || text.size() > plain.size())
        return std::nullopt;
    const bool negative = !(isDigit(text.front()) && isDigit(text.back())) && undress(text);
    std::size_t size = 0;
    std::size_t run = 0;
    bool grouped = false;
    while (!text.empty() && text.front() != decimal) {
        if (isDigit(text.front())) {
            plain[size++] = text.front();
            text.remove_prefix(1);
            ++run;
        } else if (dropPrefix(text, {",", ".", " ", "'", "’", "\xC2\xA0", "\xE2\x80\xAF", "\xE2\x80\x89"})) {
            // Indian grouping has pairs between the first group and the last.
            if (run > 3 || run < (grouped ? 2U : 1U) || plain[0] == '0' ||
                (grouped && decimal == ',' && run != 3))
                return std::nullopt;
            grouped = true;
            run = 0;
        } else {
            break;
        }
    }
    if ((grouped && run != 3) || (size == 0 && !text.starts_with(decimal)))
        return std::nullopt;
    if (text.find(decimal == ',' ? '.' : ',') != std::string_view::npos)
        return std::nullopt;
    for (const char c : text)
        plain[size++] = c == decimal ? '.' : c;
    const std::optional<double> value = parseNumber({plain.data(), size});
    return value && negative ? -*value : value;
}

} // namespace

std::optional<double> readNumber(std::string_view cell, DecimalMark mark) {
    auto number = readMarked(cell, mark == DecimalMark::Comma ? ',' : '.');
    if (!number && mark == DecimalMark::Detect)
        number = readMarked(cell, ',');
    if (!number || !hasMultiplier(cell))
        return number;
    const double multiplied = timesPowerOfTen(*number, exponentOfSuffix(suffixOf(cell)));
    return std::isfinite(multiplied) ? std::optional(multiplied) : std::nullopt;
}

std::optional<int> readCount(std::string_view cell) {
    const auto number = readNumber(cell);
    if (!number || *number < 0 || *number >= 1e9 || *number != std::floor(*number))
        return std::nullopt;
    return static_cast<int>(*number);
}

bool hasFootnote(std::string_view cell) {
    return withoutFootnote(cell).size() < cell.size();
}

bool hasMultiplier(std::string_view cell) {
    return !cell.empty() && !isDigit(cell.back()) && exponentOfSuffix(suffixOf(cell)) != 0;
}

std::string_view unitInCell(std::string_view cell) {
    if (cell.empty() || (isDigit(cell.back()) &&
                         (isDigit(cell.front()) || (cell.size() > 1 && cell[0] == '-' && isDigit(cell[1])))))
        return {};
    for (const std::string_view sign : {"€", "$", "£", "%"})
        if (cell.find(sign) != std::string_view::npos)
            return sign;
    return powerUnitNamed(suffixOf(cell)) ? suffixOf(cell) : "";
}

std::optional<int> exponentBetween(std::string_view from, std::string_view to) {
    const PowerUnit* source = powerUnitNamed(from);
    const PowerUnit* target = powerUnitNamed(to);
    if (!source || !target || source->energy != target->energy)
        return std::nullopt;
    return source->exponent - target->exponent;
}

double timesPowerOfTen(double number, int exponent) {
    if (exponent == 0)
        return number;
    std::array<char, 400> digits{};
    char* end = std::to_chars(digits.data(), digits.data() + 380, number, std::chars_format::fixed).ptr;
    *end = 'e';
    end = std::to_chars(end + 1, digits.data() + digits.size(), exponent).ptr;
    return parseNumber({digits.data(), end}).value_or(number * std::pow(10.0, exponent));
}

std::string spelledUnit(std::string_view unit) {
    if (const PowerUnit* power = powerUnitNamed(unit))
        return std::string(power->name);
    const QString text = QString::fromUtf8(unit.data(), std::ssize(unit));
    return (isAmong(unit, " eur usd gbp chf aud pln czk sek nok dkk ") ? text.toUpper() : text).toStdString();
}

bool MarkEvidence::add(std::string_view cell) {
    if (cell.find_first_of(".,") == std::string_view::npos)
        return false;
    const bool withPoint = readMarked(cell, '.').has_value();
    const bool withComma = readMarked(cell, ',').has_value();
    points += withPoint && !withComma ? 1 : 0;
    commas += withComma && !withPoint ? 1 : 0;
    return withPoint && withComma;
}

DecimalMark MarkEvidence::verdict() const {
    if (points == 0 && commas == 0)
        return DecimalMark::Detect;
    return points >= commas ? DecimalMark::Point : DecimalMark::Comma;
}

} // namespace mfg::tables

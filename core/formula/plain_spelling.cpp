#include "core/formula/plain_spelling.h"

#include "core/formula/functions.h"
#include "core/formula/text.h"
#include "core/formula/tokens.h"

#include <algorithm>
#include <array>

namespace mfg {
namespace {

struct Respelling {
    std::string_view typed;
    std::string_view plain;
};

constexpr std::string_view functionApplication = "\u2061";

constexpr auto characterRespellings = std::to_array<Respelling>({
    {"\u2062", "*"}, {"\u2063", ","}, {"\u2064", "+"}, {"\u200B", ""}, {"\uFEFF", ""}, {"\u2060", ""},
    {"〖", "("},     {"〗", ")"},     {"ℎ", "h"},      {"ⅇ", "e"},     {"ˆ", "^"},     {"\u0302", "^"},
    {"∙", "*"},      {"∕", "/"},      {"⁄", "/"},      {"⁽", "^("},    {"⁾", ")"},     {"ⁿ", "^n"},
    {"ᵗ", "^t"},     {"ˣ", "^x"},     {"\\,", " "},    {"\\;", " "},   {"\\:", " "},   {"\\!", ""},
    {"\\ ", " "},    {"\\{", "("},    {"\\}", ")"},
});

constexpr auto commandRespellings = std::to_array<Respelling>({
    {"left", ""},          {"right", ""},
    {"big", ""},           {"Big", ""},
    {"bigl", ""},          {"bigr", ""},
    {"quad", " "},         {"cdot", "*"},
    {"times", "*"},        {"div", "/"},
    {"le", "<="},          {"leq", "<="},
    {"ge", ">="},          {"geq", ">="},
    {"ne", "!="},          {"neq", "!="},
    {"lt", "<"},           {"gt", ">"},
    {"lvert", "|"},        {"rvert", "|"},
    {"vert", "|"},         {"pi", " pi "},
    {"varpi", " price "},  {"varepsilon", " epsilon "},
    {"varphi", " phi "},   {"arctan", "atan\u2061"},
    {"sgn", "sign\u2061"},
});

bool isAsciiLetter(char c) {
    return lowerCase(c) >= 'a' && lowerCase(c) <= 'z';
}

/// Unicode's mathematical alphabets, in bold, italics and so on, repeat the plain ones at fixed distances.
std::optional<std::string> plainLetterAt(std::string_view text) {
    if (text.size() < 4 || !text.starts_with("\xF0\x9D"))
        return std::nullopt;
    const unsigned code = 0x1D000U + ((static_cast<unsigned char>(text[2]) & 0x3FU) << 6U) +
                          (static_cast<unsigned char>(text[3]) & 0x3FU);
    if (const unsigned letter = (code - 0x1D400U) % 52; code >= 0x1D400U && code < 0x1D6A4U)
        return std::string(1, static_cast<char>(letter < 26 ? 'A' + letter : 'a' + letter - 26));
    if (const unsigned letter = (code - 0x1D6A8U) % 58;
        code >= 0x1D6A8U && code < 0x1D7CAU && letter >= 26 && letter < 51) {
        const unsigned greek = 0x3B1U + letter - 26;
        return std::string{static_cast<char>(0xC0U | (greek >> 6U)),
                           static_cast<char>(0x80U | (greek & 0x3FU))};
    }
    if (code >= 0x1D7CEU && code <= 0x1D7FFU)
        return std::string(1, static_cast<char>('0' + (code - 0x1D7CEU) % 10));
    return std::nullopt;
}

class Respeller {
public:
    Respeller(std::string_view formula, int depth) : rest_(formula), depth_(depth) {}

    std::string run() {
        std::string text;
        while (!rest_.empty())
            text += next();
        return text;
    }

private:
    std::string next() {
        if (std::optional<std::string> letter = plainLetterAt(rest_)) {
            rest_.remove_prefix(4);
            return std::move(*letter);
        }
        for (const Respelling& each : characterRespellings)
            if (take(each.typed))
                return std::string(each.plain);
        if (depth_ < 100 && rest_.starts_with("_{")) {
            rest_.remove_prefix(1);
            return '_' + argument();
        }
        const auto length = static_cast<std::size_t>(
            std::ranges::find_if_not(rest_.substr(1), isAsciiLetter) - rest_.begin());
        const bool isCommand = rest_.front() == '\\' && length > 1 && depth_ < 100;
        const std::string_view piece = rest_.substr(0, isCommand ? length : 1);
        rest_.remove_prefix(piece.size());
        return isCommand ? command(piece.substr(1)) : std::string(piece);
    }

    std::string command(std::string_view name) {
        if (name == "frac" || name == "dfrac" || name == "tfrac") {
            const std::string above = argument();
            return "((" + above + ")/(" + argument() + "))";
        }
        if (name == "sqrt") {
            if (!rest_.starts_with('['))
                return " sqrt(" + argument() + ')';
            const std::string degree = enclosed('[', ']');
            return degree == "3" ? " cbrt(" + argument() + ')'
                                 : "((" + argument() + ")^(1/(" + degree + ")))";
        }
        if (name == "mathrm" || name == "text" || name == "mathit" || name == "operatorname")
            return ' ' + argument() + (name == "operatorname" ? std::string(functionApplication) : " ");
        for (const Respelling& each : commandRespellings)
            if (each.typed == name)
                return ' ' + std::string(each.plain);
        if (isFunctionName(name))
            return ' ' + std::string(name) + std::string(functionApplication);
        if (asGreekLetter(name) != name)
            return ' ' + std::string(name) + (rest_.starts_with('_') ? "" : " ");
        return '\\' + std::string(name);
    }

    /// What stands in braces, or else one character or command.
    std::string argument() {
        rest_.remove_prefix(std::min(rest_.find_first_not_of(' '), rest_.size()));
        if (rest_.starts_with('{'))
            return enclosed('{', '}');
        ++depth_;
        std::string text = rest_.empty() ? "" : next();
        --depth_;
        return text;
    }

    std::string enclosed(char open, char close) {
        std::size_t end = 0;
        for (int level = 1; level > 0 && ++end < rest_.size();)
            level += rest_[end] == open ? 1 : rest_[end] == close ? -1 : 0;
        const bool isClosed = end < rest_.size();
        const std::string inner = Respeller(rest_.substr(1, end - 1), depth_ + 1).run();
        rest_.remove_prefix(isClosed ? end + 1 : rest_.size());
        return isClosed ? inner : '(' + inner;
    }

    bool take(std::string_view prefix) {
        const bool found = rest_.starts_with(prefix);
        rest_.remove_prefix(found ? prefix.size() : 0);
        return found;
    }

    std::string_view rest_;
    int depth_;
};

/// In print, sin 2πt needs no brackets: the argument runs to the next operator or function. Before a / that
/// would be a guess, so the parser is left to ask.
std::string withBracketsRoundArguments(std::string text) {
    for (std::size_t mark = 0; (mark = text.rfind(functionApplication)) != std::string::npos;) {
        text.replace(mark, functionApplication.size(), " ");
        const std::size_t first = text.find_first_not_of(' ', mark);
        if (first == std::string::npos ||
            std::string_view("([{^").find(text[first]) != std::string_view::npos)
            continue;
        const std::size_t end = std::min(
            {text.find_first_of("+-*/,<>=()[]{}|^", first + 1), text.find("−", first + 1), text.size()});
        std::size_t last = end;
        while (last > first && (isAsciiLetter(text[last - 1]) || text[last - 1] == ' ') &&
               !isFunctionName(trimmed(std::string_view(text).substr(last, end - last))))
            --last;
        while (last > first && last < end && isAsciiLetter(text[last - 1]) && isAsciiLetter(text[last]))
            --last;
        const bool beforeFunction =
            last > first && isFunctionName(trimmed(std::string_view(text).substr(last, end - last)));
        if (!beforeFunction && end < text.size() &&
            std::string_view("/^([{").find(text[end]) != std::string_view::npos)
            continue;
        text.insert(beforeFunction ? last : end, ")").insert(first, "(");
    }
    return text;
}

} // namespace

std::string plainSpelling(std::string_view formula) {
    if (const std::string_view inner = trimmed(formula);
        inner.size() > 2 && inner.starts_with('$') && inner.ends_with('$'))
        formula = inner.substr(1, inner.size() - 2);
    const bool isPlain = std::ranges::all_of(
        formula, [](char c) { return static_cast<unsigned char>(c) < 0x80 && c != '\\' && c != '{'; });
    return isPlain ? std::string(formula) : withBracketsRoundArguments(Respeller(formula, 0).run());
}

std::optional<std::string> remarkOnLostBackslash(std::string_view text) {
    constexpr auto lost = std::to_array<Respelling>({{"\frac", "frac"},
                                                     {"\forall", "forall"},
                                                     {"\beta", "beta"},
                                                     {"\bar", "bar"},
                                                     {"\big", "big"},
                                                     {"\tau", "tau"},
                                                     {"\times", "times"},
                                                     {"\theta", "theta"},
                                                     {"\text", "text"},
                                                     {"\tfrac", "tfrac"},
                                                     {"\tan", "tan"},
                                                     {"\to ", "to"},
                                                     {"\right", "right"},
                                                     {"\rho", "rho"},
                                                     {"\nabla", "nabla"},
                                                     {"\neq", "neq"}});
    for (const Respelling& each : lost)
        if (text.find(each.typed) != std::string_view::npos)
            return "In double quotes, TOML has turned the start of \\" + std::string(each.plain) +
                   " into a control character. Put the text in single quotes, or double each backslash.";
    return std::nullopt;
}

} // namespace mfg

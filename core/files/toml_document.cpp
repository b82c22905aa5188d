#include "core/files/toml_document.h"

#include "core/scenario/input_error.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <regex>

namespace mfg {
namespace {

bool isBareKeyCharacter(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || c == '_' || c == '-';
}

/// The index just past the string that opens at `start`.
std::size_t endOfString(std::string_view text, std::size_t start) {
    const char quote = text[start];
    const std::string closer(text.substr(start, 3) == std::string(3, quote) ? 3 : 1, quote);
    std::size_t i = start + closer.size();
    while (i < text.size() && text.substr(i, closer.size()) != closer)
        i += quote == '"' && text[i] == '\\' ? 2 : 1;
    i += closer.size();
    while (closer.size() == 3 && i < text.size() && text[i] == quote)
        ++i;
    return std::min(i, text.size());
}

/// The index just past the string, the comment or else the single byte at `start`.
std::size_t endOfPiece(std::string_view text, std::size_t start) {
    if (text[start] == '"' || text[start] == '\'')
        return endOfString(text, start);
    return text[start] == '#' ? std::min(text.find('\n', start), text.size()) : start + 1;
}

/// Text pasted from a page or a slide brings no-break spaces, which TOML allows only in strings and comments.
std::string withPlainSpaces(std::string_view text) {
    constexpr auto spaces = std::to_array<std::string_view>({"\xC2\xA0", "\xE2\x80\x89", "\xE2\x80\xAF"});
    std::string plain;
    for (std::size_t i = 0, end = 0; i < text.size(); i = end) {
        end = endOfPiece(text, i);
        std::string_view piece = text.substr(i, end - i);
        for (const std::string_view space : spaces) {
            if (text.substr(i).starts_with(space)) {
                end = i + space.size();
                piece = " ";
            }
        }
        plain += piece;
    }
    return plain;
}

/// Quotes bare keys with Greek letters, which TOML forbids but people write. Refuses keys of very many parts,
/// on which the parser would overflow its stack.
std::string prepareKeys(std::string_view text) {
    constexpr int mostDots = 16;
    const auto inWord = [](char c) { return isBareKeyCharacter(c) || static_cast<unsigned char>(c) >= 0x80; };
    std::string prepared;
    int dots = 0;
    for (std::size_t i = 0, end = 0; i < text.size(); i = end) {
        const char c = text[i];
        end = endOfPiece(text, i);
        if (inWord(c))
            end = static_cast<std::size_t>(std::find_if_not(text.begin() + i, text.end(), inWord) -
                                           text.begin());
        else if (c == '\n' || c == ',' || c == '=')
            dots = 0;
        else if (c == '.' && ++dots > mostDots)
            throw InputError(
                "Line " + std::to_string(std::count(text.begin(), text.begin() + i, '\n') + 1) +
                ": a key may have at most 16 dotted parts, and numbers in a list need commas between them.");

        const std::string_view piece = text.substr(i, end - i);
        const bool greekKey =
            inWord(c) && !std::ranges::all_of(piece, isBareKeyCharacter) &&
            (trimmed(text.substr(end, 40)).starts_with('=') ||
             std::ranges::any_of(std::array{"groups.", "producers.", "consumers.", "series."},
                                 [&](const char* table) { return text.substr(0, i).ends_with(table); }));
        prepared += greekKey ? tomlString(piece) : piece;
    }
    return prepared;
}

std::string hintFor(std::string_view line) {
    const std::string text = excerpt(line);
    const auto has = [&](const char* pattern) { return std::regex_search(text, std::regex(pattern)); };
    if (has("“|”|„|‘|’"))
        return " Use straight quotes (\"), not curly ones.";
    if (has(R"(=\s*".*\\[a-zA-Z])"))
        return " In double quotes a backslash starts an escape. Put LaTeX in single quotes, or double each "
               "backslash.";
    if (has(R"(=\s*-?\d+,\d)"))
        return " Numbers use a decimal point, as in 1.5.";
    if (has(R"([=\[,]\s*-?\.\d)"))
        return " Write a zero before the decimal point, as in 0.5.";
    if (has(R"(^[^"']*=\s*[^"'\[{\s][^"']*$)"))
        return " Formulas and words go in quotes, as in \"a^2/2\".";
    return "";
}

} // namespace

TomlDocument::TomlDocument(std::string text) : text_(std::move(text)) {
    if (text_.find('\n') == std::string::npos)
        std::ranges::replace(text_, '\r', '\n');
    text_ = prepareKeys(withPlainSpaces(text_));
    try {
        root_ = toml::parse(text_);
    } catch (const toml::parse_error& error) {
        const std::string_view faulty = trimmed(line(error.source().begin.line));
        throw InputError("Line " + std::to_string(error.source().begin.line) + " is not valid TOML (" +
                         excerpt(faulty) + "). " + excerpt(error.description()) + '.' + hintFor(faulty));
    }
}

std::string_view TomlDocument::line(std::size_t number) const {
    std::string_view rest = text_;
    for (; number > 1 && rest.find('\n') != std::string_view::npos; --number)
        rest.remove_prefix(rest.find('\n') + 1);
    return rest.substr(0, rest.find('\n'));
}

std::string TomlDocument::spelling(const toml::node& node) const {
    const toml::source_region& region = node.source();
    const std::string_view text = line(region.begin.line);
    const auto byteOf = [&](std::size_t column) {
        std::size_t byte = 0;
        for (std::size_t seen = 0; byte < text.size(); ++byte)
            if ((seen += countCharacters(text.substr(byte, 1))) == column)
                break;
        return byte;
    };
    const std::size_t first = byteOf(region.begin.column);
    const std::size_t end = region.end.line == region.begin.line ? byteOf(region.end.column) : text.size();
    return excerpt(trimmed(text.substr(first, end - first)));
}

std::optional<Number> TomlDocument::number(const toml::node& node) const {
    if (!node.is_number())
        return std::nullopt;
    const double value =
        node.is_integer() ? static_cast<double>(node.as_integer()->get()) : node.as_floating_point()->get();
    if (!std::isfinite(value))
        return std::nullopt;
    const std::string typed = spelling(node);
    return parseNumber(typed) == value ? Number(value, typed) : Number(value);
}

std::vector<TomlDocument::CommentLine> TomlDocument::commentLines() const {
    std::vector<CommentLine> comments;
    std::size_t number = 1;
    bool followsCode = false;
    for (std::size_t i = 0, end = 0; i < text_.size(); i = end) {
        end = endOfPiece(text_, i);
        const std::string_view piece = std::string_view(text_).substr(i, end - i);
        if (piece.starts_with('#'))
            comments.push_back({number, trimmed(piece), followsCode});
        number += static_cast<std::size_t>(std::ranges::count(piece, '\n'));
        followsCode = piece != "\n" && (followsCode || !trimmed(piece).empty());
    }
    return comments;
}

std::vector<const toml::key*> keysInOrder(const toml::table& table) {
    std::vector<const toml::key*> keys;
    for (const auto& entry : table)
        keys.push_back(&entry.first);
    std::ranges::sort(
        keys, [](const toml::key* a, const toml::key* b) { return a->source().begin < b->source().begin; });
    return keys;
}

std::string tomlString(std::string_view text) {
    constexpr std::string_view hexDigits = "0123456789ABCDEF";
    const auto suitsSingleQuotes = [](char c) {
        return static_cast<unsigned char>(c) >= 0x20 && c != 0x7F && c != '\'';
    };
    if (text.find('\\') != std::string_view::npos && std::ranges::all_of(text, suitsSingleQuotes))
        return '\'' + std::string(text) + '\''; // LaTeX reads better so.
    const bool multiline = text.find('\n') != std::string_view::npos;
    std::string quoted = multiline ? "\"\"\"\n" : "\"";
    for (const char c : text) {
        if (c == '"' || c == '\\')
            quoted += {'\\', c};
        else if ((static_cast<unsigned char>(c) < 0x20 && c != '\n') || c == 0x7F)
            quoted += {'\\', 'u', '0', '0', hexDigits[c / 16], hexDigits[c % 16]};
        else
            quoted += c;
    }
    return quoted + (multiline ? R"(""")" : "\"");
}

std::string tomlKey(std::string_view name) {
    return std::ranges::all_of(name, isBareKeyCharacter) ? std::string(name) : tomlString(name);
}

bool isTomlNumber(std::string_view text) {
    // Integers must fit 64 bits.
    static const std::regex number(R"([-+]?(0|[1-9][0-9]{0,14})(\.[0-9]{1,40})?([eE][-+]?[0-9]{1,3})?)");
    return parseNumber(text) && std::regex_match(text.begin(), text.end(), number);
}

} // namespace mfg

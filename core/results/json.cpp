#include "core/results/json.h"

#include "core/files/utf8.h"
#include "core/formula/text.h"

#include <charconv>
#include <cmath>
#include <cstdint>

namespace mfg {
namespace {

// The characters that have a short escape, and the letter of each.
constexpr std::string_view jsonEscaped = "\"\\\b\f\n\r\t";
constexpr std::string_view jsonEscapes = R"("\bfnrt)";

std::string jsonBlock(char open, const std::vector<std::string>& members, char close) {
    constexpr std::string_view newLine = "\n    ";
    std::string text(1, open);
    for (const std::string& member : members) {
        if (&member != &members.front())
            text += ',';
        text += newLine;
        for (const char c : member)
            text += c == '\n' ? newLine : std::string_view(&c, 1);
    }
    return text + '\n' + close;
}

/// As formatNumber(), but a long whole number ends in zeros after the digits that tell it from its
/// neighbours.
std::string jsonDigitsOf(double number) {
    std::string text = formatNumber(number);
    if (text.find_first_of(".e") != std::string::npos)
        return text;
    std::string digits(32, '\0');
    std::to_chars(digits.data(), digits.data() + digits.size(), number, std::chars_format::scientific);
    std::erase(digits, '.');
    digits.resize(digits.find('e'));
    digits.resize(text.size(), '0');
    return digits;
}

/// Removes the rest of a string, with its closing quote, from the start of `json`.
std::string takeJsonString(std::string_view& json) {
    std::string text;
    std::size_t i = 0;
    for (; i < json.size() && json[i] != '"'; ++i) {
        if (json[i] != '\\' || ++i == json.size()) {
            text += json.substr(i, 1);
        } else if (json[i] == 'u') {
            const std::string_view digits = json.substr(i + 1, 4);
            unsigned code = replacementCharacter;
            std::from_chars(digits.data(), digits.data() + digits.size(), code, 16);
            appendUtf8(text, code);
            i += digits.size();
        } else {
            const std::size_t escape = jsonEscapes.find(json[i]);
            text += escape == std::string_view::npos ? json[i] : jsonEscaped[escape];
        }
    }
    json.remove_prefix(i < json.size() ? i + 1 : json.size());
    return text;
}

} // namespace

JsonValue::JsonValue(double number) {
    constexpr double largestExactInteger = 0x1p53;
    if (std::abs(number) <= largestExactInteger && number == std::floor(number))
        text_ = std::to_string(static_cast<std::int64_t>(number));
    else if (std::isfinite(number))
        text_ = jsonDigitsOf(number);
}

JsonValue::JsonValue(const std::string& text) : text_(1, '"') {
    constexpr std::string_view hexDigits = "0123456789abcdef";
    for (std::string_view rest = text; !rest.empty();) {
        const std::size_t escape = jsonEscaped.find(rest.front());
        const char32_t code = takeUtf8(rest).value_or(replacementCharacter);
        if (escape != std::string_view::npos)
            text_ += {'\\', jsonEscapes[escape]};
        else if (code < 0x20)
            text_ += {'\\', 'u', '0', '0', hexDigits[code / 16], hexDigits[code % 16]};
        else
            appendUtf8(text_, code);
    }
    text_ += '"';
}

JsonValue::JsonValue(const std::vector<std::string>& texts)
    : JsonValue(JsonArray(texts.begin(), texts.end())) {}

JsonValue::JsonValue(const JsonArray& array) {
    std::vector<std::string> members;
    members.reserve(array.size());
    for (const JsonValue& value : array)
        members.push_back(value.text_);
    text_ = jsonBlock('[', members, ']');
}

JsonValue::JsonValue(const JsonObject& object) {
    std::vector<std::string> members;
    members.reserve(object.size());
    for (const auto& [key, value] : object)
        members.push_back(JsonValue(key).text_ + ": " + value.text_);
    text_ = jsonBlock('{', members, '}');
}

std::string formatJson(const JsonObject& document) {
    return JsonValue(document).text() + '\n';
}

std::vector<std::string> stringsListedIn(std::string_view document, std::string_view key) {
    std::vector<std::string> listed;
    std::string brackets;  // Those that are open.
    std::string outermost; // The last string outside any inner bracket, which before a list is its key.
    while (!document.empty()) {
        const char c = document.front();
        document.remove_prefix(1);
        if (c == '{' || c == '[') {
            brackets += c;
        } else if ((c == '}' || c == ']') && !brackets.empty()) {
            brackets.pop_back();
        } else if (c == '"') {
            std::string text = takeJsonString(document);
            if (brackets == "{")
                outermost = std::move(text);
            else if (brackets == "{[" && outermost == key)
                listed.push_back(std::move(text));
        }
    }
    return listed;
}

} // namespace mfg

#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace mfg {

class JsonValue;
using JsonArray = std::vector<JsonValue>;
using JsonObject = std::map<std::string, JsonValue>;

/// A value for a JSON file. It holds only its text, in which keys are sorted and each level is indented.
class JsonValue {
public:
    // NOLINTBEGIN(google-explicit-constructor): a document is written as nested braces.
    JsonValue() = default;
    JsonValue(bool truth) : text_(truth ? "true" : "false") {}
    JsonValue(int number) : text_(std::to_string(number)) {}
    JsonValue(double number); ///< Null unless it is finite.
    JsonValue(const std::string& text);
    JsonValue(const char* text) : JsonValue(std::string(text)) {}
    JsonValue(const std::vector<std::string>& texts);
    JsonValue(const JsonArray& array);
    JsonValue(const JsonObject& object);
    // NOLINTEND(google-explicit-constructor)

    const std::string& text() const { return text_; }

private:
    std::string text_ = "null";
};

/// The text of a whole file.
std::string formatJson(const JsonObject& document);

/// The strings in the list that a document has under `key`. Empty if it has no such list.
std::vector<std::string> stringsListedIn(std::string_view document, std::string_view key);

} // namespace mfg

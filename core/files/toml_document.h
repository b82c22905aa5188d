#pragma once

#include "core/scenario/scenario.h"

#include <toml++/toml.h>

namespace mfg {

/// Parsed TOML that can still give each value as it was typed.
class TomlDocument {
public:
    /// Throws InputError, naming the line.
    explicit TomlDocument(std::string text);

    const toml::table& root() const { return root_; }

    /// The value's text in the file, or the start of it, for messages.
    std::string spelling(const toml::node& node) const;

    /// Nothing unless the node is a finite number.
    std::optional<Number> number(const toml::node& node) const;

    struct CommentLine {
        std::size_t line;
        std::string_view text;
        bool followsCode;
    };
    std::vector<CommentLine> commentLines() const;

private:
    std::string_view line(std::size_t number) const;

    std::string text_;
    toml::table root_;
};

/// As they stand in the file. The table itself is sorted by name.
std::vector<const toml::key*> keysInOrder(const toml::table& table);

/// `text` as a TOML string.
std::string tomlString(std::string_view text);

/// `name` as a TOML key, quoted if it must be.
std::string tomlKey(std::string_view name);

bool isTomlNumber(std::string_view text);

} // namespace mfg

#pragma once

#include "core/formula/text.h"
#include "core/scenario/key.h"

#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

namespace mfg {

/// A refusal of the user's input. what() names the field, the value and the rule.
class InputError : public std::runtime_error {
public:
    /// For a fault outside the fixed keys; the message names its own subject.
    explicit InputError(const std::string& message) : std::runtime_error(message), rule_(message) {}

    InputError(Key key, std::string_view value, const std::string& rule,
               std::vector<std::string> unknownNames = {}, Owner group = {})
        : std::runtime_error(pathOf(key, group.name) + " = " + excerpt(value) + ": " + rule), key_(key),
          group_(infoOf(key).holder() != Holder::Market ? std::move(group) : Owner{}), value_(excerpt(value)),
          rule_(rule), unknownNames_(std::move(unknownNames)) {}

    std::optional<Key> key() const { return key_; }
    /// Such as "producers.gas.cost"; empty without a key.
    std::string path() const { return key_ ? pathOf(*key_, group_.name) : std::string(); }
    bool isAbout(Address address) const {
        return key_ == address.key && group_.index == address.group && group_.outcome == address.outcome;
    }

    /// A key that the scenario lacks, and that would cure the fault.
    std::optional<Key> cure() const { return cure_; }
    InputError curedBy(Key key) && {
        cure_ = key;
        return std::move(*this);
    }

    /// The same as what(), but it names fields as the window labels them.
    std::string labelled() const {
        return (key_ ? std::string(infoOf(*key_).label) + (group_.name.empty() ? "" : " of " + group_.label) +
                           " = " + value_ + ": "
                     : "") +
               withLabels(rule_);
    }

    /// The message without field and value, for showing beside the field itself.
    const std::string& rule() const { return rule_; }

    /// Names in the formula that would be valid as new parameters.
    const std::vector<std::string>& unknownNames() const { return unknownNames_; }

private:
    std::optional<Key> key_;
    std::optional<Key> cure_;
    Owner group_;
    std::string value_;
    std::string rule_;
    std::vector<std::string> unknownNames_;
};

} // namespace mfg

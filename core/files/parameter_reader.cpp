#include "core/files/parameter_reader.h"

#include "core/scenario/formula.h"
#include "core/scenario/limits.h"

#include <algorithm>
#include <cmath>

namespace mfg {
namespace {

class ParameterReader {
public:
    ParameterReader(const TomlDocument& document, std::string_view name) : document_(document) {
        parameter_.name = name;
    }

    Parameter read(const toml::node& node) {
        if (const auto fault = faultOfParameterName(parameter_.name))
            throw refusal("", node, *fault);
        const toml::table* table = node.as_table();
        if (!table) {
            parameter_.value = number("", node);
            return parameter_;
        }
        for (const auto& entry : *table)
            readEntry(std::string(entry.first.str()), entry.second);
        if (!table->contains("value"))
            throw refusal("", node, "A parameter needs a value, as in { value = 1, min = 0, max = 2 }.");
        const Interval range = parameter_.range();
        if (parameter_.min && parameter_.max && range.width() <= 0)
            throw refusal("", node, "min must be less than max.");
        if (!range.contains(parameter_.value.value()))
            throw refusal("", node, "The value must lie between min and max.");
        return parameter_;
    }

private:
    void readEntry(const std::string& key, const toml::node& node) {
        if (key == "value")
            parameter_.value = number(key, node);
        else if (key == "min")
            parameter_.min = number(key, node);
        else if (key == "max")
            parameter_.max = number(key, node);
        else if (key == "label" && node.is_string())
            parameter_.label = node.as_string()->get();
        else if (key == "present" && node.is_boolean())
            parameter_.present = node.as_boolean()->get();
        else if (key == "label" || key == "present")
            throw refusal(key, node,
                          key == "label" ? "It must be text in quotes." : "It must be true or false.");
        else
            throw refusal(key, node,
                          "There is no such key. Did you mean " +
                              nearestName(key, {"value", "min", "max", "label", "present"}).name + '?');
    }

    Number number(const std::string& key, const toml::node& node) const {
        const std::optional<Number> found = document_.number(node);
        if (!found || std::abs(found->value()) > limits::magnitude)
            throw refusal(key, node, "It must be a finite number below 1e60, without quotes.");
        return *found;
    }

    InputError refusal(const std::string& key, const toml::node& node, const std::string& rule) const {
        return InputError("parameters." + excerpt(parameter_.name) + (key.empty() ? "" : '.' + excerpt(key)) +
                          " = " + document_.spelling(node) + ": " + rule);
    }

    const TomlDocument& document_;
    Parameter parameter_;
};

} // namespace

std::vector<Parameter> readParameters(const TomlDocument& document, const toml::table& table) {
    if (table.size() > limits::parameters)
        throw InputError("parameters: There are " + std::to_string(table.size()) + "; the limit is " +
                         std::to_string(limits::parameters) + '.');
    std::vector<Parameter> parameters;
    parameters.reserve(table.size());
    for (const toml::key* key : keysInOrder(table))
        parameters.push_back(ParameterReader(document, key->str()).read(*table.get(key->str())));
    return parameters;
}

} // namespace mfg

#include "core/files/value_reader.h"

#include "core/scenario/input_error.h"
#include "core/scenario/slot.h"

#include <cmath>

namespace mfg {
namespace {

class ValueReader {
public:
    ValueReader(const TomlDocument& document, Key key, Owner group, const toml::node& node)
        : document_(document), key_(key), group_(std::move(group)), node_(node) {}

    void operator()(FormulaSlot slot) const { *slot.text = formula(node_); }
    void operator()(ProseSlot slot) const { *slot.text = text(); }
    void operator()(Number* value) const { *value = number(); }
    void operator()(std::int64_t* value) const { *value = seed(); }
    void operator()(NumberList* list) const { *list = numberList(); }
    void operator()(ViewsSlot slot) const { *slot.views = views(slot.onePerPane); }

    void operator()(bool* value) const {
        if (!node_.is_boolean())
            throw refusal("It must be true or false, without quotes.");
        *value = node_.as_boolean()->get();
    }

    void operator()(EndsSlot slot) const {
        const toml::array* ends = node_.as_array();
        if (!ends || ends->size() != 2)
            throw refusal("It must be a list of two ends, such as [-1, 1].");
        *slot.min = formula(ends->front());
        *slot.max = formula(ends->back());
    }

    void operator()(CountSlot slot) const {
        const double value = number().value();
        if (value != std::floor(value) || !slot.allowed.contains(value))
            throw refusal(std::string(slot.rule));
        *slot.value = static_cast<int>(value);
    }

    void operator()(const ChoiceSlot& slot) const {
        std::string names;
        for (std::size_t i = 0; i < slot.names.size(); ++i) {
            if (node_.value<std::string>() == slot.names[i])
                return slot.choose(i);
            names += (i == 0 ? "" : i + 1 == slot.names.size() ? " or " : ", ") + inQuotes(slot.names[i]);
        }
        throw refusal("It must be " + names + '.');
    }

    void operator()(std::vector<std::string>* words) const {
        const toml::array* items = node_.as_array();
        if (!items || !(items->empty() || items->is_homogeneous<std::string>()))
            throw refusal("It must be a list of names in quotes.");
        words->clear();
        for (const toml::node& item : *items)
            words->push_back(item.value_or(std::string()));
    }

    void operator()(const RecordsSlot& slot) const {
        const toml::array* tables = node_.as_array();
        if (!tables || !(tables->empty() || tables->is_array_of_tables()) || std::ssize(*tables) > slot.most)
            throw refusal("It must be up to " + std::to_string(slot.most) +
                          " tables, each under the heading [[" + pathOf(key_) + "]].");
        slot.reset(tables->size());
        for (std::size_t index = 0; index < tables->size(); ++index)
            for (const auto& entry : *tables->get(index)->as_table())
                storeField(slot.fieldsOf(index), pathOf(key_) + '.' + std::to_string(index + 1) + '.',
                           entry.first.str(), entry.second);
    }

    void operator()(std::vector<LessonStep>* steps) const {
        const toml::array* items = node_.as_array();
        if (!items || !(items->empty() || items->is_homogeneous<std::string>()))
            throw refusal(R"(It must be a list of steps in quotes, such as ["c=2", "baseline; c=3"].)");
        steps->clear();
        for (const toml::node& item : *items)
            if (const auto fault = steps->emplace_back(LessonStep{item.value_or(std::string())}).fault())
                throw InputError(key_, "[… " + document_.spelling(item) + " …]", *fault);
    }

private:
    InputError refusal(const std::string& rule) const {
        return {key_, document_.spelling(node_), rule, {}, group_};
    }

    void storeField(const std::vector<RecordField>& fields, const std::string& table, std::string_view name,
                    const toml::node& node) const {
        const std::string entry = table + excerpt(name) + " = " + document_.spelling(node) + ": ";
        const auto field = std::ranges::find(fields, name, &RecordField::name);
        if (field == fields.end()) {
            std::vector<std::string> names;
            std::ranges::transform(fields, std::back_inserter(names),
                                   [](const RecordField& each) { return std::string(each.name); });
            throw InputError(entry + "There is no such key. Did you mean " + nearestName(name, names).name +
                             '?');
        }
        if (!node.is_string() && !(field->mayBeNumber && document_.number(node)))
            throw InputError(entry + (field->mayBeNumber
                                          ? "It must be a finite number, or a formula in quotes."
                                          : "It must be text in quotes."));
        *field->text = formula(node);
    }

    std::string text() const {
        if (!node_.is_string())
            throw refusal("It must be text in quotes.");
        return node_.as_string()->get();
    }

    Number number() const {
        if (const std::optional<Number> found = document_.number(node_))
            return *found;
        throw refusal("It must be a finite number, without quotes.");
    }

    std::int64_t seed() const {
        if (node_.is_integer())
            return node_.as_integer()->get();
        const double value = node_.value_exact<double>().value_or(0.5);
        if (value != std::floor(value) || std::abs(value) > 1e15)
            throw refusal("It must be a whole number, without quotes.");
        return static_cast<std::int64_t>(value);
    }

    std::vector<View> views(bool onePerPane) const {
        const toml::array* names = node_.as_array();
        if (!names || (onePerPane && names->size() > overviewViews.size()))
            throw refusal(std::string("It must be a list of ") + (onePerPane ? "up to four " : "") +
                          R"(views, such as ["price", "market"].)");
        std::vector<View> chosen;
        for (const toml::node& item : *names) {
            const std::string name = item.value_or(std::string());
            const std::optional<View> view = viewNamed(name);
            if (!view)
                throw InputError(key_, "[… " + document_.spelling(item) + " …]",
                                 "There is no such view. Did you mean " +
                                     inQuotes(nearestName(name, {viewNames.begin(), viewNames.end()}).name) +
                                     '?');
            chosen.push_back(*view);
        }
        return chosen;
    }

    std::string formula(const toml::node& node) const {
        if (node.is_string())
            return node.as_string()->get();
        if (const std::optional<Number> found = document_.number(node))
            return found->text();
        throw refusal("It must be a finite number, or a formula in quotes.");
    }

    NumberList numberList() const {
        if (!node_.is_array())
            throw refusal("It must be a list of numbers, such as [0, 0.5, 1].");
        std::vector<double> numbers;
        for (const toml::node& item : *node_.as_array()) {
            const double value = item.is_integer() ? static_cast<double>(item.as_integer()->get())
                                                   : item.value_exact<double>().value_or(NAN);
            if (!std::isfinite(value))
                throw InputError(key_, "[… " + document_.spelling(item) + " …]",
                                 "Sample " + std::to_string(numbers.size() + 1) +
                                     " must be a finite number, without quotes.",
                                 {}, group_);
            numbers.push_back(value);
        }
        return NumberList(std::move(numbers));
    }

    const TomlDocument& document_;
    Key key_;
    Owner group_;
    const toml::node& node_;
};

} // namespace

void storeValue(Scenario& scenario, Address address, const TomlDocument& document, const toml::node& node) {
    const Owner group = scenario.ownerOf(address);
    infoOf(address.key).slot(scenario, address).visit(ValueReader(document, address.key, group, node));
}

} // namespace mfg

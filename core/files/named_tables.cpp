#include "core/files/named_tables.h"

#include "core/files/value_reader.h"
#include "core/formula/text.h"
#include "core/scenario/input_error.h"
#include "core/scenario/limits.h"
#include "core/scenario/names.h"

#include <algorithm>
#include <functional>

namespace mfg {
namespace {

struct NamedKind {
    Holder holder;
    const char* noun;
    const char* example;
    Key firstKey;
    int most;
};

constexpr std::array namedKinds{
    NamedKind{Holder::Group, "group", "[groups.cars]", Key::Size, limits::groups},
    NamedKind{Holder::Producer, "producer", "[producers.gas]", Key::Cost, limits::parties},
    NamedKind{Holder::Consumer, "consumer", "[consumers.homes]", Key::Worth, limits::parties},
    NamedKind{Holder::NamedSeries, "series", "[series.wind]", Key::SeriesForm, limits::series}};

const NamedKind& kindOf(Holder holder) {
    return *std::ranges::find(namedKinds, holder, &NamedKind::holder);
}

Key findKeyOf(Holder holder, const std::string& owner, std::string_view name,
              const std::function<std::string()>& value) {
    std::vector<std::string> names;
    for (const KeyInfo& info : allKeys()) {
        if (info.holder() == holder && info.name == name)
            return info.key;
        if (info.holder() == holder)
            names.emplace_back(info.name);
    }
    const std::string table = std::string(tableOf(holder)) + '.' + excerpt(owner) + '.';
    throw InputError(table + excerpt(name) + " = " + value() + ": A " + kindOf(holder).noun +
                     " has no such key. Did you mean " + table + nearestName(name, names).name + '?');
}

void addNamed(Scenario& scenario, Holder holder, const std::string& name) {
    if (holder == Holder::Group)
        scenario.groups.push_back({name});
    else if (holder == Holder::Producer)
        scenario.producers.push_back({name, "0"});
    else if (holder == Holder::Consumer)
        scenario.consumers.push_back({name});
    else
        scenario.series.push_back({name});
    // Without a name a group would pass for [agents].
    if (const auto fault = name.empty() && holder == Holder::Group
                               ? faultOfPartyName(scenario, {PartyKind::Group, scenario.groupCount() - 1})
                               : std::nullopt)
        throw InputError(R"(groups."": )" + *fault);
}

} // namespace

std::optional<Holder> holderOfTable(std::string_view table) {
    for (const NamedKind& kind : namedKinds)
        if (tableOf(kind.holder) == table)
            return kind.holder;
    return std::nullopt;
}

void readNamedTables(Scenario& scenario, Holder holder, const TomlDocument& document,
                     const toml::table& tables) {
    const NamedKind& kind = kindOf(holder);
    const std::string table(tableOf(holder));
    if (holder == Holder::Group && document.root().contains("agents"))
        throw InputError("agents and groups: Give only one. Groups stand in place of [agents].");
    if (tables.empty() || std::ssize(tables) > kind.most)
        throw InputError(table + ": There are " + std::to_string(tables.size()) +
                         ", but there must be from 1 to " + std::to_string(kind.most) +
                         ", each a table such as " + kind.example + '.');
    if (holder == Holder::Group)
        scenario.groups.clear();
    for (const toml::key* key : keysInOrder(tables)) {
        const toml::node* node = tables.get(key->str());
        const std::string name(key->str());
        if (!node->is_table())
            throw InputError(table + '.' + excerpt(name) + " = " + document.spelling(*node) + ": A " +
                             kind.noun + " is a table with a name, such as " + kind.example + '.');
        addNamed(scenario, holder, name);
        for (const auto& entry : *node->as_table())
            storeValue(
                scenario,
                {findKeyOf(holder, name, entry.first.str(), [&] { return document.spelling(entry.second); }),
                 scenario.countOf(holder) - 1},
                document, entry.second);
    }
}

Address addressInNamedTable(const Scenario& scenario, Holder holder, const std::string& path,
                            const std::string& value) {
    const std::size_t dot = std::min(path.find('.'), path.size());
    const std::string name = path.substr(0, dot);
    std::string names;
    for (int index = 0; index < scenario.countOf(holder); ++index) {
        const std::string own = scenario.ownerOf({kindOf(holder).firstKey, index}).name;
        if (own == name && !name.empty())
            return {findKeyOf(holder, name, path.substr(std::min(dot + 1, path.size())),
                              [&] { return excerpt(value); }),
                    index};
        names += (names.empty() ? "" : ", ") + own;
    }
    if (names.empty())
        names = holder == Holder::Group && scenario.hasCrowd() ? "only [agents]" : "none";
    throw InputError(std::string(tableOf(holder)) + '.' + excerpt(path) + " = " + excerpt(value) +
                     ": The scenario has no such " + kindOf(holder).noun + " (it has " + excerpt(names) +
                     ").");
}

} // namespace mfg

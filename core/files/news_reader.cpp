#include "core/files/news_reader.h"

#include "core/files/value_reader.h"
#include "core/scenario/input_error.h"
#include "core/scenario/limits.h"
#include "core/scenario/names.h"

namespace mfg {
namespace {

constexpr const char* exampleOfAnOutcome = R"({ name = "good", chance = 0.7, shock = "0.4" })";

/// Throws InputError unless the table has the first `needed` of `keys`, and no others.
void checkKeysOf(const toml::table& table, const std::string& path, const std::vector<std::string>& keys,
                 std::size_t needed, const TomlDocument& document) {
    for (const auto& entry : table)
        if (const std::string key(entry.first.str()); std::ranges::count(keys, key) == 0)
            throw InputError(path + '.' + excerpt(key) + " = " + document.spelling(entry.second) +
                             ": There is no such key. Did you mean " + nearestName(key, keys).name + '?');
    for (std::size_t n = 0; n < needed; ++n)
        if (!table.contains(keys[n]))
            throw InputError(path + '.' + keys[n] +
                             ": It is missing. News needs a time and outcomes, each such as " +
                             exampleOfAnOutcome + '.');
}

void readOutcome(Scenario& scenario, int news, const TomlDocument& document, const toml::table& table) {
    const std::string path = "news." + std::to_string(news + 1) + ".outcomes";
    checkKeysOf(table, path, {"name", "chance", "shock"}, 2, document);
    std::vector<OutcomeSpec>& outcomes = scenario.newsAt(news).outcomes;
    const toml::node& name = *table.get("name");
    outcomes.push_back({name.value_or(std::string())});
    if (const auto fault = name.is_string() ? faultOfOutcomeName(scenario.newsAt(news), outcomes.back().name)
                                            : "It must be text in quotes.")
        throw InputError(path + ".name = " + document.spelling(name) + ": " + *fault);
    for (const Key key : {Key::Chance, Key::OutcomeShock})
        if (const toml::node* value = table.get(infoOf(key).name))
            storeValue(scenario, {key, news, static_cast<int>(outcomes.size()) - 1}, document, *value);
}

} // namespace

void readNews(Scenario& scenario, const TomlDocument& document, const toml::node& node) {
    const toml::array* tables = node.as_array();
    if (!tables || !(tables->empty() || tables->is_array_of_tables()))
        throw InputError("news = " + document.spelling(node) +
                         ": Each news is a table under [[news]], in double brackets.");
    if (std::ssize(*tables) > limits::news)
        throw InputError("news: There are " + std::to_string(tables->size()) +
                         "; the limit is 32 news and 256 histories.");
    for (int index = 0; const toml::node& each : *tables) {
        const toml::table& table = *each.as_table();
        const std::string path = "news." + std::to_string(index + 1);
        checkKeysOf(table, path, {"time", "outcomes", "name"}, 2, document);
        scenario.news.emplace_back();
        storeValue(scenario, {Key::NewsTime, index}, document, *table.get("time"));
        if (const toml::node* name = table.get("name"))
            storeValue(scenario, {Key::NewsName, index}, document, *name);
        const toml::array* outcomes = table.get("outcomes")->as_array();
        if (!outcomes || !outcomes->is_array_of_tables())
            throw InputError(path + ".outcomes = " + document.spelling(*table.get("outcomes")) +
                             ": It must be a list of one or more, each such as " + exampleOfAnOutcome + '.');
        if (std::ssize(*outcomes) > limits::histories)
            throw InputError(path + ".outcomes: There are " + std::to_string(outcomes->size()) +
                             "; the limit is 256 histories.");
        for (const toml::node& outcome : *outcomes)
            readOutcome(scenario, index, document, *outcome.as_table());
        ++index;
    }
}

Address addressInNews(const Scenario& scenario, const std::string& path, const std::string& value) {
    std::vector<std::string> paths;
    for (const Address address : scenario.addresses()) {
        if (infoOf(address.key).belongsToNews() &&
            paths.emplace_back(scenario.pathOf(address)) == "news." + path)
            return address;
    }
    throw InputError("news." + excerpt(path) + " = " + excerpt(value) + ": " +
                     (paths.empty() ? "The scenario has no news."
                                    : "There is no such key. Did you mean " +
                                          nearestName("news." + path, paths).name + '?'));
}

} // namespace mfg

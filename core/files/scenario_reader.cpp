#include "core/edits/experiments.h"
#include "core/edits/measure_edits.h"
#include "core/files/comment_reader.h"
#include "core/files/files.h"
#include "core/files/named_tables.h"
#include "core/files/news_reader.h"
#include "core/files/parameter_reader.h"
#include "core/files/scenario_file.h"
#include "core/files/text_decoding.h"
#include "core/files/value_reader.h"
#include "core/scenario/formula.h"
#include "core/scenario/limits.h"
#include "core/scenario/names.h"
#include "core/scenario/parameter_use.h"

#include <algorithm>
#include <cmath>
#include <set>

namespace mfg {
namespace {

const std::vector<std::string> sectionNames{
    "parameters",   "units",         "market", "agents",   "groups",         "supply",
    "posted_price", "finite_agents", "solver", "lesson",   "observed_price", "news",
    "producers",    "consumers",     "series", "measures", "window"};

/// The known key nearest to a misspelt or misplaced one.
std::string suggestKey(std::string_view section, std::string_view name) {
    std::vector<std::string> siblings = section.empty() ? sectionNames : std::vector<std::string>{};
    if (section.empty())
        siblings.emplace_back("format");
    for (const KeyInfo& info : allKeys()) {
        if (info.name == name && info.key != Key::Size && info.key != Key::CalendarStart &&
            info.key != Key::LessonTime && (info.holder() == Holder::Market || info.belongsToAGroup()))
            return pathOf(info.key);
        if (info.section == section)
            siblings.emplace_back(info.name);
    }
    if (siblings.empty()) {
        const std::string nearest = nearestName(section, {sectionNames.begin() + 1, sectionNames.end()}).name;
        return holderOfTable(nearest) || nearest == "news" || nearest == "measures"
                   ? nearest + '.' + excerpt(name)
                   : suggestKey(nearest, name);
    }
    return std::string(section) + (section.empty() ? "" : ".") + nearestName(name, siblings).name;
}

Key findKey(std::string_view section, std::string_view name, const std::function<std::string()>& value) {
    for (const KeyInfo& info : allKeys())
        if (info.section == section && info.name == name)
            return info.key;
    const std::string path = std::string(section) + (section.empty() ? "" : ".") + std::string(name);
    throw InputError(excerpt(path) + " = " + value() + ": There is no such key. Did you mean " +
                     suggestKey(section, name) + '?');
}

/// Size, domain and boundary have no meaning under [agents], and that table has none beside groups.
void checkKeyFitsTheAgents(const Scenario& scenario, Key key, const std::string& value) {
    if (infoOf(key).belongsToAGroup() && scenario.hasNamedGroups())
        throw InputError(key, value,
                         "This market has groups in place of [agents]. Name one, as in " +
                             scenario.pathOf(key) + '.');
    if (infoOf(key).belongsToAGroup() && !scenario.hasCrowd())
        throw InputError(key, value,
                         "Nobody stores in this market. Give it an [agents] table or a group first.");
    if (key == Key::Size)
        throw InputError(key, value, "Only a group has a size. Write [groups.NAME] in place of [agents].");
    if (key == Key::GroupDomain || key == Key::GroupBoundary)
        throw InputError(key, value,
                         "There is no such key. Did you mean market." + std::string(infoOf(key).name) + '?');
}

void checkFormat(const TomlDocument& document) {
    const toml::node* format = document.root().get("format");
    if (!format)
        return;
    const double version = document.number(*format).value_or(0).value();
    if (version < 1 || version > scenarioFormat || version != std::floor(version))
        throw InputError("format = " + document.spelling(*format) +
                         (version > scenarioFormat
                              ? ": The file was written by a newer version; this one reads formats up to "
                              : ": It must be a whole number from 1 to ") +
                         std::to_string(scenarioFormat) + '.');
}

SupplyForm chooseSupplyForm(const std::set<Key>& given, bool hasParties) {
    std::optional<Key> chosen;
    for (const Key key : given) {
        if (!supplyFormOf(key))
            continue;
        if (chosen && supplyFormOf(key) != supplyFormOf(*chosen))
            throw InputError(
                pathOf(*chosen) + " and " + pathOf(key) +
                " belong to different forms of supply. Give only one: drive, formula, or times and values.");
        chosen = key;
    }
    if (!chosen && hasParties)
        return SupplyForm::Formula;
    // The released format took any of these three for a drive, with the default one.
    if (!chosen &&
        (given.contains(Key::Reversion) || given.contains(Key::Volatility) || given.contains(Key::Seed)))
        return SupplyForm::Drive;
    if (!chosen)
        throw InputError("supply: A scenario needs a [supply] table with a drive, a formula, or times and "
                         "values; or a producer or a consumer.");
    return supplyFormOf(*chosen).value_or(SupplyForm::Formula);
}

PostedPrice::Form choosePostedForm(const std::set<Key>& given) {
    const bool sampled = given.contains(Key::PostedTimes) || given.contains(Key::PostedValues);
    if (sampled == given.contains(Key::PostedFormula))
        throw InputError("posted_price: The table needs either a formula, or times and values.");
    return sampled ? PostedPrice::Form::Samples : PostedPrice::Form::Formula;
}

/// Naming a main key switches to its form or experiment; lesser keys would be ignored in silence.
void switchTo(Scenario& scenario, Key key, const std::string& value) {
    if (key == Key::Drive || key == Key::SupplyFormula || key == Key::Times || key == Key::Values)
        scenario.supply.form = supplyFormOf(key).value_or(scenario.supply.form);
    else if (key == Key::PostedFormula)
        scenario.postedPrice = {PostedPrice::Form::Formula, scenario.postedPrice.formula};
    else if (key == Key::PostedTimes || key == Key::PostedValues)
        scenario.postedPrice = {
            PostedPrice::Form::Samples, {}, scenario.postedPrice.times, scenario.postedPrice.values};
    else if (key == Key::SpaceSteps || key == Key::TimeSteps)
        scenario.solver.noteThatGridWasChosen();
    else if (key == Key::AgentSeed && !scenario.uses(key))
        scenario.finiteAgents.count = FiniteAgents::usual;
    else if (key == Key::Start && !scenario.uses(key))
        throw InputError(key, value, "It applies only to a supply with a drive; set supply.drive first.");
}

void setParameter(Scenario& scenario, const std::string& name, const std::string& value) {
    const Parameter* parameter = resolveParameter(name, scenario.parameters);
    if (!parameter) {
        throw InputError(excerpt(name) + " = " + excerpt(value) + ": The scenario has no such parameter" +
                         listParameters(scenario) + ". A key needs its table, as in solver.space_steps.");
    }
    const std::optional<double> number = parseNumber(value);
    if (!number || std::abs(*number) > limits::magnitude)
        throw InputError("parameters." + name + " = " + excerpt(value) +
                         ": It must be a finite number below 1e60, with a decimal point.");
    scenario.findParameter(parameter->name)->assign({*number, value});
}

/// The shell has eaten any quotes, so what is no TOML value is text.
TomlDocument parseSettingValue(Key key, const std::string& value) {
    const bool wantsText = (Scenario{}.prose(key) != nullptr || infoOf(key).variables != Variables::None) &&
                           !value.starts_with('"');
    if (!wantsText) {
        try {
            TomlDocument document("value = " + value);
            if (document.root().size() == 1)
                return document;
        } catch (const InputError&) {
            // Read it as text, below.
        }
    }
    const std::optional<double> number = parseNumber(value);
    return TomlDocument("value = " + (number && !wantsText ? formatNumber(*number) : tomlString(value)));
}

void checkSomeGroupInherits(const Scenario& scenario, Key key, const std::string& value) {
    const auto hasItsOwn = [&](const GroupSpec& group) {
        return key == Key::Domain ? !group.domainMin.empty() && !group.domainMax.empty()
                                  : key == Key::Boundary && group.boundary != GroupBoundary::AsTheMarket;
    };
    if (std::ranges::all_of(scenario.groups, hasItsOwn))
        throw InputError(key, value,
                         "Every group has its own, so this would change nothing. Set " +
                             scenario.pathOf(key == Key::Domain ? Key::GroupDomain : Key::GroupBoundary) +
                             '.');
}

void readMeasures(Scenario& scenario, const TomlDocument& document, const toml::table& table) {
    for (const toml::key* key : keysInOrder(table)) {
        scenario.measures.push_back({std::string(key->str())});
        storeValue(scenario, {Key::Measure, scenario.countOf(Holder::Measure) - 1}, document,
                   *table.get(key->str()));
    }
}

void checkSingleSteps(const Scenario& scenario) {
    for (const Key key : {Key::Suppose, Key::Recap})
        if (const auto fault = LessonStep{*scenario.prose(key)}.fault())
            throw InputError(key, inQuotes(*scenario.prose(key)), *fault);
}

} // namespace

Scenario parseScenario(std::string_view bytes) {
    if (std::ssize(bytes) > limits::scenarioBytes)
        throw InputError("The scenario file is larger than the limit of 16 MB.");
    if (const std::optional<int> line = lineInAnotherCodePage(bytes))
        throw InputError("The file is not in UTF-8, so the letters on line " + std::to_string(*line) +
                         " cannot be read. Save it as UTF-8.");
    const TomlDocument document(decodeToUtf8(bytes));
    checkFormat(document);

    Scenario scenario;
    std::set<Key> given;
    const auto store = [&](std::string_view section, std::string_view name, const toml::node& node) {
        const Key key =
            findKey(section, name, [&] { return node.is_table() ? "{…}" : document.spelling(node); });
        if (infoOf(key).belongsToAGroup())
            checkKeyFitsTheAgents(scenario, key, document.spelling(node));
        storeValue(scenario, key, document, node);
        given.insert(key);
    };
    for (const auto& top : document.root()) {
        const std::string name(top.first.str());
        const toml::table* table = top.second.as_table();
        if (std::ranges::count(sectionNames, name) == 0) {
            if (name != "format")
                store("", name, top.second);
        } else if (name == "news") {
            readNews(scenario, document, top.second);
        } else if (!table) {
            throw InputError(name + " = " + document.spelling(top.second) +
                             ": It must be a table, with its name in square brackets.");
        } else if (name == "parameters") {
            scenario.parameters = readParameters(document, *table);
        } else if (name == "measures") {
            readMeasures(scenario, document, *table);
        } else if (const std::optional<Holder> holder = holderOfTable(name)) {
            readNamedTables(scenario, *holder, document, *table);
        } else {
            for (const auto& entry : *table)
                store(name, entry.first.str(), entry.second);
        }
    }
    checkSingleSteps(scenario);
    if (given.contains(Key::SpaceSteps) || given.contains(Key::TimeSteps))
        scenario.solver.noteThatGridWasChosen();
    scenario.supply.form = chooseSupplyForm(given, scenario.hasParties());
    if (scenario.hasParties() && !scenario.hasNamedGroups() && !document.root().contains("agents"))
        scenario.removeCrowd();
    if (const std::size_t count = scenario.parties().size(); count > limits::parties)
        throw InputError("producers and consumers: There are " + std::to_string(count) +
                         "; the limit is 64 together.");
    checkNames(scenario);
    if (document.root().contains("posted_price"))
        scenario.postedPrice.form = choosePostedForm(given);
    if (document.root().contains("finite_agents") && !given.contains(Key::AgentCount))
        scenario.finiteAgents.count = FiniteAgents::usual;
    scenario.comments = readComments(document);
    return scenario;
}

Scenario readScenario(const std::string& path) {
    return parseScenario(readFile(path, limits::scenarioBytes));
}

void applySetting(Scenario& scenario, const std::string& assignment) {
    const std::size_t equals = assignment.find('=');
    if (equals == std::string::npos)
        throw InputError("--set " + excerpt(assignment) +
                         ": Write NAME=VALUE, as in eta=2 or solver.space_steps=800.");
    const std::string path(trimmed(assignment.substr(0, equals)));
    const std::string value(trimmed(assignment.substr(equals + 1)));
    const std::size_t dot = path.find('.');
    const std::string section = dot == std::string::npos ? "" : path.substr(0, dot);
    const std::string name = dot == std::string::npos ? path : path.substr(dot + 1);
    const bool topLevelKey = (name == "title" || name == "notes") && !scenario.findParameter(name);
    if (section == "parameters" || (section.empty() && !topLevelKey)) {
        setParameter(scenario, name, value);
        return;
    }
    if (section == "measures") {
        setMeasure(scenario, name, value);
        return;
    }
    if (const std::optional<Holder> holder = holderOfTable(section); holder || section == "news") {
        const Address address = holder ? addressInNamedTable(scenario, *holder, name, value)
                                       : addressInNews(scenario, name, value);
        const TomlDocument document = parseSettingValue(address.key, value);
        storeValue(scenario, address, document, *document.root().get("value"));
        return;
    }
    const Key key = findKey(section, name, [&] { return excerpt(value); });
    checkKeyFitsTheAgents(scenario, key, value);
    checkSomeGroupInherits(scenario, key, value);
    if (value.empty() && (key == Key::PostedFormula || key == Key::AgentCount)) {
        endExperiment(scenario, key == Key::AgentCount ? Experiment::FiniteAgents : Experiment::Auction);
        return;
    }
    const TomlDocument document = parseSettingValue(key, value);
    storeValue(scenario, key, document, *document.root().get("value"));

    switchTo(scenario, key, value);
}

} // namespace mfg

#include "core/files/scenario_file.h"
#include "core/files/toml_document.h"
#include "core/formula/text.h"
#include "core/scenario/slot.h"

#include <array>
#include <charconv>
#include <cmath>
#include <utility>

namespace mfg {
namespace {

/// A whole number beyond 64 bits is no TOML integer, so large ones get an exponent.
std::string tomlNumber(double value) {
    if (std::abs(value) < 1e15)
        return formatNumber(value);
    std::array<char, 32> buffer{};
    return {buffer.data(),
            std::to_chars(buffer.data(), buffer.data() + buffer.size(), value, std::chars_format::scientific)
                .ptr};
}

std::string asTyped(const Number& number) {
    return isTomlNumber(number.text()) ? number.text() : tomlNumber(number.value());
}

std::string numberOrFormula(const std::string& text) {
    return isTomlNumber(text) ? text : tomlString(text);
}

std::string formatList(const NumberList& list) {
    constexpr std::size_t perLine = 10;
    const std::vector<double>& numbers = list.get();
    const bool wrapped = numbers.size() > perLine;
    std::string text = "[";
    for (std::size_t i = 0; i < numbers.size(); ++i) {
        if (i > 0)
            text += ',';
        if (wrapped && i % perLine == 0)
            text += "\n  ";
        else if (i > 0)
            text += ' ';
        text += tomlNumber(numbers[i]);
    }
    return text + (wrapped ? ",\n]" : "]");
}

template <class Item, class Name>
std::string formatWords(const std::vector<Item>& items, Name name) {
    std::string text;
    for (const Item& item : items)
        text += (text.empty() ? "" : ", ") + tomlString(name(item));
    return '[' + text + ']';
}

std::string formatParameter(const Parameter& parameter) {
    std::string extras;
    if (parameter.min)
        extras += ", min = " + asTyped(*parameter.min);
    if (parameter.max)
        extras += ", max = " + asTyped(*parameter.max);
    if (!parameter.label.empty())
        extras += ", label = " + tomlString(parameter.label);
    if (!parameter.present)
        extras += ", present = false";
    const std::string value = asTyped(parameter.value);
    return tomlKey(parameter.name) + " = " + (extras.empty() ? value : "{ value = " + value + extras + " }");
}

/// "name = value" for each entry that has one, with `separator` between them.
std::string formatRecord(const std::vector<RecordField>& fields, const std::string& separator) {
    std::string text;
    for (const RecordField& field : fields)
        if (!field.text->empty())
            text += (text.empty() ? "" : separator) + std::string(field.name) + " = " +
                    (field.mayBeNumber ? numberOrFormula(*field.text) : tomlString(*field.text));
    return text;
}

struct ValueWriter {
    Variables variables;
    bool plainNumbers; ///< A function that is just a number goes without quotes.

    std::string operator()(FormulaSlot slot) const {
        return variables == Variables::None || plainNumbers ? numberOrFormula(*slot.text)
                                                            : tomlString(*slot.text);
    }
    std::string operator()(ProseSlot slot) const { return tomlString(*slot.text); }
    std::string operator()(EndsSlot slot) const {
        return '[' + numberOrFormula(*slot.min) + ", " + numberOrFormula(*slot.max) + ']';
    }
    std::string operator()(CountSlot slot) const { return std::to_string(*slot.value); }
    std::string operator()(const ChoiceSlot& slot) const { return tomlString(slot.names[slot.chosen]); }
    std::string operator()(ViewsSlot slot) const {
        return formatWords(*slot.views, [](View view) { return nameOf(view); });
    }
    std::string operator()(const RecordsSlot& slot) const {
        std::string text;
        for (std::size_t index = 0; index < slot.count; ++index)
            text += (index == 0 ? "{ " : ", { ") + formatRecord(slot.fieldsOf(index), ", ") + " }";
        return '[' + text + ']';
    }
    std::string operator()(const std::vector<std::string>* words) const {
        return formatWords(*words, std::identity());
    }
    std::string operator()(const bool* flag) const { return *flag ? "true" : "false"; }
    std::string operator()(const Number* number) const { return asTyped(*number); }
    std::string operator()(const std::int64_t* seed) const { return std::to_string(*seed); }
    std::string operator()(const NumberList* list) const { return formatList(*list); }
    std::string operator()(const std::vector<LessonStep>* steps) const {
        return formatWords(*steps, [](const LessonStep& step) { return step.text; });
    }
};

bool isWritten(const Scenario& scenario, Address address) {
    const KeyInfo& info = infoOf(address.key);
    // Naming a grid means an accuracy of 0. So that needs no key, and the usual accuracy needs the grid left
    // out.
    const SolverSettings& solver = scenario.solver;
    if (info.key == Key::SpaceSteps || info.key == Key::TimeSteps)
        return !solver.accuracy.empty() || !solver.hasUsualGrid();
    if (info.key == Key::Accuracy && solver.accuracy == "0")
        return scenario.comments.contains(pathOf(info.key));
    if (info.key == Key::Reversion ||
        info.key == Key::Seed) { // They mean nothing to a sure supply without a drive.
        if (scenario.supply.form != SupplyForm::Drive && scenario.supply.volatility == "0")
            return formatValue(scenario, address) != formatValue({}, info.key);
    }
    if (info.key == Key::SupplyFormula && scenario.hasParties() && scenario.supply.formula == "0")
        return false;
    if (info.key == Key::Worth && scenario.formula({Key::Load, address.group})->empty())
        return true; // Or the consumer would have no table.
                     // A random supply names its path, so that nobody has to look up the default.
    const bool always =
        info.written == Written::Always || (info.key == Key::Seed && scenario.supply.volatility != "0");
    const std::string* formula = scenario.formula(address);
    const bool commented = scenario.comments.contains(scenario.pathOf(address)) &&
                           !(formula && formula->empty()) && info.key != Key::Views &&
                           info.section != "window";
    return scenario.uses(info.key) &&
           (always || commented || formatValue(scenario, address) != formatValue({}, info.key));
}

/// Puts comments around lines, each once.
class Commenter {
public:
    explicit Commenter(Comments comments) : left_(std::move(comments)) {}

    std::string line(const std::string& path, const std::string& code) {
        const Comment comment = std::exchange(left_[path], {});
        return comment.above + code + (comment.beside.empty() ? "" : "  " + comment.beside) + '\n';
    }

    /// Those that ended the file, and those whose key is no longer written, under its name.
    std::string rest() const {
        std::string text;
        for (const auto& [path, comment] : left_) {
            if (comment != Comment{})
                text += (path.empty() ? "\n" : "\n# " + path + ":\n") + comment.above + comment.beside +
                        (comment.beside.empty() ? "" : "\n");
        }
        return text;
    }

private:
    Comments left_;
};

std::string formatNews(const Scenario& scenario, int index, Commenter& commenter) {
    const std::string table = "news." + std::to_string(index + 1);
    std::string text = '\n' + commenter.line(table, "[[news]]");
    if (!scenario.news[static_cast<std::size_t>(index)].name.empty())
        text += commenter.line(table + ".name", "name = " + formatValue(scenario, {Key::NewsName, index}));
    text += commenter.line(table + ".time", "time = " + formatValue(scenario, {Key::NewsTime, index}));
    text += commenter.line(table + ".outcomes", "outcomes = [");
    for (int n = 0; const OutcomeSpec& outcome : scenario.news[static_cast<std::size_t>(index)].outcomes) {
        text +=
            commenter.line(table + '.' + outcome.name,
                           "  { name = " + tomlString(outcome.name) +
                               ", chance = " + formatValue(scenario, {Key::Chance, index, n}) +
                               ", shock = " + formatValue(scenario, {Key::OutcomeShock, index, n}) + " },");
        ++n;
    }
    return text + "]\n";
}

/// Each record of a list gets a heading. Any other key gets a line.
std::string formatEntry(const Scenario& scenario, Address address, Commenter& commenter) {
    const std::string path = scenario.pathOf(address);
    const Slot slot = slotIn(scenario, address);
    const auto* records = std::get_if<RecordsSlot>(&slot);
    if (!records)
        return commenter.line(path, (address.key == Key::Measure ? tomlKey(scenario.ownerOf(address).name)
                                                                 : std::string(infoOf(address.key).name)) +
                                        " = " + formatValue(scenario, address));
    std::string text;
    for (std::size_t index = 0; index < records->count; ++index)
        text += '\n' + commenter.line(path, "[[" + path + "]]") +
                formatRecord(records->fieldsOf(index), "\n") + '\n';
    return text;
}

int formatNeededBy(const Scenario& scenario, Key key) {
    const bool needsADrive = key == Key::Volatility || key == Key::Seed || key == Key::Reversion;
    const bool isNew = (needsADrive && scenario.supply.form != SupplyForm::Drive) ||
                       (key == Key::Method && scenario.solver.method == Method::Network);
    const bool drawsAMeasure =
        key == Key::Views && std::ranges::count(scenario.lesson.views, View::Measure) > 0;
    const auto isLate = [](const LessonStep& step) {
        return std::ranges::any_of(step.commands(), [](const std::string& command) {
            return lessonActionNamed(command) >= LessonAction::Pin;
        });
    };
    const bool actsAnew = (key == Key::Steps && std::ranges::any_of(scenario.lesson.steps, isLate)) ||
                          (key == Key::Suppose && isLate({scenario.lesson.suppose}));
    return drawsAMeasure || actsAnew ? 3 : isNew ? 2 : infoOf(key).format;
}

} // namespace

std::string formatValue(const Scenario& scenario, Address address) {
    return slotIn(scenario, address)
        .visit(ValueWriter{infoOf(address.key).variables, infoOf(address.key).format >= 3});
}

std::string formatScenario(const Scenario& scenario) {
    Commenter commenter(scenario.comments);
    std::string text;
    int format = 1;
    std::string section;
    for (const Address address : scenario.addresses()) {
        if (!isWritten(scenario, address))
            continue;
        const KeyInfo& info = infoOf(address.key);
        format = std::max(format, formatNeededBy(scenario, address.key));
        if (info.belongsToNews()) {
            text += address.key == Key::NewsTime ? formatNews(scenario, address.group, commenter) : "";
            continue;
        }
        const std::string owner = address.key == Key::Measure ? "" : scenario.ownerOf(address).name;
        const std::string stem =
            owner.empty() ? std::string(info.section) : std::string(tableOf(info.holder())) + '.';
        if (const std::string table = stem + owner; table != section) {
            if (section.empty() && !scenario.parameters.empty()) {
                text += '\n' + commenter.line("parameters", "[parameters]");
                for (const Parameter& parameter : scenario.parameters)
                    text += commenter.line("parameters." + parameter.name, formatParameter(parameter));
            }
            section = table;
            text += '\n' + commenter.line(table, '[' + stem + tomlKey(owner) + ']');
        }
        text += formatEntry(scenario, address, commenter);
    }
    const std::string head = commenter.line("format", "format = " + std::to_string(format));
    return head + text + commenter.rest();
}

} // namespace mfg

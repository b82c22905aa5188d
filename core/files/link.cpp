#include "core/files/link.h"

#include "core/files/packing.h"
#include "core/files/presets.h"
#include "core/files/scenario_diff.h"
#include "core/files/scenario_file.h"
#include "core/scenario/input_error.h"
#include "core/scenario/limits.h"

#include <algorithm>
#include <map>

namespace mfg {
namespace {

/// One table of a scenario's file, known by its heading and by how many have that heading before it.
struct Block {
    std::string key;
    std::string text;
};

/// The file without its line for the format, which a link states by its own version.
std::vector<Block> blocksOf(Scenario scenario) {
    scenario.comments.clear();
    const std::string file = formatScenario(scenario);
    std::vector<Block> blocks;
    std::map<std::string, int> uses;
    for (std::size_t start = file.find('\n') + 1; start < file.size();) {
        const std::size_t end = std::min(file.find("\n[", start + 1), file.size());
        const std::string text = file.substr(start, end - start);
        const std::string heading = text.starts_with("\n[") ? text.substr(1, text.find('\n', 1) - 1) : "top";
        const int before = uses[heading]++;
        blocks.push_back({before == 0 ? heading : heading + std::to_string(before), text});
        start = end;
    }
    return blocks;
}

/// What is packed: the answers' fate, then settings, then pairs of a table's key and the text to follow that
/// table. A key without text drops its table, and text without a key comes first. A zero byte ends each
/// field.
struct Changes {
    Answers answers = Answers::Kept;
    std::string settings = {};
    std::vector<Block> edits = {};

    std::string bytes() const {
        std::string all = std::string(answers == Answers::Kept ? "" : "s") + '\0' + settings + '\0';
        for (const Block& edit : edits)
            all.append(edit.key).append(1, '\0').append(edit.text).append(1, '\0');
        return all;
    }

    static Changes in(std::string_view bytes) {
        const auto field = [&] {
            std::string text(bytes.substr(0, bytes.find('\0')));
            bytes.remove_prefix(std::min(text.size() + 1, bytes.size()));
            return text;
        };
        Changes changes{field().empty() ? Answers::Kept : Answers::LeftOut, field()};
        while (!bytes.empty())
            changes.edits.push_back({field(), field()});
        return changes;
    }
};

std::vector<Block> editsBetween(const std::vector<Block>& from, const std::vector<Block>& to) {
    std::vector<Block> edits;
    auto next = from.begin();
    std::string anchor;
    const auto dropUpTo = [&](auto end) {
        for (; next != end; ++next)
            edits.push_back({next->key, {}});
    };
    for (const Block& block : to) {
        const auto same =
            std::find_if(next, from.end(), [&](const Block& old) { return old.text == block.text; });
        if (same == from.end()) {
            edits.push_back({anchor, block.text});
        } else {
            dropUpTo(same);
            anchor = next++->key;
        }
    }
    dropUpTo(from.end());
    return edits;
}

Scenario changed(const Preset* preset, const Changes& changes) {
    std::map<std::string, std::string> added;
    std::map<std::string, bool> dropped;
    for (const Block& edit : changes.edits) {
        added[edit.key] += edit.text;
        dropped[edit.key] |= edit.text.empty();
    }
    std::string file = "format = 3\n" + std::exchange(added[""], {});
    for (const Block& block : preset ? blocksOf(preset->scenario) : std::vector<Block>{})
        file.append(dropped[block.key] ? "" : block.text).append(std::exchange(added[block.key], {}));
    for (const auto& rest : added) // The table that it followed has gone from the built-in market since.
        file += rest.second;
    Scenario scenario = afterStep(parseScenario(file), {changes.settings});
    // With them a built-in lesson is still known as such.
    if (preset && changes.edits.empty())
        scenario.comments = preset->scenario.comments;
    return changes.answers == Answers::Kept ? scenario : studentsCopyOf(scenario);
}

/// The built-in market with its title, or else the one that shares most of its text.
const Preset* presetNearest(const Scenario& scenario) {
    const std::vector<Block> own = blocksOf(scenario);
    const Preset* nearest = nullptr;
    std::size_t most = 100; // Fewer shared bytes are chance.
    for (const Preset& preset : presets()) {
        if (preset.scenario.title == scenario.title)
            return &preset;
        std::size_t shared = 0;
        for (const Block& block : blocksOf(preset.scenario))
            shared += std::ranges::count(own, block.text, &Block::text) > 0 ? block.text.size() : 0;
        if (shared > most) {
            most = shared;
            nearest = &preset;
        }
    }
    return nearest;
}

Changes changesFrom(const Preset& preset, const Scenario& scenario, Answers answers) {
    Scenario framed = preset.scenario;
    framed.window = scenario.window;
    const std::optional<std::string> settings = settingsBetween(framed, scenario);
    if (settings && settings->find('\0') == std::string::npos)
        return {answers, *settings, editsBetween(blocksOf(preset.scenario), blocksOf(framed))};
    return {answers, {}, editsBetween(blocksOf(preset.scenario), blocksOf(scenario))};
}

} // namespace

std::optional<std::string> fragmentOf(const Scenario& scenario, Answers answers) {
    const Preset* preset = presetNearest(scenario);
    // The built-in answers are no secret, and are dropped on opening. Others must not travel at all.
    const bool builtIn = preset && preset->scenario.lesson.exercises == scenario.lesson.exercises;
    const Scenario sent = answers == Answers::Kept || builtIn ? scenario : studentsCopyOf(scenario);
    const Answers onOpening = builtIn && !scenario.lesson.exercises.empty() ? answers : Answers::Kept;
    const std::string bytes =
        (preset ? changesFrom(*preset, sent, onOpening) : Changes{.edits = editsBetween({}, blocksOf(sent))})
            .bytes();
    const std::string start = "1/" + (preset ? preset->name : "");
    if (bytes.size() > limits::linkBytes)
        return std::nullopt;
    const std::string fragment =
        preset && bytes == Changes{}.bytes() ? start : start + '/' + packForAddress(bytes);
    return fragment.size() > limits::linkCharacters ? std::nullopt : std::optional(fragment);
}

std::string checkedSite(const std::string& site) {
    const std::size_t host = site.find("://") + 3;
    if (!(site.starts_with("https://") || site.starts_with("http://")) ||
        site.find_first_not_of("/#?", host) != host ||
        std::ranges::any_of(site, [](unsigned char c) { return c <= ' '; }))
        throw InputError("site = " + excerpt(site) +
                         ": It must be a web address without spaces, such as https://example.org/mfg/.");
    return site.substr(0, site.find('#'));
}

std::string linkTo(const Scenario& scenario, const std::string& site, Answers answers) {
    const std::string address = checkedSite(site);
    const std::optional<std::string> fragment = fragmentOf(scenario, answers);
    if (!fragment)
        throw InputError("This market is too large for a link, which holds " +
                         std::to_string(limits::linkCharacters) + " characters. Send its file instead.");
    return address + '#' + *fragment;
}

bool isLink(std::string_view text) {
    const std::size_t mark = text.find('#');
    const std::size_t slash = text.find_first_not_of("0123456789", mark + 1);
    return mark != std::string_view::npos && (mark == 0 || text.starts_with("http")) && slash > mark + 1 &&
           slash < text.size() && text[slash] == '/';
}

Scenario scenarioInLink(std::string_view link) {
    const std::string damaged =
        "The link is damaged or cut short, or holds more than a link may. Copy the whole of it again.";
    std::string rest(link.substr(link.find('#') + 1, 2 * limits::linkCharacters));
    std::erase_if(rest, [](unsigned char c) { return c <= ' '; }); // Mail breaks long lines.
    if (!isLink(link) || rest.size() > limits::linkCharacters)
        throw InputError(damaged);
    if (!rest.starts_with("1/"))
        throw InputError("The link is of version " + excerpt(rest.substr(0, rest.find('/'))) +
                         ", from a newer program. This one reads version 1.");
    const std::size_t slash = rest.find('/', 2);
    const std::string name = rest.substr(2, slash - 2);
    const Preset* preset = findPreset(name);
    if (!preset && !name.empty())
        throw InputError("The link names the market " + inQuotes(excerpt(name)) +
                         ", which is not built in. It may be cut short, or from a newer program.");
    if (preset && slash == std::string::npos)
        return preset->scenario;
    const std::optional<std::string> bytes =
        slash == std::string::npos ? std::nullopt
                                   : unpackFromAddress(rest.substr(slash + 1), limits::linkBytes);
    if (!bytes)
        throw InputError(damaged);
    return changed(preset, Changes::in(*bytes));
}

Scenario studentsCopyOf(Scenario lesson) {
    for (Exercise& exercise : lesson.lesson.exercises)
        exercise.answer.clear();
    lesson.comments.clear();
    return lesson;
}

} // namespace mfg

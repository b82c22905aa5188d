#include "core/files/presets.h"

#include "core/files/files.h"
#include "core/files/link.h"
#include "core/files/preset_files.h"
#include "core/files/scenario_file.h"
#include "core/formula/text.h"

#include <algorithm>

namespace mfg {

const std::vector<Preset>& presets() {
    static const std::vector<Preset> all = [] {
        std::vector<Preset> found;
        for (const PresetFile& file : presetFiles())
            found.push_back({std::string(file.name), parseScenario(file.text)});
        return found;
    }();
    return all;
}

const Preset* findPreset(const std::string& name) {
    const auto found = std::ranges::find(presets(), name, &Preset::name);
    return found == presets().end() ? nullptr : &*found;
}

const Preset* builtInLessonOf(const Scenario& scenario) {
    const auto found = std::ranges::find_if(presets(), [&](const Preset& preset) {
        return preset.isLesson() && preset.scenario.title == scenario.title;
    });
    return found == presets().end() ? nullptr : &*found;
}

const Preset* lessonAfter(const Preset& lesson) {
    const auto next = std::find_if(presets().begin() + (&lesson - presets().data()) + 1, presets().end(),
                                   [](const Preset& other) { return other.scenario.lesson.listed; });
    return next == presets().end() ? nullptr : &*next;
}

bool isLessonInPlay(Scenario scenario) {
    return std::ranges::any_of(presets(), [&](const Preset& preset) {
        const Scenario& lesson = preset.scenario;
        scenario.parameters = lesson.parameters;
        scenario.supply.seed = lesson.supply.seed;
        scenario.postedPrice = lesson.postedPrice;
        scenario.finiteAgents = lesson.finiteAgents;
        scenario.solver = lesson.solver;
        return preset.isLesson() && scenario.title == lesson.title &&
               (scenario == lesson || scenario == studentsCopyOf(lesson));
    });
}

Scenario loadScenario(const std::string& pathOrPreset) {
    if (isLink(pathOrPreset) && !isFile(pathOrPreset))
        return scenarioInLink(pathOrPreset);
    if (const Preset* preset = findPreset(pathOrPreset); preset && !isFile(pathOrPreset))
        return preset->scenario;
    if (!pathExists(pathOrPreset) && pathOrPreset.find_first_of("/.") == std::string::npos) {
        std::vector<std::string> names;
        for (const Preset& preset : presets())
            names.push_back(preset.name);
        throw FileError("Could not read " + inQuotes(pathOrPreset) +
                        ": there is no such file or preset. The nearest preset is " +
                        nearestName(pathOrPreset, names).name + '.');
    }
    return readScenario(pathOrPreset);
}

} // namespace mfg

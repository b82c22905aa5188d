#include "core/io/presets.h"

#include "core/formula/text.h"
#include "core/io/files.h"
#include "core/io/scenario_file.h"

#include <QDir>

namespace mfg {

const std::vector<Preset>& presets() {
    static const std::vector<Preset> all = [] {
        // A file's name is its place in the list, a hyphen, and the preset's name.
        std::vector<Preset> found;
        for (const char* folder : {":/presets", ":/lessons"})
            for (const QFileInfo& file : QDir(folder).entryInfoList(QDir::Files, QDir::Name))
                found.push_back({file.completeBaseName().section('-', 1), readScenario(file.filePath())});
        return found;
    }();
    return all;
}

const Preset* findPreset(const QString& name) {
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
    return &lesson == &presets().back() ? nullptr : &lesson + 1;
}

bool isLessonInPlay(Scenario scenario) {
    return std::ranges::any_of(presets(), [&](const Preset& preset) {
        const Scenario& lesson = preset.scenario;
        scenario.parameters = lesson.parameters;
        scenario.supply.seed = lesson.supply.seed;
        scenario.postedPrice = lesson.postedPrice;
        scenario.finiteAgents = lesson.finiteAgents;
        scenario.solver = lesson.solver;
        return preset.isLesson() && scenario == lesson;
    });
}

Scenario loadScenario(const QString& pathOrPreset) {
    const QFileInfo file(pathOrPreset);
    if (const Preset* preset = findPreset(pathOrPreset); preset && !file.isFile())
        return preset->scenario;
    if (!file.exists() && !pathOrPreset.contains('/') && !pathOrPreset.contains('.')) {
        std::vector<std::string> names;
        for (const Preset& preset : presets())
            names.push_back(preset.name.toStdString());
        const std::string wanted = pathOrPreset.toStdString();
        throw FileError("Could not read " + inQuotes(wanted) +
                        ": there is no such file or preset. The nearest preset is " +
                        nearestName(wanted, names).name + '.');
    }
    return readScenario(pathOrPreset);
}

} // namespace mfg

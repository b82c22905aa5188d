#pragma once

#include "core/scenario/scenario.h"

namespace mfg {

struct Preset {
    std::string name;
    Scenario scenario;

    bool isLesson() const { return scenario.lesson.hasText(); }
};

/// The markets, and then the lessons, that ship with the program. The window starts with the first.
const std::vector<Preset>& presets();

const Preset* findPreset(const std::string& name);

/// The built-in lesson that has the scenario's title; null if there is none.
const Preset* builtInLessonOf(const Scenario& scenario);

/// The next one in the gallery; null after the last.
const Preset* lessonAfter(const Preset& lesson);

/// Whether it is a built-in lesson, changed only as lessons ask: in sliders, seeds, the posted price or the
/// solver.
bool isLessonInPlay(Scenario scenario);

/// The file at that path if there is one, otherwise the link or the preset of that name. Throws FileError or
/// InputError.
Scenario loadScenario(const std::string& pathOrPreset);

} // namespace mfg

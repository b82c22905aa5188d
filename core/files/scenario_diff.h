#pragma once

#include "core/scenario/scenario.h"

#include <map>
#include <memory>
#include <optional>
#include <string>

namespace mfg {

/// Settings, joined by semicolons, that turn one scenario into another but for its comments. Nothing if none
/// do, as when a group was added.
std::optional<std::string> settingsBetween(const Scenario& from, const Scenario& to);
/// Applies those of a step's commands that are settings. Throws InputError.
Scenario afterStep(Scenario scenario, const LessonStep& step);

/// A pinned market, as the file of `market` keeps it, …
SavedBaseline savedBaseline(const Scenario& market, const Scenario& baseline, const std::string& name);
/// … and back. Throws InputError.
Scenario scenarioOf(const SavedBaseline& baseline, const Scenario& market);

/// Remembers what a lesson's steps have changed, so that a file can be saved without them.
class Rehearsal {
public:
    void noteStep(const Scenario& before, const Scenario& after);
    /// With each key and parameter that a step has set put back to what it was. Other edits stay.
    Scenario undone(Scenario present) const;
    bool isEmpty() const { return originals_.empty(); }

private:
    std::map<std::string, std::shared_ptr<const Scenario>>
        originals_; ///< By path: the scenario before its first change.
};

} // namespace mfg

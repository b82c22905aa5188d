#pragma once

#include "ui/panels/fact_strips.h"
#include "ui/window/autosave.h"

namespace mfg::ui {

// Questions about the open file. They wait under the plots, because no box may interrupt a lecture.

/// Offers the work that a crashed window left.
FactStrip* makeRecoveryStrip(Autosave& autosave);
/// Offers to reload a file that has changed on disk while it was being edited here.
FactStrip* makeConflictStrip(ScenarioFiles& files);

} // namespace mfg::ui

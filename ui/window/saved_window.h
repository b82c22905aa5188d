#pragma once

#include "ui/session/session.h"

namespace mfg::ui {

/// What a file should hold: the scenario without a lesson's steps, and of the window whatever differs from
/// how that would open.
Scenario scenarioToSave(const Session& session);

/// Lays what a file says of the window over `state`. A baseline that makes no sense is left out, and reported
/// to `complain`.
void applySavedWindow(const SavedWindow& saved, const Scenario& scenario, WindowState& state,
                      const std::function<void(const QString&)>& complain);

} // namespace mfg::ui

#pragma once

#include "ui/panels/fact_strips.h"

namespace mfg::ui {

/// Says what would go wrong in the lesson, as soon as it is opened or written.
FactStrip* makeLessonFaultsStrip(Session& session);

} // namespace mfg::ui

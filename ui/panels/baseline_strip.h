#pragma once

#include "ui/panels/fact_strips.h"

namespace mfg::ui {

/// Lists what has changed since the first baseline, and has a button for each of several, to name or remove
/// it.
FactStrip* makeBaselineStrip(Session& session);

} // namespace mfg::ui

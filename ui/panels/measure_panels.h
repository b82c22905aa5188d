#pragma once

#include "ui/panels/fact_strips.h"
#include "ui/panels/section.h"

class QMenu;

namespace mfg::ui {

/// The side panel's section, where measures are named and typed.
Section* measuresSection(Session& session);
/// Their values, with their changes since the baseline.
FactStrip* makeMeasuresStrip(Session& session);
/// Lists the ready-made measures that the market lacks. Choosing one adds it, and then calls `added`.
void listNewMeasures(QMenu& menu, Session& session, const std::function<void()>& added = {});

} // namespace mfg::ui

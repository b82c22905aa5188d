#pragma once

#include "ui/panels/section.h"

namespace mfg::ui {

/// The side panel's sections, from top to bottom, with their fields.
std::vector<Section*> buildSections(Session& session);

} // namespace mfg::ui

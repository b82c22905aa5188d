#pragma once

#include "ui/panels/section.h"

namespace mfg::ui {

/// The side panel's sections, from top to bottom, with their fields.
std::vector<Section*> buildSections(Session& session);

/// The section of one group that has a name. It stands before the last `sectionsAfterGroups` of those.
Section* groupSection(Session& session, int group);
inline constexpr int sectionsAfterGroups = 6;
inline constexpr int sectionsBeforeNews = 4;

} // namespace mfg::ui

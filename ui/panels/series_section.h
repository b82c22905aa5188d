#pragma once

#include "ui/panels/section.h"

namespace mfg::ui {

/// The side panel's list of named series. Importing makes them.
Section* seriesSection(Session& session);

} // namespace mfg::ui

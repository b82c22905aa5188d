#pragma once

#include "ui/panels/section.h"

namespace mfg::ui {

/// The lesson's exercises. A student types a number, and learns whether it is right.
Section* exerciseSection(Session& session);

} // namespace mfg::ui

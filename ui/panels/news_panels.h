#pragma once

#include "ui/panels/fact_strips.h"
#include "ui/panels/section.h"

namespace mfg::ui {

/// The side panel's section for one news.
Section* newsSection(Session& session, int news);

/// Names the history on show, and says what knowing would be worth.
FactStrip* makeNewsStrip(Session& session);

} // namespace mfg::ui

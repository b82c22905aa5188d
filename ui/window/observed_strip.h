#pragma once

#include "ui/panels/fact_strips.h"
#include "ui/window/transfers.h"

namespace mfg::ui {

/// Says how well the price explains the observed one, and offers to fit it.
FactStrip* makeObservedStrip(Session& session, Transfers& transfers);

} // namespace mfg::ui

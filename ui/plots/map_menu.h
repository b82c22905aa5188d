#pragma once

#include "ui/session/view_state.h"

class QMenu;

namespace mfg::ui {

/// Adds the choices of how heatmaps are drawn.
void fillMapMenu(QMenu& menu, ViewState& view);

} // namespace mfg::ui

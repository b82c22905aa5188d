#pragma once

#include "ui/session/session.h"

class QMenu;

namespace mfg::ui {

/// Makes a menu list, whenever it opens, what can be added to the market and what can be removed again.
void keepAddMenuFilled(QMenu& menu, Session& session);

} // namespace mfg::ui

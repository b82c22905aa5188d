#pragma once

namespace mfg::ui {

/// From now on, whichever control has the focus wears a ring that can be seen from the back of a room.
void showTheFocusEverywhere();

} // namespace mfg::ui

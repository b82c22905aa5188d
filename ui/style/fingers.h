#pragma once

namespace mfg::ui {

/// Lets a finger scroll, and shows what hovering explains on a long press or on Shift+F1.
void welcomeFingers();

} // namespace mfg::ui

#pragma once

#include "ui/window/main_window.h"

// The page calls these, on its own thread.
#define MFG_FOR_THE_PAGE extern "C" [[gnu::used, gnu::visibility("default")]]

namespace mfg::app {

/// The one window. It lives as long as the page does.
ui::MainWindow& browserWindow();

} // namespace mfg::app

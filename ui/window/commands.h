#pragma once

class QToolBar;

namespace mfg::ui {

class MainWindow;

/// Gives the window its menus, shortcuts and toolbar, and returns the toolbar.
QToolBar* installCommands(MainWindow& window);

} // namespace mfg::ui

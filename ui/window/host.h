#pragma once

#include <QString>

class QWidget;

namespace mfg::ui {

// What a desktop and a browser do differently for the window. File dialogs are in file_prompts.h.

bool isInBrowser();
/// Makes the window fill the screen, or gives it back its place.
void fillScreen(QWidget& window, bool filled);
/// The address that links begin with: the page's own, or else the one that the user has given, if any.
QString siteAddress();

} // namespace mfg::ui

#pragma once

class QWidget;

namespace mfg::ui {

/// Shows the manual's page of keys and formulas, which is built into the program.
void showQuickReference(QWidget* parent);

void showAbout(QWidget* parent);

} // namespace mfg::ui

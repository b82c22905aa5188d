#pragma once

#include "ui/session/document.h"

namespace mfg::ui {

/// Lets the user edit the scenario's title and notes.
void editDescription(QWidget* parent, Document& document);

} // namespace mfg::ui

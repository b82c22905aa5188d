#pragma once

#include <QString>

class QWidget;

#include "core/files/presets.h"

#include <functional>

namespace mfg::ui {

/// Opens the files of docs/, which are built into the program, at one of them or at the first.
/// A link to a built-in market calls `open`.
void showManual(QWidget* parent, const QString& page, const std::function<void(const Preset&)>& open);

} // namespace mfg::ui

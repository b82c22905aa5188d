#pragma once

#include "ui/text/math_box.h"

namespace mfg::ui {

enum class MathStyle { Display, Text, Script };

/// Sets a small subset of LaTeX. Nothing if the formula lies outside it.
std::optional<MathBox> typeset(const QString& latex, MathStyle style);

} // namespace mfg::ui

#pragma once

#include "ui/plots/picture.h"

namespace mfg::ui {

/// Takes the answer out of a covered chart, and draws the class's guess: alone, or over the answer with a
/// score.
void applyCoverAndGuess(Chart& chart, const Picture& picture);

} // namespace mfg::ui

#pragma once

#include <QIcon>
#include <QPalette>

namespace mfg::ui {

enum class Glyph {
    Play,
    Pause,
    First,
    Previous,
    Next,
    Last,
    Down,
    Right,
    Maximise,
    Restore,
    Close,
    More,
    Pin,
    Pencil,
    Shock,
    Present,
    Tick,
    Book,
    Reset,
    Export,
    Plus
};

/// Drawn when painted, so it is sharp at any scale and follows the theme. It has the colour of text, or of
/// the role given.
QIcon iconOf(Glyph glyph, QPalette::ColorRole role = QPalette::WindowText);

} // namespace mfg::ui

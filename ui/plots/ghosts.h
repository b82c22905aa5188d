#pragma once

#include "ui/plots/chart.h"
#include "ui/session/window_state.h"

namespace mfg::ui {

/// A baseline as the plots show it.
struct Ghost {
    FramePtr frame; ///< Null until it has been solved.
    QString name;
    Ink ink = Ink::Ghost;

    Curve curve(const Series& x, const Series& y, Stroke stroke = Stroke::Bold) const {
        return {.name = name, .x = x, .y = y, .ink = ink, .stroke = stroke, .given = true};
    }
};

/// One alone is grey, and is called Baseline unless it has a name. Several are named after the sliders in
/// which they differ.
std::vector<Ghost> ghostsOf(const std::vector<Baseline>& baselines);

} // namespace mfg::ui

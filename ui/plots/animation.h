#pragma once

#include "ui/plots/figure.h"
#include "ui/plots/views.h"
#include "ui/session/file_tasks.h"

namespace mfg::ui {

enum class Motion { Iterations, Time, Slider };

/// A view with what it needs, as one pane showed it.
struct Scene {
    View view;
    Picture picture;
};

struct Animation {
    std::vector<Scene> scenes;
    Motion motion;
    std::string parameter; ///< The slider to sweep over its range.
    FigureSize size;
    QString title = {};
};

/// What a figure should say about the baseline; empty if there is none.
QString footnoteFor(const Picture& picture);

/// The charts of each frame, on shared scales. Throws InputError or Cancelled.
std::vector<Figure> framesOf(const Animation& animation, const Watch& watch);

struct EncodedAnimation {
    QByteArray gif;
    int failedFrames = 0; ///< Values of the slider that were refused, and left out.
};

/// Call it off the GUI thread; it has that thread draw each frame. Throws InputError or Cancelled.
EncodedAnimation encodeAnimation(const Animation& animation, const TaskContext& task);

} // namespace mfg::ui

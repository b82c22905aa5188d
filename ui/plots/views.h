#pragma once

#include "core/edits/experiments.h"
#include "ui/plots/picture.h"

#include <span>

namespace mfg::ui {

struct ViewInfo {
    enum class Form {
        Plain,
        AtCursor, ///< It changes with the time cursor.
        FieldMap, ///< A heatmap over time and holdings: it has a difference, and takes agents.
    };

    View view;
    const char* title;
    const char* meaning; ///< In a student's words.
    Dimension dimension;
    Chart (*build)(const Picture&);
    Form form = Form::Plain;

    std::optional<Experiment> experiment = {}; ///< Without which there is nothing to show.
};

std::span<const ViewInfo> allViews();
const ViewInfo& viewInfo(View view);
QString titleOf(View view);

/// With the good's name, where that belongs.
QString titleOf(View view, const Units& units);
QString explanationOf(View view, const Units& units);

QString titleOf(Experiment experiment);

/// For files and settings.
QString fileNameOf(View view);

bool showsOneGroup(View view);
bool applies(View view, const Scenario& scenario);

/// The usual four or, if nobody stores, four that need no crowd.
std::array<View, 4> overviewOf(const Scenario& scenario);

/// The four views that suit an experiment.
std::array<View, 4> viewsFor(Experiment experiment, const Scenario& scenario);

/// Those of its lesson, or else of an experiment, if it has either or has no crowd.
std::optional<std::array<View, 4>> viewsWantedBy(const Scenario& scenario);

Chart buildChart(View view, const Picture& picture);

} // namespace mfg::ui

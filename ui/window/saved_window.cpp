#include "ui/window/saved_window.h"

#include "ui/plots/views.h"

#include <algorithm>

namespace mfg::ui {
namespace {

/// Those that a view can choose from.
std::vector<std::string> subjectsOf(View view, const Scenario& scenario) {
    std::vector<std::string> names;
    if (view == View::Measure)
        std::ranges::transform(scenario.measures, std::back_inserter(names), &MeasureSpec::name);
    else if (showsOneGroup(view))
        std::ranges::transform(scenario.groups, std::back_inserter(names), &GroupSpec::name);
    return names;
}

std::vector<std::string> subjectsIn(const WindowState& state, const Scenario& scenario) {
    std::vector<std::string> shown;
    for (const PaneState& pane : state.panes) {
        const std::vector<std::string> names = subjectsOf(pane.view, scenario);
        shown.push_back(
            names.empty() ? "" : names[std::min(static_cast<std::size_t>(pane.subject), names.size() - 1)]);
    }
    return shown;
}

} // namespace

Scenario scenarioToSave(const Session& session) {
    Scenario scenario = session.document.own();
    const WindowState& state = session.view.state();
    const std::array<View, 4> views = state.views();
    SavedWindow saved;
    if (views != viewsWantedBy(scenario).value_or(overviewViews))
        saved.views.assign(views.begin(), views.end());
    WindowState usual;
    usual.setViews(views);
    if (subjectsIn(state, scenario) != subjectsIn(usual, scenario))
        saved.subjects = subjectsIn(state, scenario);
    if (sliderToVary(scenario, state.slider) != sliderToVary(scenario, {}))
        saved.slider = state.slider;
    for (const Baseline& baseline : state.baselines)
        if (!baseline.ofLesson)
            saved.baselines.push_back(savedBaseline(scenario, *baseline.scenario, baseline.name));
    scenario.window = std::move(saved);
    return scenario;
}

void applySavedWindow(const SavedWindow& saved, const Scenario& scenario, WindowState& state,
                      const std::function<void(const QString&)>& complain) {
    if (!saved.views.empty()) {
        std::array<View, 4> views = state.views();
        std::ranges::copy(saved.views, views.begin());
        state.setViews(views);
        state.maximised.reset();
    }
    for (std::size_t n = 0; n < std::min(saved.subjects.size(), state.panes.size()); ++n) {
        const std::vector<std::string> names = subjectsOf(state.panes[n].view, scenario);
        if (const auto found = std::ranges::find(names, saved.subjects[n]); found != names.end())
            state.panes[n].subject = static_cast<int>(found - names.begin());
    }
    state.slider = saved.slider;
    if (!saved.baselines.empty())
        state.baselines.clear();
    for (const SavedBaseline& baseline : saved.baselines) {
        try {
            state.pin({.scenario = std::make_shared<const Scenario>(scenarioOf(baseline, scenario)),
                       .name = baseline.name});
        } catch (const InputError& error) {
            complain(QObject::tr("A baseline in the file is left out. %1").arg(error.what()));
        }
    }
}

} // namespace mfg::ui

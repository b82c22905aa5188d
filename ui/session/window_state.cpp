#include "ui/session/window_state.h"

#include "core/scenario/limits.h"

#include <algorithm>

namespace mfg::ui {

std::array<View, 4> WindowState::views() const {
    std::array<View, 4> shown{};
    std::ranges::transform(panes, shown.begin(), &PaneState::view);
    return shown;
}

void WindowState::setViews(const std::array<View, 4>& views) {
    for (std::size_t n = 0; n < panes.size(); ++n)
        panes[n] = {views[n], static_cast<int>(std::count(
                                  views.begin(), views.begin() + static_cast<std::ptrdiff_t>(n), views[n]))};
}

void WindowState::pin(Baseline baseline) {
    const Scenario market = baseline.scenario->marketAlone();
    if (const auto same = std::ranges::find(baselines, market,
                                            [](const Baseline& old) { return old.scenario->marketAlone(); });
        same != baselines.end()) {
        *same = {baseline.scenario, baseline.frame, baseline.isFinal,
                 same->name,        same->colour,   same->ofLesson && baseline.ofLesson};
        return;
    }
    if (std::ssize(baselines) == limits::baselines)
        baselines.erase(baselines.begin());
    while (std::ranges::count(baselines, baseline.colour, &Baseline::colour) > 0)
        ++baseline.colour;
    baselines.push_back(std::move(baseline));
}

} // namespace mfg::ui

#include "ui/plots/ghosts.h"

#include "core/formula/tokens.h"
#include "ui/style/controls.h"

#include <algorithm>

namespace mfg::ui {
namespace {

/// Empty unless one or two sliders tell it from all the others.
QString settingsThatSetApart(const Baseline& own, const std::vector<Baseline>& all) {
    const auto valueIn = [](const Baseline& baseline, const Parameter& parameter) {
        const Parameter* found = baseline.scenario->findParameter(parameter.name);
        return found ? std::optional(found->value.value()) : std::nullopt;
    };
    QStringList settings;
    for (const Parameter& parameter : own.scenario->parameters)
        if (std::ranges::any_of(all, [&](const Baseline& other) {
                return valueIn(other, parameter) != parameter.value.value();
            }))
            settings << QString::fromStdString(std::string(asGreekLetter(parameter.name))) + " = " +
                            prettyNumber(parameter.value.value());
    return settings.size() <= 2 ? settings.join(", ") : QString();
}

} // namespace

std::vector<Ghost> ghostsOf(const std::vector<Baseline>& baselines) {
    std::vector<Ghost> ghosts;
    for (const Baseline& baseline : baselines) {
        const bool isAlone = baselines.size() == 1;
        QString name = !baseline.name.empty() ? QString::fromStdString(excerpt(baseline.name)).simplified()
                       : isAlone              ? QObject::tr("Baseline")
                                              : settingsThatSetApart(baseline, baselines);
        if (name.isEmpty() || std::ranges::count(ghosts, name, &Ghost::name) > 0)
            name = QObject::tr("Baseline %1").arg(ghosts.size() + 1);
        ghosts.push_back({baseline.frame, name,
                          static_cast<Ink>(static_cast<int>(Ink::Ghost) + (isAlone ? 0 : baseline.colour))});
    }
    return ghosts;
}

} // namespace mfg::ui

#include "ui/panels/series_section.h"

#include "core/formula/tokens.h"
#include "ui/panels/section_parts.h"
#include "ui/style/controls.h"

#include <QBoxLayout>
#include <QToolButton>

namespace mfg::ui {
namespace {

void removeSeries(Scenario& scenario, int index) {
    const std::string name = scenario.seriesAt(index).name;
    for (const Address address : scenario.addresses())
        if (const std::string* formula = scenario.formula(address);
            formula && scenario.uses(address.key) && std::ranges::count(namesIn(*formula), name) > 0)
            throw InputError(scenario.pathOf(address) + " still calls " + name +
                             "(t). Change that formula first.");
    scenario.series.erase(scenario.series.begin() + index);
}

QWidget* addLineOfSeries(Section& section, Session& session, int index) {
    const auto own = [index](const Scenario& scenario) {
        return index < std::ssize(scenario.series) ? scenario.series[static_cast<std::size_t>(index)]
                                                   : SeriesSpec{};
    };
    auto* label = new ElidedLabel;
    follow(session, label, [=](const Scenario& scenario) {
        label->setText(words("%1(t), %2 samples")
                           .arg(QString::fromStdString(own(scenario).name))
                           .arg(own(scenario).times.get().size()));
    });
    QWidget* form = choiceOfIndex(
        session, words("Form of series %1").arg(index + 1), {words("Lines"), words("Steps")},
        [own](const Scenario& scenario) { return static_cast<int>(own(scenario).form); },
        [index](Scenario& scenario, int chosen) {
            scenario.seriesAt(index).form = static_cast<SeriesForm>(chosen);
        });
    QToolButton* remove = makeButton(words("Remove series %1").arg(index + 1), Glyph::Close);
    QObject::connect(remove, &QToolButton::clicked, remove, [index, &session] {
        session.tryEdit(words("Remove a series"),
                        [index](Scenario& scenario) { removeSeries(scenario, index); });
    });
    auto* row = new QWidget;
    auto* layout = new QHBoxLayout(row);
    layout->setContentsMargins({});
    layout->addWidget(label, 1);
    layout->addWidget(form);
    layout->addWidget(remove);
    return section.addLine({Key::SeriesValues, index}, Section::Caption::None, {row});
}

} // namespace

Section* seriesSection(Session& session) {
    auto* section =
        new Section(session, words("Data series"), words("Samples that any formula in t can call by name."),
                    Section::Start::Open);
    section->setWanted([](const Scenario& scenario) { return !scenario.series.empty(); });
    followList(session, *section, Holder::NamedSeries, addLineOfSeries);
    return section;
}

} // namespace mfg::ui

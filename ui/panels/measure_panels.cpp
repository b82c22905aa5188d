#include "ui/panels/measure_panels.h"

#include "core/analysis/measures/measure.h"
#include "core/edits/measure_edits.h"
#include "ui/panels/formula_field.h"
#include "ui/panels/section_parts.h"
#include "ui/plots/measure_view.h"
#include "ui/style/spoken_values.h"

#include <QBoxLayout>
#include <QMenu>

namespace mfg::ui {
namespace {

QWidget* addLineOfMeasure(Section& section, Session& session, int index) {
    const Address address(Key::Measure, index);
    QWidget* name = nameEditor(
        session, words("Name of measure %1").arg(index + 1),
        words("What the plots and the result files call this measure."),
        [address](const Scenario& scenario) { return scenario.ownerOf(address).name; },
        [index](Scenario& scenario, const std::string& text) { renameMeasure(scenario, index, text); });
    auto* formula = new FormulaEditor(session, address, words("Formula of measure %1").arg(index + 1));
    QToolButton* remove = makeButton(words("Remove measure %1").arg(index + 1), Glyph::Close);
    QObject::connect(remove, &QToolButton::clicked, remove, [index, &session] {
        session.tryEdit(words("Remove a measure"), [index](Scenario& scenario) {
            setMeasure(scenario, scenario.measureAt(index).name, "");
        });
    });
    auto* fault = new WrappingLabel;
    fault->setProperty("tone", "error");
    describeLabel(*fault, words("Fault of measure %1").arg(index + 1));

    auto* lines = new QWidget;
    auto* layout = new QGridLayout(lines);
    layout->setContentsMargins({});
    layout->setSpacing(3);
    layout->addWidget(name, 0, 0);
    layout->addWidget(formula, 0, 1);
    layout->addWidget(remove, 0, 2);
    layout->addWidget(fault, 1, 0, 1, 3);
    follow(session, lines, [=](const Scenario& scenario) {
        const std::optional<std::string> why =
            scenario.has(address)
                ? faultOfMeasure(*scenario.formula(address), scenario, static_cast<std::size_t>(index))
                : std::nullopt;
        fault->showText(QString::fromStdString(why.value_or("")));
        fault->setVisible(why.has_value());
        setStyleProperty(formula, "faulty", why.has_value());
    });
    return section.addLine(address, Section::Caption::None, {lines});
}

QString describeMeasure(const MeasureSpec& measure, const Measured& now, const std::optional<double>& before,
                        const Units& units) {
    const QString name = titleOf(measure);
    if (!now.value)
        return QObject::tr("%1: no value. %2").arg(name, QString::fromStdString(withLabels(now.remark)));
    QString text =
        QString("%1 %2 %3")
            .arg(name, prettyMeasure(*now.value), QString::fromStdString(units.symbolOf(now.dimension)))
            .trimmed();
    if (before) {
        // A change beyond the digits shown is the solver's tolerance.
        const double change =
            std::abs(*now.value - *before) < 5e-5 * std::abs(*before) ? 0 : *now.value - *before;
        text += " (" + QString(change >= 0 ? "+" : "") + prettyMeasure(change, 3) + ')';
    }
    return now.remark.empty() ? text : text + ". " + QString::fromStdString(withLabels(now.remark));
}

QString factsOfMeasures(const Session& session) {
    const std::vector<MeasureSpec>& measures = session.document.scenario().measures;
    const FramePtr& frame = session.runner.frame();
    if (measures.empty())
        return {};
    QStringList facts;
    if (session.lesson.isAsking() || !frame || !frame->isAnswer() || session.isOutOfDate()) {
        for (const MeasureSpec& measure : measures)
            facts << titleOf(measure) + (session.lesson.isAsking() ? " ?" : " …");
    } else {
        const Observables* baseline = observablesIn(session.view.baseline());
        const MeasureReader reader(frame->scenario.measures, frame->report->observables, baseline);
        for (std::size_t n = 0; const MeasureSpec& measure : frame->scenario.measures) {
            facts << describeMeasure(measure, reader.all()[n],
                                     baseline ? reader.allInBaseline()[n].value : std::nullopt,
                                     frame->scenario.units);
            ++n;
        }
    }
    return facts.isEmpty() ? "…" : facts.join("   ·   ");
}

} // namespace

Section* measuresSection(Session& session) {
    auto* section = new Section(session, words("Measures"), words(infoOf(Key::Measure).meaning.data()),
                                Section::Start::Open);
    section->setWanted([](const Scenario& scenario) { return !scenario.measures.empty(); });
    section->alsoHold([](Address address) { return address.key == Key::Measure; });
    followList(session, *section, Holder::Measure, addLineOfMeasure);
    return section;
}

FactStrip* makeMeasuresStrip(Session& session) {
    auto* strip = new FactStrip(
        QObject::tr("Measures"),
        QObject::tr("Numbers read off the answer. In brackets is each one's change since the baseline."),
        QObject::tr("Remove all measures"));
    const auto refresh = [strip, &session] { strip->setFacts(factsOfMeasures(session)); };
    QObject::connect(&session.runner, &SolveRunner::stateChanged, strip, refresh);
    QObject::connect(&session.runner, &SolveRunner::frameChanged, strip, refresh);
    QObject::connect(&session.view, &ViewState::baselinesChanged, strip, refresh);
    QObject::connect(&session.lesson, &LessonRun::changed, strip, refresh);
    QObject::connect(strip, &FactStrip::dismissed, strip, [&session] {
        session.tryEdit(QObject::tr("Remove all measures"),
                        [](Scenario& scenario) { scenario.measures.clear(); });
    });
    return strip;
}

void listNewMeasures(QMenu& menu, Session& session, const std::function<void()>& added) {
    const auto list = [&](const QString& title, const MeasureSpec& measure, bool toBeTyped) {
        menu.addAction(asMenuText(title), &session,
                       [=, &session] {
                           session.addMeasure(measure, toBeTyped);
                           if (added)
                               added();
                       })
            ->setToolTip(asTooltip(QString::fromStdString(measure.formula)));
    };
    const Scenario& scenario = session.document.scenario();
    for (const MeasureSpec& measure : suggestedMeasures(scenario))
        if (std::ranges::count(scenario.measures, measure.formula, &MeasureSpec::formula) == 0)
            list(titleOf(measure), measure, false);
    menu.addSeparator();
    list(QObject::tr("Type one…"), {"Price at the start", "price(0)"}, true);
    menu.setToolTipsVisible(true);
}

} // namespace mfg::ui

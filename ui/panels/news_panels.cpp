#include "ui/panels/news_panels.h"

#include "core/edits/news_edits.h"
#include "core/scenario/names.h"
#include "ui/panels/formula_field.h"
#include "ui/panels/section_parts.h"
#include "ui/plots/branches.h"
#include "ui/style/controls.h"

#include <QBoxLayout>
#include <QToolButton>

namespace mfg::ui {
namespace {

std::vector<OutcomeSpec> outcomesOf(const Scenario& scenario, int news) {
    return news < std::ssize(scenario.news) ? scenario.news[static_cast<std::size_t>(news)].outcomes
                                            : std::vector<OutcomeSpec>{};
}

/// Returns its three lines.
std::array<QWidget*, 3> addLinesOfOutcome(Section& section, Session& session, int news, int outcome) {
    const auto nameOf = [=](const Scenario& scenario) {
        const std::vector<OutcomeSpec> outcomes = outcomesOf(scenario, news);
        return outcome < std::ssize(outcomes) ? outcomes[static_cast<std::size_t>(outcome)].name : "";
    };
    const QString owner = words("outcome %1 of news %2").arg(outcome + 1).arg(news + 1);
    QToolButton* remove = makeButton(words("Remove %1").arg(owner), Glyph::Close);
    QObject::connect(remove, &QToolButton::clicked, remove, [=, &session] {
        session.tryEdit(words("Remove an outcome"),
                        [=](Scenario& scenario) { removeOutcome(scenario, news, outcome); });
    });
    auto* heading = new QWidget;
    auto* layout = new QHBoxLayout(heading);
    layout->setContentsMargins(0, 4, 0, 0);
    layout->addWidget(nameEditor(session, words("Name of %1").arg(owner),
                                 words("What the plots and the result files call this outcome."), nameOf,
                                 [=](Scenario& scenario, const std::string& name) {
                                     renameOutcome(scenario, news, outcome, name);
                                 }),
                      1);
    layout->addWidget(remove);

    const auto formula = [&](Key key) {
        const Address address(key, news, outcome);
        return section.addLine(
            address, Section::Caption::Label,
            {new FormulaEditor(session, address, words("%1 of %2").arg(labelOf(key), owner))});
    };
    return {section.addWidget(heading), formula(Key::Chance), formula(Key::OutcomeShock)};
}

QString factsOfNews(const Session& session) {
    const FramePtr& frame = session.runner.frame();
    if (session.document.scenario().news.empty())
        return {};
    if (!frame || !frame->market().news || session.runner.refusal())
        return QObject::tr("No history");
    const QString history = QObject::tr("History %1.").arg(describeHistory(frame->market().news));
    if (frame->market().postedPrice)
        return history + QObject::tr(" The posted price is the same in all of them.");
    QString value =
        session.runner.isBusy() || session.document.inGesture() ? "…" : QObject::tr("not measured");
    if (frame->report && frame->report->branches)
        if (const std::optional<double>& known = frame->report->branches->valueOfKnowing)
            value = prettyNumber(*known, 2) + ' ' +
                    QString::fromStdString(frame->scenario.units.symbolOf(Dimension::Money));
    return history + QObject::tr(" Value of knowing from the start: %1")
                         .arg(session.lesson.covers(View::Price) ? "?" : value.trimmed());
}

} // namespace

Section* newsSection(Session& session, int news) {
    auto* section = new Section(session, words("News %1").arg(news + 1),
                                words("At its time one outcome is drawn, and everyone sees it."),
                                Section::Start::Open, news);
    section->setWanted([news](const Scenario& scenario) { return news < std::ssize(scenario.news); });
    section->alsoHold(
        [news](Address address) { return infoOf(address.key).belongsToNews() && address.group == news; });
    section->tuckFieldsAway();
    section->addRemover(words("Remove news %1").arg(news + 1),
                        [news](Scenario& scenario) { removeNews(scenario, news); });
    setTopic(*section, Key::SupplyFormula);

    QToolButton* more =
        makeButton(words("Add an outcome to news %1").arg(news + 1), Glyph::Plus, words("Outcome"));
    QObject::connect(more, &QToolButton::clicked, more, [news, &session] {
        session.tryEdit(words("Add an outcome"), [news](Scenario& scenario) { addOutcome(scenario, news); });
    });
    section->addLine(
        Key::NewsTime, Section::Caption::Label,
        {new FormulaEditor(session, {Key::NewsTime, news}, words("Time of news %1").arg(news + 1)), more});

    QWidget* name = section->addLine(
        Key::NewsName, Section::Caption::Label,
        {nameEditor(
            session, words("Name of news %1").arg(news + 1), words(infoOf(Key::NewsName).meaning.data()),
            [news](const Scenario& scenario) {
                return news < std::ssize(scenario.news) ? scenario.news[static_cast<std::size_t>(news)].name
                                                        : "";
            },
            [news](Scenario& scenario, const std::string& text) { renameNews(scenario, news, text); })});
    follow(session, name, [name](const Scenario& scenario) {
        name->setVisible(scenario.hasParties() || calledNamesIn(scenario).size() > scenario.series.size());
    });

    const auto lines = std::make_shared<std::vector<std::array<QWidget*, 3>>>();
    follow(session, section, [=, &session](const Scenario& scenario) {
        const std::size_t count = outcomesOf(scenario, news).size();
        while (lines->size() < count)
            lines->push_back(addLinesOfOutcome(*section, session, news, static_cast<int>(lines->size())));
        for (std::size_t n = 0; n < lines->size(); ++n)
            for (QWidget* line : (*lines)[n])
                line->setVisible(n < count);
    });
    return section;
}

FactStrip* makeNewsStrip(Session& session) {
    auto* strip =
        new FactStrip(QObject::tr("News"),
                      QObject::tr("Click a branch of the price to follow its history. The value of knowing "
                                  "is what all parties together "
                                  "would expect to gain if every outcome were known from the start."),
                      QObject::tr("Remove all news"));
    const auto refresh = [strip, &session] { strip->setFacts(factsOfNews(session)); };
    QObject::connect(&session.document, &Document::changed, strip, refresh);
    QObject::connect(&session.runner, &SolveRunner::stateChanged, strip, refresh);
    QObject::connect(&session.lesson, &LessonRun::changed, strip, refresh);
    QObject::connect(strip, &FactStrip::dismissed, strip, [&session] {
        session.tryEdit(QObject::tr("Remove all news"), [](Scenario& scenario) {
            while (!scenario.news.empty())
                removeNews(scenario, static_cast<int>(scenario.news.size()) - 1);
        });
    });
    strip->addCommand(
        QObject::tr("Another history"), QObject::tr("Show the next history in every pane"), [&session] {
            const FramePtr frame = session.runner.frame();
            if (!frame || !frame->market().news || session.isOutOfDate())
                return;
            const News& news = frame->market().news;
            // The picture may not have caught up with the last click.
            const auto chosen =
                std::ranges::find(news.paths, session.document.scenario().supply.path, &NewsPath::name);
            const int present =
                chosen == news.paths.end() ? news.shown : static_cast<int>(chosen - news.paths.begin());
            session.showHistory(news.path((present + 1) % news.pathCount()).name);
        });
    return strip;
}

} // namespace mfg::ui

#include "ui/panels/experiment_strips.h"

#include "core/analysis/experiments/auction.h"
#include "ui/panels/number_box.h"
#include "ui/plots/views.h"
#include "ui/style/spoken_values.h"

#include <QToolButton>

namespace mfg::ui {
namespace {

/// A lesson may post a price only to show how agents answer it. Then it has no view of supply and demand.
bool isAboutClearing(const Scenario& scenario) {
    return scenario.lesson.views.empty() || std::ranges::count(scenario.lesson.views, View::Market) > 0;
}

FactStrip* stripFor(Experiment experiment, Session& session, const std::function<QString()>& facts) {
    auto* strip = new FactStrip(titleOf(experiment), QObject::tr(infoOf(experiment).meaning),
                                QObject::tr("End the experiment: %1").arg(titleOf(experiment)));
    const auto refresh = [=, &session] {
        strip->setFacts(isSetUp(session.document.scenario(), experiment) ? facts() : QString());
    };
    QObject::connect(&session.document, &Document::changed, strip, refresh);
    QObject::connect(&session.runner, &SolveRunner::stateChanged, strip, refresh);
    QObject::connect(&session.analyses, &Analyses::changed, strip, refresh);
    QObject::connect(&session.lesson, &LessonRun::changed, strip, refresh);
    QObject::connect(strip, &FactStrip::dismissed, strip,
                     [experiment, &session] { session.setExperiment(experiment, false); });
    return strip;
}

QString scoreIn(const Session& session) {
    const FramePtr& frame = session.runner.frame();
    if (const QString& failure = session.analyses.equilibrium.state().failure; !failure.isEmpty())
        return failure;
    if (session.lesson.covers(View::Market))
        return QObject::tr("The score is covered until Try");
    if (!frame || !frame->report || !frame->market().postedPrice || session.isOutOfDate() ||
        frame->report->solution.summary.failed())
        return QObject::tr("No score");
    const AuctionScore score = scoreOf(frame->market(), frame->iteration());
    const auto amount = [&](double goods) {
        return prettyNumber(goods > 1e-9 * frame->market().agents().grid.domain.width() ? goods : 0, 2);
    };
    return QObject::tr("Score %1 of 100   ·   shortage %2   ·   surplus %3")
        .arg(std::floor(score.points + 0.5))
        .arg(amount(score.shortage), amount(score.surplus));
}

/// A logarithmic slider, whose drag is one step to undo.
class AgentSlider : public Slider {
public:
    explicit AgentSlider(Document& document) {
        setAccessibleName(tr("Number of agents"));
        setRange(positionOf(FiniteAgents::fewest), positionOf(FiniteAgents::most));
        setSingleStep(10);
        setPageStep(perDecade);
        connect(this, &Slider::grabbed, this, [this, &document] { drag_.emplace(document); });
        connect(this, &Slider::letGo, this, [this] { drag_.reset(); });
        connect(&document, &Document::settleRequested, this, [this] { drag_.reset(); });
        connect(&document, &Document::changed, this, [this, &document] {
            setSpokenValue(*this, {QString::number(document.scenario().finiteAgents.count),
                                   1.0 * document.scenario().finiteAgents.count,
                                   {FiniteAgents::fewest, FiniteAgents::most}});
            const QSignalBlocker blocker(this);
            if (const int count = document.scenario().finiteAgents.count; count > 0 && count != this->count())
                setValue(positionOf(count));
        });
    }

    int count() const { return qRound(roundToDigits(std::pow(10, 1.0 * value() / perDecade), 2)); }

private:
    static constexpr int perDecade = 100;

    static int positionOf(int count) { return qRound(perDecade * std::log10(count)); }

    std::optional<Document::Gesture> drag_;
};

} // namespace

FactStrip* makeAuctionStrip(Session& session) {
    FactStrip* strip = stripFor(
        Experiment::Auction, session,

        [&session] { return isAboutClearing(session.document.scenario()) ? scoreIn(session) : QString(); });
    strip->addCommand(
        QObject::tr("Correct the price"),
        QObject::tr("Raise the price where there is a shortage and lower it where there is a surplus, once"),
        [&session] { session.correctPostedPrice(); });
    strip->addCommand(
        QObject::tr("Flat tariff"), QObject::tr("Post one price for all times, with a slider"), [&session] {
            session.document.settle();
            if (const FramePtr frame = session.runner.frame();
                frame && frame->report && frame->market().postedPrice)
                session.document.edit(QObject::tr("Post a flat tariff"), [&](Scenario& scenario) {
                    postFlatTariff(scenario, frame->report->solution.summary.nextPrice());
                });
        });
    ViewState& view = session.view;
    QToolButton* reveal = strip->addCommand(QObject::tr("Reveal"),
                                            QObject::tr("Draw the equilibrium price over the posted one"),
                                            [&view] { view.set(&WindowState::revealed, !view->revealed); });
    reveal->setCheckable(true);
    QObject::connect(&view, &ViewState::changed, reveal,
                     [reveal, &view] { reveal->setChecked(view->revealed); });
    return strip;
}

FactStrip* makeAgentsStrip(Session& session) {
    Document& document = session.document;
    FactStrip* strip = stripFor(
        Experiment::FiniteAgents, session,

        [&document] { return QObject::tr("Random sample %1").arg(document.scenario().finiteAgents.seed); });
    const auto setCount = [&document](int count) {
        if (isSetUp(document.scenario(), Experiment::FiniteAgents))
            document.edit(QObject::tr("Change the number of agents"),
                          [count](Scenario& scenario) { scenario.finiteAgents.count = count; });
    };
    auto* slider = new AgentSlider(document);
    auto* box = new NumberBox(QObject::tr("N"), 5);
    box->setWholeNumbers({FiniteAgents::fewest, FiniteAgents::most});
    QObject::connect(slider, &QSlider::valueChanged, slider, [=] { setCount(slider->count()); });
    QObject::connect(box, &NumberBox::entered, box,
                     [=](const Number& number) { setCount(static_cast<int>(number.value())); });
    QObject::connect(box, &NumberBox::refused, box,
                     [&session](const QString& message) { session.say(message, Tone::Error); });
    QObject::connect(&document, &Document::settleRequested, box, &NumberBox::commit);
    QObject::connect(&document, &Document::changed, box, [box, &document] {
        const int count = document.scenario().finiteAgents.count;
        box->setNumber({1.0 * count, std::to_string(count)});
    });
    strip->addControl(slider, 2);
    strip->addControl(box);
    strip->addCommand(QObject::tr("Other agents"), QObject::tr("Draw the agents again, with the next seed"),
                      [&document] {
                          document.edit(QObject::tr("Draw other agents"), [](Scenario& scenario) {
                              scenario.finiteAgents.seed = nextSeed(scenario.finiteAgents.seed);
                          });
                      });
    return strip;
}

FactStrip* makeRandomSupplyStrip(Session& session) {
    Document& document = session.document;
    FactStrip* strip =
        stripFor(Experiment::RandomSupply, session,

                 [&session, &document] {
                     if (session.runner.refusal())
                         return QObject::tr("No path");
                     return (isSetUp(document.scenario(), Experiment::Auction)
                                 ? QObject::tr("Path %1. Agents know the posted price from the start.")
                                 : QObject::tr("Path %1. Foresight is the price if agents had known this "
                                               "path from the start."))
                         .arg(document.scenario().supply.seed);
                 });
    strip->addCommand(
        QObject::tr("Another path"), QObject::tr("Draw the supply again, with the next seed"), [&document] {
            document.edit(QObject::tr("Draw another path"),
                          [](Scenario& scenario) { scenario.supply.seed = nextSeed(scenario.supply.seed); });
        });
    return strip;
}

} // namespace mfg::ui

#include "ui/panels/fact_strips.h"

#include "core/solve/methods.h"
#include "ui/style/spoken_values.h"
#include "ui/style/theme.h"

#include <QBoxLayout>

namespace mfg::ui {
namespace {

QString itemisedBill(const Session& session) {
    const FramePtr& frame = session.runner.frame();
    if (!frame || !frame->scenario.hasCrowd() || !session.view->agent ||
        session.view->agent->group >= frame->market().groupCount())
        return {};
    const Group& group = frame->market().group(session.view->agent->group);
    const Grid& grid = group.grid;
    const AgentPath path = followAgent(frame->market(), *frame->fields[group.index], *session.view->agent);
    const Bill bill = billOf(path, frame->market(), *frame->fields[group.index], frame->answeredPrice());
    // The same decimals for every item, so that the sum can be checked by eye.
    const double largest = std::max({std::abs(bill.purchases), std::abs(bill.impact),
                                     std::abs(bill.potential), std::abs(bill.terminal), 1e-9});
    const int decimals = std::clamp(2 - static_cast<int>(std::floor(std::log10(largest))), 0, 11);
    const auto amount = [&](double value) {
        return QString::number(std::abs(value) < 0.5 * std::pow(10, -decimals) ? 0 : value, 'f', decimals)
            .replace('-', "−");
    };
    return (grid.discount == 0 ? QString() : QObject::tr("Discounted: ")) +
           QObject::tr("purchases %1  +  market impact %2  +  holding cost %3  +  terminal cost %4  =  %5    "
                       "  %9u(%6, %7) = %8")
               .arg(amount(bill.purchases), amount(bill.impact), amount(bill.potential),
                    amount(bill.terminal), amount(bill.total()), prettyNumber(path.holdings[0], 3),
                    prettyNumber(grid.t(path.firstStep), 3), amount(bill.value),
                    group.noise || frame->market().risk || frame->market().news ? QObject::tr("expected: ")
                                                                                : QString());
}

QString verdictOf(const Pending<SecondOpinion>& check) {
    if (check.done)
        return QObject::tr("Solving the market again in another way…");
    return check.result ? QString::fromStdString(check.result->verdict()) : check.failure;
}

} // namespace

FactStrip::FactStrip(const QString& title, const QString& meaning, const QString& dismissName)
    : heading_(new QLabel(title)), facts_(new WrappingLabel), controls_(new QHBoxLayout) {
    setToolTip(explanationOf(title, meaning));

    heading_->setProperty("heading", true);
    describeLabel(*facts_, title);
    QToolButton* dismiss = makeButton(dismissName, Glyph::Close);
    auto* layout = new QHBoxLayout(this);
    dismiss->setStyleSheet("padding: 0 4px");
    layout->setContentsMargins(12, 1, 8, 0);
    auto* words = new QHBoxLayout;
    words->addWidget(heading_);
    words->addSpacing(em(0.5));
    words->addWidget(facts_, 1);
    controls_->addWidget(dismiss, 0, Qt::AlignRight);
    layout->addLayout(words, 1);
    layout->addLayout(controls_);
    connect(dismiss, &QToolButton::clicked, this, &FactStrip::dismissed);
    hide();
}

void FactStrip::addControl(QWidget* control, int stretch) {
    controls_->insertWidget(controls_->count() - 1, control, stretch);
    if (stretch > 0)
        static_cast<QBoxLayout*>(layout())->setStretch(1, stretch);
}

void FactStrip::resizeEvent(QResizeEvent* /*event*/) {
    const bool stacked = isNarrow(*this) && controls_->count() > 1;
    static_cast<QBoxLayout*>(layout())->setDirection(stacked ? QBoxLayout::TopToBottom
                                                             : QBoxLayout::LeftToRight);
}

QToolButton* FactStrip::addCommand(const QString& text, const QString& tip,
                                   const std::function<void()>& command) {
    QToolButton* button = makeOutlinedButton(text);
    button->setToolTip(tip);
    button->setStyleSheet("padding: 0 6px");
    const auto fitHeight = [button] { button->setFixedHeight(smallEm(1.6)); };
    connect(&Appearance::instance(), &Appearance::changed, button, fitHeight);
    fitHeight();
    connect(button, &QToolButton::clicked, button, command);
    addControl(button);
    return button;
}

void FactStrip::setFacts(const QString& facts) {
    facts_->showText(facts);
    setVisible(!facts.isEmpty());
}

FactStrip* makeCheckStrip(Session& session) {
    auto* strip =
        new FactStrip(QObject::tr("Second opinion"),
                      QObject::tr("The market was solved again in another way, and the two prices compared."),
                      QObject::tr("Remove the second opinion"));
    QToolButton* finer =
        strip->addCommand(QObject::tr("Finer grid"),
                          QObject::tr("Double the steps in space and in time, and check again"), [&session] {
                              session.document.edit(QObject::tr("Refine the grid"), [](Scenario& scenario) {
                                  scenario.solver.spaceSteps *= 2;
                                  scenario.solver.timeSteps *= 2;
                              });
                              session.checkAnswer();
                          });
    QObject::connect(&session.analyses, &Analyses::changed, strip, [strip, finer, &session] {
        const Pending<SecondOpinion>& check = session.analyses.check.state();
        strip->setFacts(verdictOf(check));
        finer->setVisible(check.result && infoOf(session.document.scenario().solver.method).usesGrid &&
                          (session.runner.frame()->market().accuracy == 0 ||
                           !session.runner.frame()->market().isSearched()));
    });
    QObject::connect(strip, &FactStrip::dismissed, strip,
                     [&session] { session.view.set(&WindowState::checked, false); });
    return strip;
}

FactStrip* makeBillStrip(Session& session) {
    auto* strip = new FactStrip(
        QObject::tr("This agent's bill"),
        QObject::tr(
            "What the agent pays along its path. Sales count as negative purchases. The sum is its value u."),
        QObject::tr("Remove the agent"));
    const auto refresh = [strip, &session] { strip->setFacts(itemisedBill(session)); };
    QObject::connect(&session.view, &ViewState::changed, strip, refresh);
    QObject::connect(&session.runner, &SolveRunner::frameChanged, strip, refresh);
    QObject::connect(&session.runner, &SolveRunner::answerRefined, strip, refresh);
    QObject::connect(strip, &FactStrip::dismissed, strip,
                     [&session] { session.view.set(&WindowState::agent, {}); });
    return strip;
}

} // namespace mfg::ui

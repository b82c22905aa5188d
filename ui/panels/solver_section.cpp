#include "ui/panels/solver_section.h"

#include "core/scenario/limits.h"
#include "core/solve/methods.h"
#include "ui/panels/section_parts.h"
#include "ui/style/controls.h"

namespace mfg::ui {
namespace {

NumberBox* settingBox(Session& session, const QString& name,
                      const std::function<void(SolverSettings&, const Number&)>& set) {
    auto* box = new NumberBox(name, 6);
    QObject::connect(box, &NumberBox::entered, box, [&session, name, set](const Number& number) {
        session.document.edit(words("Change %1").arg(name),
                              [&](Scenario& scenario) { set(scenario.solver, number); });
    });
    QObject::connect(box, &NumberBox::refused, box,
                     [&session](const QString& message) { session.say(message, Tone::Error); });
    QObject::connect(&session.document, &Document::settleRequested, box, &NumberBox::commit);
    return box;
}

/// Shown only while the grid is too fine for the method to answer briskly.
QWidget* suitedGridButton(Session& session) {
    QToolButton* button = makeOutlinedButton(words("Use a grid that suits the method"));
    follow(session, button, [button](const Scenario& scenario) {
        const SolverSettings suited = infoOf(scenario.solver.method).suited(scenario.solver);
        button->setText(
            words("Use %1 × %2, which suits this method").arg(suited.spaceSteps).arg(suited.timeSteps));
    });
    QObject::connect(button, &QToolButton::clicked, button, [&session, button] {
        session.document.edit(button->accessibleName(),
                              [](Scenario& s) { s.solver = infoOf(s.solver.method).suited(s.solver); });
    });
    return button;
}

} // namespace

Section* solverSection(Session& session) {
    auto* section =
        new Section(session, words("Solver"),
                    words("How the price is computed. The market itself does not depend on any of this."),
                    Section::Start::Folded);
    constexpr auto labelled = Section::Caption::Label;
    QStringList methods;
    for (const MethodInfo& info : allMethods())
        methods << QString::fromStdString(std::string(info.label));
    section->addLine(
        Key::Method, labelled,
        {choiceOf(
            session, words("Method"), methods, [](auto& s) -> auto& { return s.solver.method; })});
    QWidget* offer = section->addWidget(suitedGridButton(session));
    QWidget* update = section->addLine(
        Key::Update, labelled,
        {choiceOf(
            session, words("Price update"), {words("Accelerated"), words("Simple, as in the paper")},
            [](auto& s) -> auto& { return s.solver.update; })});
    QWidget* timing =
        section->addLine(Key::Timing, labelled,
                         {choiceOf(
                             session, labelOf(Key::Timing),
                             {words("To suit the update"), words("Centred"), words("As in the paper")},
                             [](auto& s) -> auto& { return s.solver.timing; })});
    auto* goal = new FormulaEditor(session, Key::Accuracy, labelOf(Key::Accuracy));
    QWidget* accuracy = section->addLine(Key::Accuracy, labelled, {goal});
    const auto addCount = [&](Key key, int SolverSettings::*member, double most) {
        NumberBox* box =
            settingBox(session, labelOf(key), [key, member](SolverSettings& solver, const Number& n) {
                if (key != Key::MaxIterations)
                    solver.noteThatGridWasChosen();
                solver.*member = static_cast<int>(n.value());
            });
        box->setWholeNumbers({1, most});
        follow(session, box, [box, member](const Scenario& s) {
            box->setNumber({1.0 * (s.solver.*member), std::to_string(s.solver.*member)});
        });
        section->addLine(key, labelled, {box});
    };
    addCount(Key::SpaceSteps, &SolverSettings::spaceSteps, limits::gridNodes);
    addCount(Key::TimeSteps, &SolverSettings::timeSteps, limits::gridNodes);
    addCount(Key::MaxIterations, &SolverSettings::maxIterations, limits::iterations);
    NumberBox* tolerance = settingBox(session, words("Tolerance"),
                                      [](SolverSettings& solver, const Number& n) { solver.tolerance = n; });
    follow(session, tolerance, [tolerance](const Scenario& s) { tolerance->setNumber(s.solver.tolerance); });
    section->addLine(Key::Tolerance, labelled, {tolerance});
    auto* guess = new FormulaEditor(session, Key::InitialPrice, labelOf(Key::InitialPrice));
    guess->setPlaceholderText(words("automatic, or a formula in t"));
    setTopic(*guess, Key::InitialPrice);
    QWidget* firstGuess = section->addLine(Key::InitialPrice, labelled, {guess});
    auto* share = new FormulaEditor(session, Key::Pace, labelOf(Key::Pace));
    share->setPlaceholderText(words("1, or 0.25 when watched"));
    QWidget* pace = section->addLine(Key::Pace, labelled, {share});
    follow(session, section, [=](const Scenario& s) {
        offer->setVisible(infoOf(s.solver.method).suited(s.solver) != s.solver);
        goal->setPlaceholderText(s.solver.hasUsualGrid() && !s.solver.usesPaperUpdate() ? "0.001" : "0");
        // What another method ignores stays in view only while it is set.
        const SolverSettings& own = s.solver;
        for (const auto& [line, isSet] : {std::pair{update, false},
                                          {timing, own.timing != Timing::Automatic},
                                          {accuracy, !own.accuracy.empty() && own.accuracy != "0"},
                                          {firstGuess, !own.initialPrice.empty()},
                                          {pace, !own.pace.empty()}})
            line->setVisible(infoOf(own.method).triesPrices || isSet);
    });
    return section;
}

} // namespace mfg::ui

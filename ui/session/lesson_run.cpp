#include "ui/session/lesson_run.h"

#include "core/files/scenario_changes.h"
#include "core/files/scenario_file.h"
#include "core/scenario/formula.h"
#include "core/scenario/parameter_use.h"
#include "ui/session/session.h"

namespace mfg::ui {
namespace {

constexpr std::array lessonParts{Key::Question, Key::Predict, Key::Try, Key::Explanation};

QString nameOf(LessonAction action) {
    switch (action) {
    case LessonAction::Lines: return QObject::tr("Show all lines");
    case LessonAction::Pin:
    case LessonAction::Baseline: return QObject::tr("Pin as baseline");
    case LessonAction::Search: return QObject::tr("Find the price");
    case LessonAction::Check: return QObject::tr("Check this answer");
    case LessonAction::Equilibrium: return QObject::tr("Reveal the equilibrium");
    case LessonAction::Correct: return QObject::tr("Correct the price");
    case LessonAction::Change: return QObject::tr("Show the change in value");
    case LessonAction::Agent: break;
    }
    return QObject::tr("Follow one agent");
}

} // namespace

const Lesson& LessonRun::lesson() const {
    return session_.document.scenario().lesson;
}

bool LessonRun::isOpen() const {
    return lesson().hasText();
}

void LessonRun::setState(State state) {
    state_ = std::move(state);
    waiting_.clear();
    emit changed();
}

void LessonRun::begin() {

    const Lesson& opened = session_.document.start().lesson;
    setState(
        {{!opened.question.empty() || !opened.suppose.empty() || opened.predict.empty() ? Key::Question
                                                                                        : Key::Predict}});
    placeCursor();
}

bool LessonRun::covers(View view) const {
    // A measure's curve holds every value of its slider, and so the supposed one too.
    const bool asks = view == View::Measure ? isOpen() && state_.beat.part < Key::Try : isAsking();
    return asks && std::ranges::count(lesson().cover, view) > 0;
}

bool LessonRun::isAsking() const {
    // Until a supposed change is made, the plots show only what the question starts from.
    const Key first = lesson().suppose.empty() ? Key::Question : Key::Predict;
    return isOpen() && state_.beat.part >= first && state_.beat.part < Key::Try && !lesson().cover.empty();
}

std::optional<LessonRun::Beat> LessonRun::following() const {
    const Beat now = state_.beat;
    if (now.part == Key::Try && now.stepsTaken < std::ssize(lesson().steps))
        return Beat{Key::Try, now.stepsTaken + 1};
    for (const Key part : lessonParts) {
        const bool acts = part == Key::Predict
                              ? !lesson().suppose.empty()
                              : part == Key::Try && !(lesson().cover.empty() && lesson().steps.empty());
        if (part > now.part && (acts || !session_.document.scenario().prose(part)->empty()))
            return Beat{part, now.stepsTaken};
    }
    return std::nullopt;
}

QStringList LessonRun::nextMoves() const {
    const std::optional<Beat> next = following();
    if (!next)
        return {tr("Next lesson")};
    if (next->part != state_.beat.part)
        return {next->part == Key::Try && !lesson().cover.empty()
                    ? tr("Uncover")
                    : QString::fromStdString(std::string(infoOf(next->part).label))};
    const LessonStep& step = lesson().steps[static_cast<std::size_t>(state_.beat.stepsTaken)];
    QStringList moves;
    try {
        const Scenario& scenario = session_.document.scenario();
        const Scenario after = afterStep(scenario, step);
        for (const std::string& change : describeChanges(scenario, after))
            moves << QString::fromStdString(change);
        if (after.lesson.time != scenario.lesson.time)
            moves << tr("Look at t = %1").arg(after.lesson.time.c_str());
    } catch (const InputError&) { // Taking the step will explain.
    }
    for (const std::string& command : step.commands())
        if (const std::optional<LessonAction> action = lessonActionNamed(command))
            moves.insert(action == LessonAction::Baseline || action == LessonAction::Pin ? 0 : moves.size(),
                         nameOf(*action));
    return moves.isEmpty() ? QStringList{tr("Next")} : moves;
}

void LessonRun::forward() {
    queue([this] {
        if (const std::optional<Beat> next = following())
            enter(*next);
        else
            emit finished();
    });
}

void LessonRun::back() {
    queue([this] { retreat(); });
}

void LessonRun::goTo(Key part) {
    queue([this, part] {
        // Rereading Try must not undo what was tried since.
        while (part < Key::Try && state_.beat.part > part && !state_.trail.empty())
            retreat();
        enter({part, state_.beat.stepsTaken});
    });
}

void LessonRun::queue(std::function<void()> move) {
    session_.document.settle();
    waiting_.push_back(std::move(move));
    catchUp();
}

void LessonRun::catchUp() {
    if (std::exchange(moving_, true))
        return;
    while (!waiting_.empty() && session_.runner.state() != SolveRunner::State::Solving) {
        const std::function<void()> move = std::move(waiting_.front());
        waiting_.pop_front();
        move();
        emit changed();
    }
    moving_ = false;
}

void LessonRun::enter(Beat beat) {
    const Beat before = state_.beat;
    if (beat == before)
        return;

    const bool hidSearch = covers(View::Convergence);
    if (beat > before)
        state_.trail.push_back(mark());
    if (before.part < Key::Predict && beat.part >= Key::Predict && !lesson().suppose.empty()) {
        state_.beat = {Key::Predict};
        // The text is about the lesson's own sliders, wherever they were moved during the question.
        Scenario start = session_.document.scenario();
        takeSlidersFrom(session_.document.lessonAtItsStart(), start);
        session_.document.takeStep(start);
        take({"baseline; " + lesson().suppose});
    }
    const bool askedForThePrice = covers(View::Price);
    state_.beat = beat;
    if (askedForThePrice && !covers(View::Price) &&
        isSetUp(session_.document.scenario(), Experiment::Auction))
        act(LessonAction::Equilibrium);
    if (hidSearch != covers(View::Convergence))
        session_.search(hidSearch);
    if (beat.stepsTaken > before.stepsTaken)
        take(lesson().steps[static_cast<std::size_t>(before.stepsTaken)]);
    if (before.part < Key::Try && beat.part >= Key::Try)
        state_.uncovered = mark();
    if (beat.part == Key::Explanation) {
        returnToUncovered();
        take({lesson().recap});
    }
    placeCursor(); // Sketching leaves it anywhere.
}

LessonRun::Mark LessonRun::mark() const {
    return {state_.beat, session_.document.content(), session_.view.state()};
}

// It counts as a step, so Save still has the user's own edits. Where those go beyond settings, only the
// sliders return.
void LessonRun::returnToUncovered() {
    if (!state_.uncovered)
        return;
    const Scenario& then = state_.uncovered->content.scenario;
    Scenario target = session_.document.own();
    if (const std::optional<std::string> settings = settingsBetween(target.marketAlone(), then.marketAlone()))
        target = afterStep(target, {*settings});
    takeSlidersFrom(then, target);
    target.lesson.time = then.lesson.time;
    session_.document.takeStep(target);
    session_.restore(state_.uncovered->window);
}

void LessonRun::placeCursor() {
    std::optional<double> share;
    try {
        const Scenario& scenario = session_.document.scenario();
        if (const double horizon = Formula(Key::Horizon, scenario).constant();
            !lesson().time.empty() && horizon > 0)
            share = Formula(Key::LessonTime, scenario).constant() / horizon;
    } catch (const InputError&) { // The list of the lesson's faults says so.
    }
    session_.view.setCursor(share);
}

void LessonRun::retreat() {
    if (state_.trail.empty())
        return;
    Mark earlier = std::move(state_.trail.back());
    state_.trail.pop_back();
    const bool undoesEdits = earlier.beat.stepsTaken < state_.beat.stepsTaken ||
                             earlier.beat.part < Key::Try || state_.beat.part == Key::Explanation;
    state_.beat = earlier.beat;
    if (!undoesEdits)
        return;
    // Its author may have mended the words meanwhile.
    const std::string time = std::exchange(earlier.content.scenario.lesson, lesson()).time;
    earlier.content.scenario.lesson.time = time;
    earlier.content.scenario.title = session_.document.scenario().title;
    earlier.content.scenario.notes = session_.document.scenario().notes;
    if (earlier.content.scenario != session_.document.scenario())
        session_.document.editAlong(tr("Go back in the lesson"), earlier.content);
    session_.restore(earlier.window);
}

// A baseline is pinned before the settings are made; all other actions come after them.
void LessonRun::take(const LessonStep& step) {
    std::vector<LessonAction> actions;
    for (const std::string& command : step.commands())
        if (const std::optional<LessonAction> action = lessonActionNamed(command))
            actions.push_back(*action);
    try {
        const Scenario after = afterStep(session_.document.scenario(), step);
        for (const LessonAction pinning : {LessonAction::Baseline, LessonAction::Pin})
            if (std::erase(actions, pinning) > 0)
                act(pinning);
        session_.document.takeStep(after);
        for (const LessonAction action : actions)
            act(action);
    } catch (const InputError& error) {
        session_.say(tr("The lesson's step cannot be taken. %1").arg(error.labelled().c_str()), Tone::Error);
    }
}

void LessonRun::act(LessonAction action) {
    switch (action) {
    case LessonAction::Baseline: session_.view.set(&WindowState::baselines, {}); [[fallthrough]];
    case LessonAction::Pin: session_.pinBaseline(true); break;
    case LessonAction::Search: session_.search(true); break;
    case LessonAction::Check: session_.checkAnswer(); break;
    case LessonAction::Equilibrium: session_.view.set(&WindowState::revealed, true); break;
    case LessonAction::Correct: waiting_.emplace_front([this] { session_.correctPostedPrice(true); }); break;
    case LessonAction::Lines:
    case LessonAction::Change:
        session_.view.change([action](WindowState& state) {
            for (PaneState& pane : state.panes) {
                pane.change = pane.change || (action == LessonAction::Change && pane.view == View::Value);
                pane.allLines = pane.allLines || action == LessonAction::Lines;
            }
        });
        break;
    case LessonAction::Agent:
        if (const FramePtr& frame = session_.runner.frame(); frame && frame->scenario.hasCrowd())
            session_.view.set(&WindowState::agent,
                              AgentStart{0, frame->market().agents().meanHoldings[0] +
                                                frame->market().agents().grid.domain.width() / 6});
    }
}

const Guess* LessonRun::guessOn(View view) const {
    const auto found = state_.guesses.find(view);
    return found == state_.guesses.end() ? nullptr : &found->second;
}

void LessonRun::drawGuess(View view, Interval across, SketchPoint from, SketchPoint to) {
    state_.guesses.try_emplace(view, across).first->second.draw(from, to);
    emit changed();
}

void LessonRun::dropStaleGuesses() {
    if (std::erase_if(state_.guesses, [this](const auto& entry) { return !covers(entry.first); }) > 0)
        emit changed();
}

} // namespace mfg::ui

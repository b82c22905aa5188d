#pragma once

#include "ui/session/document.h"
#include "ui/session/frame.h"
#include "ui/session/guess.h"
#include "ui/session/window_state.h"

#include <QObject>

#include <deque>

namespace mfg::ui {

class Session;

/// Where a lesson stands: which part is on show, what is covered, and what the class has guessed. Going
/// forward and back through its beats is all that a clicker does.
class LessonRun : public QObject {
    Q_OBJECT

public:
    struct Beat {
        Key part = Key::Question;
        int stepsTaken = 0; ///< Of the lesson's steps.

        auto operator<=>(const Beat&) const = default; // NOLINT(modernize-use-nullptr): a false alarm.
    };

    /// What going back from a beat restores.
    struct Mark {
        Beat beat;
        Document::Content content;
        WindowState window;
    };

    struct State {
        Beat beat;
        std::vector<Mark> trail = {};
        std::map<View, Guess> guesses = {};
        std::optional<Mark> uncovered = {}; ///< As Try began. Explain is about that picture.
    };

    explicit LessonRun(Session& session) : session_(session) {}

    bool isOpen() const;
    const State& state() const { return state_; }
    void setState(State state);

    /// For a scenario that was just opened or reset.
    void begin();

    /// Whether the view would give the answer away. Covering the convergence covers the whole search.
    bool covers(View view) const;
    bool isAsking() const;

    /// Each waits for the solve in hand, so that a quick clicker skips nothing.
    void forward();
    void back();
    void goTo(Key part);
    void catchUp();

    /// All that forward() would do, each in a few words.
    QStringList nextMoves() const;

    const Guess* guessOn(View view) const;
    void drawGuess(View view, Interval across, SketchPoint from, SketchPoint to);

    /// A guess was about the market as it was uncovered, and means nothing for another.
    void dropStaleGuesses();

signals:
    void changed();
    void finished();

private:
    const Lesson& lesson() const;
    std::optional<Beat> following() const;
    void queue(std::function<void()> move);
    void enter(Beat beat);
    void retreat();
    void returnToUncovered();
    void placeCursor();
    Mark mark() const;
    void take(const LessonStep& step);
    void act(LessonAction action);

    Session& session_;
    State state_;
    std::deque<std::function<void()>> waiting_;
    bool moving_ = false;
};

} // namespace mfg::ui

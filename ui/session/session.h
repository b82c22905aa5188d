#pragma once

#include "core/edits/additions.h"
#include "core/edits/experiments.h"
#include "ui/session/analyses.h"
#include "ui/session/document.h"
#include "ui/session/file_tasks.h"
#include "ui/session/lesson_run.h"
#include "ui/session/playback.h"
#include "ui/session/view_state.h"

namespace mfg::ui {

enum class Tone { Plain, Hint, Good, Warning, Error };

/// Everything that one window shows, wired so that an edit solves.
class Session : public QObject {
    Q_OBJECT

public:
    Session();

    Document document;
    SolveRunner runner;
    ViewState view;
    Playback playback{runner, view};
    Analyses analyses;
    LessonRun lesson{*this};
    FileTasks tasks;

    /// Whether the picture is the finished, full solve of the scenario as it now is.
    bool isSettled() const;

    /// Whether the picture belongs to an earlier scenario and no newer one is coming.
    bool isOutOfDate() const;

    void solveAgain();

    /// Looks for the price afresh, from a flat one, and plays the search or waits at its first iteration.
    void search(bool play);

    /// What a clicker does: it runs the lesson if there is one, and otherwise steps through the search.
    void forward();
    void back();

    /// Returns the market, and any lesson, to its start. It can be undone.
    void reset() { reset(tr("Reset"), tr("Back at the start.")); }
    void reset(const QString& description, const QString& message);

    /// Moves a posted price once, by what would close each moment's gap.
    void correctPostedPrice(bool asLessonStep = false);

    /// Stops the solver and any long analysis.
    void stop();

    /// Seeks a second opinion on the present answer, or on the coming one.
    void checkAnswer();

    /// Pins the present answer, or the coming one if it is still being solved, beside any other baselines.
    void pinBaseline(bool ofLesson = false);
    bool isCompletingBaselines() const { return baselines_.isBusy(); }
    /// Shows the window as it once was, at the answer.
    void restore(const WindowState& state);
    /// Moves the slider that measures are drawn against to where one of them is largest.
    void moveToBest(const MeasureSpec& measure);
    /// `toBeTyped` brings its field into view.
    void addMeasure(const MeasureSpec& measure, bool toBeTyped);

    void showPage(const QString& page) { emit pageWanted(page); }
    /// A passing message for the line under the plots. An empty one withdraws the last.
    void say(const QString& text, Tone tone) { emit notice(text, tone); }

    void showHistory(const std::string& name);
    void setExperiment(Experiment experiment, bool on);

    void add(Addition addition, int owner = 0);

    /// An edit that may be refused, after any typing has been applied. Returns whether it was made.
    bool tryEdit(const QString& description, const std::function<void(Scenario&)>& change);

    /// The same for one that takes its units from the last good picture.
    bool tryEditInUnits(const QString& description,
                        const std::function<void(Scenario&, const Bearings&)>& change);

signals:
    /// The field that an addition brought.
    void added(mfg::Address address);

    /// The first frame of a newly opened scenario is here. It deserves its own scales.
    void scenarioArrived();

    void notice(const QString& text, mfg::ui::Tone tone);

    /// The latest edit has done more than the user may have meant.
    void undoOffered(const QString& why);

    void wasReset();
    void pageWanted(const QString& page);

private:
    void solve(Search search, bool play);
    void startClean();
    void followRunner();
    void followView();
    void completeBaselines();
    bool clickerRunsTheLesson() const;
    bool dragged_ = false;
    bool opening_ = false;
    Lane baselines_;
};

} // namespace mfg::ui

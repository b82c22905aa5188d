#include "core/teaching/lesson_faults.h"

#include "core/edits/experiments.h"
#include "core/files/scenario_diff.h"
#include "core/formula/plain_spelling.h"
#include "core/formula/tokens.h"
#include "core/market/market.h"
#include "core/scenario/formula.h"
#include "core/teaching/homework.h"
#include "core/teaching/prose.h"

#include <algorithm>

namespace mfg {
namespace {

/// Why the market would be refused. Only a coarse grid is built, since this is about the formulas.
std::optional<std::string> refusalOf(Scenario scenario, const std::stop_token& stop) {
    scenario.solver.spaceSteps = std::min(scenario.solver.spaceSteps, SolverSettings{}.spaceSteps);
    scenario.solver.timeSteps = std::min(scenario.solver.timeSteps, 4 * SolverSettings{}.timeSteps);
    try {
        const Market market = buildMarket(scenario, stop);
        if (scenario.lesson.time.empty())
            return std::nullopt;
        const Formula time(Key::LessonTime, scenario);
        if (!Interval{0, market.timeline.horizon}.contains(time.constant()))
            throw time.error("It must lie between 0 and the horizon.");
    } catch (const InputError& error) {
        return error.what();
    }
    return std::nullopt;
}

class LessonReview {
public:
    LessonReview(const Scenario& start, const std::stop_token& stop)
        : start_(start), stop_(stop), refusal_(refusalOf(start, stop)) {}

    std::vector<std::string> run() {
        const Lesson& lesson = start_.lesson;
        if (refusal_ && refusal_->starts_with(pathOf(Key::LessonTime)))
            faults_.push_back(*refusal_);
        const bool pins =
            !lesson.suppose.empty() ||
            std::ranges::any_of(LessonStep{lesson.recap}.commands(), [](const std::string& command) {
                return lessonActionNamed(command) == LessonAction::Baseline ||
                       lessonActionNamed(command) == LessonAction::Pin;
            });
        for (const Key key : {Key::Notes, Key::Question, Key::Predict, Key::Try, Key::Explanation})
            readText(pathOf(key), *start_.prose(key),
                     key != Key::Question && (pins || key == Key::Try || key == Key::Notes));
        const Scenario uncovered = after(pathOf(Key::Suppose), start_, lesson.suppose);
        after(pathOf(Key::Recap), uncovered, lesson.recap);
        Scenario present = uncovered;
        for (int number = 0; const LessonStep& step : lesson.steps)
            present = after(pathOf(Key::Steps) + '.' + std::to_string(++number), present, step.text);
        for (int number = 0; const Exercise& exercise : lesson.exercises)
            readExercise(pathOf(Key::Exercises) + '.' + std::to_string(++number), exercise);
        return std::move(faults_);
    }

private:
    void note(const std::string& path, const std::string& value, const std::string& rule) {
        faults_.push_back(path + " = " + inQuotes(value) + ": " + rule);
    }

    Scenario after(const std::string& path, const Scenario& before, const std::string& step) {
        if (step.empty())
            return before;
        try {
            Scenario reached = afterStep(before, {step});
            const std::optional<std::string> refusal = refusalOf(reached, stop_);
            if (refusal && refusal != refusal_)
                throw InputError(*refusal);
            for (const std::string& command : LessonStep{step}.commands()) {
                const std::optional<LessonAction> action = lessonActionNamed(command);
                if ((action == LessonAction::Equilibrium || action == LessonAction::Correct) &&
                    !isSetUp(reached, Experiment::Auction))
                    note(path, step, command + " needs a posted price.");
                if ((action == LessonAction::Agent || action == LessonAction::Change) && !reached.hasCrowd())
                    note(path, step, command + " needs a group that stores.");
            }
            return reached;
        } catch (const InputError& error) {
            note(path, step, error.what());
            return before;
        }
    }

    void readText(const std::string& path, const std::string& text, bool hasBaseline) {
        if (const std::optional<std::string> remark = remarkOnLostBackslash(text))
            faults_.push_back(path + ": " + *remark);
        for (const std::string& formula : measuresIn(text, start_))
            readMeasure(path, formula, start_, hasBaseline);
    }

    void readMeasure(const std::string& path, const std::string& formula, const Scenario& market,
                     bool hasBaseline) {
        if (const std::optional<std::string> fault = faultOfMeasure(formula, market))
            note(path, formula, *fault);
        else if (!hasBaseline && std::ranges::count(namesIn(formula), "baseline") > 0 &&
                 !market.findParameter("baseline"))
            note(path, formula, "The lesson has pinned no baseline by then.");
    }

    void readExercise(const std::string& path, const Exercise& exercise) {
        if (trimmed(exercise.ask).empty())
            note(path + ".ask", exercise.ask, "An exercise needs a question.");
        readText(path + ".ask", exercise.ask, false);
        const Scenario supposed = after(path + ".suppose", start_, exercise.suppose);
        if (!exercise.answer.empty())
            readMeasure(path + ".answer", exercise.answer, supposed, true);
        try {
            allowanceOf(exercise, supposed, 1);
        } catch (const InputError& error) {
            faults_.push_back(path + '.' + error.what());
        }
    }

    const Scenario& start_;
    std::stop_token stop_;
    std::optional<std::string>
        refusal_; ///< Of the market as it starts. The solver reports that, and no step is to blame.
    std::vector<std::string> faults_;
};

} // namespace

std::vector<std::string> faultsOfLesson(const Scenario& scenario, const std::stop_token& stop) {
    if (scenario.lesson == Lesson{} && scenario.notes.find_first_of("{$") == std::string::npos)
        return {};
    return LessonReview(scenario, stop).run();
}

} // namespace mfg

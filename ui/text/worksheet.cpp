#include "ui/text/worksheet.h"

#include "core/files/file_batch.h"
#include "core/files/files.h"
#include "core/files/scenario_diff.h"
#include "core/files/scenario_file.h"
#include "core/market/cancellation.h"
#include "core/scenario/formula.h"
#include "core/teaching/lesson_faults.h"
#include "core/teaching/prose.h"
#include "ui/plots/figure.h"
#include "ui/plots/views.h"
#include "ui/style/controls.h"
#include "ui/text/paper.h"

#include <QRegularExpression>

namespace mfg::ui {
namespace {

FramePtr solvedForPaper(const Scenario& scenario, const std::stop_token& stop) {
    const auto report = std::make_shared<const Report>(solveScenario(scenario, {stop}));
    throwIfStopped(stop);
    if (report->solution.summary.failed())
        throw InputError("A worksheet needs a market that clears. " + report->warnings.at(0));
    return answerOf(report);
}

/// Up to two of the covered views that can be sketched or, if there are none, the price.
void addAxes(Worksheet& sheet, Picture picture, const std::stop_token& stop) {
    const Scenario& scenario = picture.frame->scenario;
    if (!scenario.lesson.time.empty())
        picture.cursor =
            Formula(Key::LessonTime, scenario).constant() / picture.frame->market().timeline.horizon;
    std::vector<View> views = scenario.lesson.cover;
    views.push_back(View::Price);
    for (const View& view : views) {
        if (sheet.answers.size() == 2 || (&view == &views.back() && !sheet.answers.empty()))
            break;
        if (needOf(view) == Need::Study || needOf(view) == Need::Response)
            continue;
        Findings wanted;
        if (picture.frame->market().postedPrice)
            wanted.equilibrium = finished(Solution{});
        picture.findings = findNow(needOf(view), picture.frame, stop, wanted);
        picture.covered = false;
        const Chart answer = buildChart(view, picture);
        if (!answer.takesAGuess)
            continue;
        picture.covered = true;
        Chart& blank = sheet.blankAxes.emplace_back(buildChart(view, picture));
        blank.placeholder.clear();
        blank.covered = false; // Its tint would waste ink.
        blank.badge = answer.badge;
        sheet.answers.emplace_back(answer).y.range = blank.y.range;
    }
}

QString asPlainMarkdown(const std::string& text) {
    return QString::fromStdString(excerpt(text))
        .simplified()
        .replace(QRegularExpression(R"(([\\`*_\[\]$#<]))"), R"(\\1)");
}

std::string pagesOf(const Worksheet& sheet, bool isKey) {
    const QString title =
        sheet.lesson.title.empty() ? QObject::tr("Worksheet") : asPlainMarkdown(sheet.lesson.title);
    Paper paper(QString::fromStdString(sheet.lesson.title));
    paper.addProse("# " + (isKey ? QObject::tr("Key: %1").arg(title) : title));
    if (!isKey)
        paper.addLineToFill(QObject::tr("Name:"), {}, 6);
    paper.addProse(sheet.question);
    paper.addProse(sheet.predict);
    const std::vector<Chart>& charts = isKey ? sheet.answers : sheet.blankAxes;
    paper.addImage(renderFigure({charts}, {{170, charts.size() == 1 ? 75.0 : 65.0}, 300}));
    if (isKey)
        paper.addProse(sheet.explanation);
    if (!sheet.exercises.empty())
        paper.addProse("## " + QObject::tr("Exercises"), 35);
    for (int number = 0; const WorkedExercise& exercise : sheet.exercises) {
        paper.addProse(QString("**%1.** ").arg(++number) + QString::fromStdString(exercise.ask), 22);
        if (isKey)
            paper.addProse(
                QObject::tr("Answer: **%1** ± %2 %3")
                    .arg(prettyNumber(std::abs(exercise.answer.value_or(0)) < 1e-3 * exercise.allowance
                                          ? 0
                                          : exercise.answer.value_or(0)),
                         prettyNumber(exercise.allowance, 2), asPlainMarkdown(exercise.unit)));
        else
            paper.addLineToFill(QObject::tr("Answer:"), QString::fromStdString(exercise.unit), 20);
    }
    return paper.finish();
}

} // namespace

Worksheet prepareWorksheet(const Scenario& lesson, const std::stop_token& stop) {
    if (!lesson.lesson.hasText() && lesson.lesson.exercises.empty())
        throw InputError("lesson: A worksheet needs a lesson with a question or with [[lesson.exercises]], "
                         "and this scenario has none.");
    if (const std::vector<std::string> faults = faultsOfLesson(lesson, stop); !faults.empty())
        throw InputError(faults.front());
    const FramePtr start = solvedForPaper(lesson, stop);
    const auto after = [&](const FramePtr& before, const std::string& step) {
        return step.empty() ? before : solvedForPaper(afterStep(before->scenario, {step}), stop);
    };
    const FramePtr asked = after(start, lesson.lesson.suppose);
    const FramePtr explained = after(asked, lesson.lesson.recap);
    const Observables* baseline = lesson.lesson.suppose.empty() ? observablesIn(asked) : observablesIn(start);
    const auto filled = [&](const std::string& prose, const Observables& answer) {
        return QString::fromStdString(withMeasures(prose, lesson, answer, baseline));
    };

    Worksheet sheet{
        lesson,
        filled(lesson.lesson.question, asked == start ? Observables{lesson} : start->report->observables),
        filled(lesson.lesson.predict, {asked->scenario}),
        filled(lesson.lesson.explanation, explained->report->observables),
        {},
        {},
        workOutExercises(*start->report, stop)};
    for (int number = 0; const WorkedExercise& exercise : sheet.exercises)
        if (++number; !exercise.answer)
            throw InputError(pathOf(Key::Exercises) + '.' + std::to_string(number) +
                             ".answer: The key cannot be made. " + exercise.obstacle);
    addAxes(
        sheet,
        {.frame = asked,
         .ghosts = asked == start ? std::vector<Ghost>() : std::vector<Ghost>{{start, QObject::tr("Before")}},
         .cursor = 0.5},
        stop);
    return sheet;
}

std::vector<WorksheetFile> printWorksheet(const Worksheet& sheet) {
    std::vector<WorksheetFile> files;
    for (const std::string& bytes :
         {pagesOf(sheet, false), pagesOf(sheet, true), formatScenario(studentsCopyOf(sheet.lesson)),
          quizInGift(sheet.lesson.title, sheet.exercises)})
        files.push_back({worksheetFileNames.at(std::ssize(files)).toStdString(), bytes});
    return files;
}

void writeWorksheet(const std::vector<WorksheetFile>& files, const std::string& folder) {
    createFolder(folder);
    FileBatch batch;
    for (const WorksheetFile& file : files)
        batch.add(pathIn(folder, file.name), file.bytes);
    batch.commit();
}

} // namespace mfg::ui

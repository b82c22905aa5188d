#include "ui/panels/exercise_section.h"

#include "core/teaching/homework.h"
#include "ui/panels/markdown_view.h"
#include "ui/panels/number_box.h"
#include "ui/panels/section_parts.h"
#include "ui/style/spoken_values.h"

#include <QGridLayout>

namespace mfg::ui {
namespace {

std::optional<double> numberOrFractionIn(const QString& text) {
    const auto number = [](const QString& part) {
        return parseNumber(normaliseNumber(part.trimmed()).toStdString());
    };
    const std::optional<double> above = number(text.section('/', 0, 0));
    const std::optional<double> below = text.contains('/') ? number(text.section('/', 1)) : 1;
    return above && below && *below != 0 ? std::optional(*above / *below) : std::nullopt;
}

class ExerciseRow : public QWidget {
public:
    explicit ExerciseRow(int number)
        : number_(number), ask_(new MarkdownView(words("Exercise %1").arg(number), 20)) {
        answer_->setAccessibleName(words("Answer to exercise %1").arg(number));
        answer_->setPlaceholderText(words("Your answer"));
        answer_->setFixedWidth(em(7.5));
        ask_->setFocusPolicy(Qt::ClickFocus); // Tab goes from answer to answer.

        describeLabel(*verdict_, words("Verdict on exercise %1").arg(number));
        auto* layout = new QGridLayout(this);
        layout->setContentsMargins(0, 0, 0, 4);
        layout->setVerticalSpacing(1);
        layout->addWidget(ask_, 0, 0, 1, 2);
        layout->addWidget(answer_, 1, 0);
        layout->addWidget(verdict_, 1, 1);
        layout->setColumnStretch(1, 1);
        connect(answer_, &QLineEdit::editingFinished, this, &ExerciseRow::judge);
        connect(answer_, &QLineEdit::textEdited, this,
                [this] { verdict_->showText(QString::fromStdString(exercise_.unit)); });
    }

    void setExercise(const WorkedExercise& exercise) {
        if (std::exchange(exercise_, exercise).ask != exercise.ask)
            answer_->clear();
        ask_->showMarkdown(QString("**%1.** ").arg(number_) + QString::fromStdString(exercise.ask));
        answer_->setAccessibleDescription(QString::fromStdString(exercise.ask));
        judge();
    }

private:
    void judge() {
        const std::optional<double> given = numberOrFractionIn(answer_->text());
        const auto say = [this](const QString& text, const char* tone) {
            verdict_->showText(text);
            setStyleProperty(verdict_, "tone", tone);
        };
        if (!exercise_.answer)
            say(QString::fromStdString(withLabels(exercise_.obstacle)), "muted");
        else if (answer_->text().trimmed().isEmpty())
            say(QString::fromStdString(exercise_.unit), "muted");
        else if (!given)
            say(words("Type a number, such as 0.5 or 1/3."), "error");
        else if (exercise_.accepts(*given))
            say(words("✓ Right"), "good");
        else
            say(words("✗ Not yet"), "error");
    }

    int number_;
    WorkedExercise exercise_;
    MarkdownView* ask_;
    LineEditor* answer_ = new LineEditor;
    WrappingLabel* verdict_ = new WrappingLabel;
};

/// It solves nothing while it is folded away.
class ExerciseList : public QWidget {
public:
    explicit ExerciseList(Document& document) : document_(document) {
        (new QVBoxLayout(this))->setContentsMargins({});
        connect(&document, &Document::changed, this, &ExerciseList::workOut);
        connect(&document, &Document::gestureEnded, this, &ExerciseList::workOut);
        connect(&document, &Document::opened, this, [this] { showExercises({}); });
    }

protected:
    void showEvent(QShowEvent* /*event*/) override { workOut(); }

private:
    void workOut() {
        if (!isVisible() || document_.inGesture())
            return;
        const Scenario lesson = document_.lessonAtItsStart();
        if (std::exchange(workedOn_, lesson) == lesson && (!rows_.isEmpty() || lane_.isBusy()))
            return;
        const auto work = [this, lesson](const Lane::Job& job) {
            std::vector<WorkedExercise> worked;
            try {
                const Report start = solveScenario(lesson, {job.stop});
                throwIfStopped(job.stop);
                worked = workOutExercises(start, job.stop);
            } catch (const std::exception& error) {
                for (const Exercise& exercise : lesson.lesson.exercises)
                    worked.push_back({.ask = exercise.ask, .obstacle = error.what()});
            }
            return [this, worked] { showExercises(worked); };
        };
        lane_.submit(work, Lane::Policy::Interrupt);
    }

    void showExercises(const std::vector<WorkedExercise>& exercises) {
        while (rows_.size() > std::ssize(exercises))
            delete rows_.takeLast();
        for (qsizetype n = 0; const WorkedExercise& exercise : exercises) {
            if (n == rows_.size())
                layout()->addWidget(rows_.emplace_back(new ExerciseRow(static_cast<int>(n) + 1)));
            rows_[n++]->setExercise(exercise);
        }
    }

    Document& document_;
    Scenario workedOn_;
    QList<ExerciseRow*> rows_;
    Lane lane_;
};

} // namespace

Section* exerciseSection(Session& session) {
    auto* section = new Section(session, labelOf(Key::Exercises),
                                words(infoOf(Key::Exercises).meaning.data()), Section::Start::Folded);
    section->setWanted([](const Scenario& scenario) { return !scenario.lesson.exercises.empty(); });
    section->addLine(Key::Exercises, Section::Caption::None, {new ExerciseList(session.document)});
    return section;
}

} // namespace mfg::ui

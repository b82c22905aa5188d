#include "core/files/presets.h"
#include "core/files/scenario_diff.h"
#include "core/files/scenario_file.h"
#include "core/teaching/homework.h"
#include "core/teaching/lesson_faults.h"
#include "core/teaching/prose.h"
#include "tests/support/fixtures.h"
#include "tests/support/registry.h"

namespace mfg::test {

class HomeworkTest : public QObject {
    Q_OBJECT

    static QString faultsOf(std::initializer_list<std::string> settings) {
        QStringList faults;
        for (const std::string& fault : faultsOfLesson(scenarioWith("impact", settings)))
            faults << QString::fromStdString(fault);
        return faults.join('\n');
    }

    static QStringList mathIn(const char* prose) {
        QStringList found;
        for (const ProsePiece& piece : piecesOf(prose))
            if (piece.kind != ProsePiece::Kind::Markdown)
                found << QString::fromStdString(std::string(piece.content()));
        return found;
    }

private slots:
    void moneyIsNotMathematics() {
        QCOMPARE(mathIn("From $5 to $10, or $5-$10"), QStringList());
        QCOMPARE(mathIn("5$ and 6$"), QStringList());
        QCOMPARE(mathIn("`$a$` and \\$b\\$ and $c\n\nd$"), QStringList());
        QCOMPARE(mathIn("For $5, $a\\$b$ and $$ c $$"), QStringList({"a\\$b", " c "}));
    }

    void numbersInTheTextAreMeasures() {
        const Report report = solveScenario(textbookMarket());
        QCOMPARE(withMeasures("{{ price(0) }}, {{-gain(homes)/3}}, `{{ 1 }}`, $x^{{a}} = {{ mean_price }}$, "
                              "{{ baseline(1) }}",
                              textbookMarket(), report.observables),
                 "2, −0.167, `{{ 1 }}`, $x^{{a}} = {2}$, ?");
    }

    void everyLessonHasNoFaultAndTwoExercisesWithAnswers() {
        for (const Preset& preset : presets()) {
            if (!preset.isLesson())
                continue;
            const std::vector<std::string> faults = faultsOfLesson(preset.scenario);
            QVERIFY2(faults.empty() && preset.scenario.lesson.exercises.size() == 2,
                     (preset.name + (faults.empty() ? "" : faults[0])).c_str());
            for (const WorkedExercise& exercise : workOutExercises(solveScenario(preset.scenario)))
                QVERIFY2(exercise.answer && exercise.allowance > 1e-4,
                         (preset.name + exercise.obstacle).c_str());
        }
    }

    void faultsAreFoundBeforeTheClass() {
        VERIFY_CONTAINS(faultsOf({"lesson.steps=['c=1', 'd=2']"}), "lesson.steps.2 = \"d=2\"");
        VERIFY_CONTAINS(faultsOf({"lesson.suppose=c=-1"}), "agents.impact");
        VERIFY_CONTAINS(faultsOf({"lesson.recap=correct"}), "needs a posted price");
        VERIFY_CONTAINS(faultsOf({"lesson.time=2"}), "horizon");
        VERIFY_CONTAINS(faultsOf({"lesson.try={{ price(7) }}"}), "lesson.try = \"price(7)\"");
        VERIFY_CONTAINS(faultsOf({"lesson.question={{ baseline(c) }}"}), "no baseline");
        VERIFY_CONTAINS(faultsOf({R"(lesson.predict="$\tau$")"}), "\\tau into a control character");
        VERIFY_CONTAINS(faultsOf({"lesson.exercises=[{ask='?', answer='gain(x)', tolerance=-1}]"}),
                        "lesson.exercises.1.answer");
        VERIFY_CONTAINS(faultsOf({"lesson.exercises=[{ask='?', tolerance=-1}]"}),
                        "lesson.exercises.1.tolerance = -1");
        VERIFY_CONTAINS(refusalOf([] { parseScenario(R"(notes = "$\sin x$")"); }), "single quotes");
    }

    // Homes pay 2 + τ·steep/(1 + steep).
    void answersFollowTheMarket() {
        const WorkedExercise usual = workOutExercises(solveScenario(scenarioWith("tax"))).at(0);
        QVERIFY(usual.accepts(2.6) && usual.accepts(2.65) && !usual.accepts(2.66));
        VERIFY_BELOW(
            std::abs(workOutExercises(solveScenario(scenarioWith("tax", {"steep=1"}))).at(0).answer.value() -
                     2.4),
            1e-6);
        const Scenario copy = parseScenario(formatScenario(studentsCopyOf(scenarioWith("tax"))));
        VERIFY_CONTAINS(QString::fromStdString(workOutExercises(solveScenario(copy)).at(1).obstacle),
                        "no answers");
    }

    void theQuizEscapesWhatGiftWouldRead() {
        QCOMPARE(
            quizInGift("A: b", {{"Is **{x}** < $y=\\pi$?\n#", -1.5e-5, 3e-7, "€/MWh"}}),
            R"(::A\: b 1::[html]Is <b>\{x\}</b> &lt; \\(y\=\\pi\\)? \# (€/MWh) {#-0.0000150000:0.0000003000})"
            "\n\n");
    }
};

MFG_TEST(HomeworkTest)

} // namespace mfg::test

#include "homework_test.moc"

#include "core/files/scenario_file.h"
#include "tests/app/program_runs.h"
#include "tests/support/fixtures.h"
#include "tests/support/registry.h"

#include <QFileInfo>

namespace mfg::test {

class WorksheetTest : public QObject, ProgramRuns {
    Q_OBJECT

private slots:
    void init() { useFreshFolder(); }

    void itWritesASheetAKeyACopyAndAQuiz() {
        QCOMPARE(run("worksheet merit-order --out out").status, 0);
        for (const char* name : {"out/worksheet.pdf", "out/key.pdf"})
            QVERIFY(contentsOf(path(name)).startsWith("%PDF"));
        VERIFY_CONTAINS(contentsOf(path("out/questions.gift")),
                        "What is the price at 19\\:00? (€/MWh) {#140.000:2.800}");
        const Scenario copy = readScenario(path("out/student.mfg.toml").toStdString());
        QVERIFY(copy.lesson.exercises.size() == 2 && copy.lesson.exercises[0].answer.empty());
        for (const char* bad : {"paper-1", "out/student.mfg.toml", "tax --set lesson.suppose=nothing=1"})
            QVERIFY2(run(QString("worksheet %1 --out bad").arg(bad)).status == 2 &&
                         !QFileInfo::exists(path("bad")),
                     bad);
    }

    void theLessonFitOpensByItsName() {
        QCOMPARE(run("fit --screenshot fit.png").status, 0);
        QVERIFY(QFileInfo::exists(path("fit.png")));
        VERIFY_CONTAINS(run("fit --out out").messages, "--free");
    }
};

MFG_TEST(WorksheetTest)

} // namespace mfg::test

#include "worksheet_test.moc"

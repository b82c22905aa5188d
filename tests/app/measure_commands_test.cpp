#include "tests/app/program_runs.h"
#include "tests/support/fixtures.h"
#include "tests/support/registry.h"

#include <QFileInfo>
#include <QJsonArray>

namespace mfg::test {

class MeasureCommandsTest : public QObject, ProgramRuns {
    Q_OBJECT

private slots:
    void init() { useFreshFolder(); }

    void solveReportsMeasures() {
        const Outcome outcome = run("solve tax --set on_sellers=1 --measure revenue=gain(treasury) --measure "
                                    "old=baseline(mean_price) --out out");
        QCOMPARE(outcome.status, 0);
        VERIFY_CONTAINS(outcome.output, "revenue = 0.75");
        VERIFY_CONTAINS(outcome.messages, "\"old\" has no value. There is no baseline");
        VERIFY_BELOW(std::abs(summary()["measures"].toObject()["revenue"].toDouble() - 0.75), 1e-6);
        QVERIFY(summary()["measures"].toObject()["old"].isNull());
        for (const char* bad :
             {"solve tax --measure mean_price", "solve tax --measure m=gain(nobody)",
              "solve tax --measure ../m=1", "best tax --vary steep --maximise price",
              "best tax --vary flat --maximise 1", "best tax --vary steep=1 --maximise 1",
              "sweep tax --vary steep=1:2:2 --vary on_buyers=0:1:2 --vary on_sellers=0:1:2"})
            QVERIFY2(run(bad + QString(" --out bad")).status == 2 && !QFileInfo::exists(path("bad")), bad);
    }

    void sweepTakesTwoSliders() {
        QCOMPARE(run("sweep tax --vary on_sellers=0:1:3 --vary steep=3:1:2 --measure p=mean_price --figures "
                     "svg --out out")
                     .status,
                 0);
        const NumberTable table = readNumberTable(path("out/sweep_measures.csv"));
        QCOMPARE(table.header.join(' '), "on_sellers steep p");
        QCOMPARE(table.numbers.rows(), 6);
        VERIFY_BELOW(
            largestDifference(table.column("p"), 2 + table.column("on_sellers") * table.column("steep") /
                                                         (1 + table.column("steep"))),
            1e-6);
        QCOMPARE(readNumberTable(path("out/sweep.csv")).header.join(' '), "on_sellers steep t price");
        VERIFY_CONTAINS(contentsOf(path("out/sweep-measure_p.svg")), "steep = 3");
    }

    void aSweepOfACapNamesTheKeyThatItsTotalNeeds() {
        const QString sweep =
            "sweep tax --set market.price_cap=on_sellers --vary on_sellers=1:1.5:2 --out out";
        VERIFY_CONTAINS(run(sweep).messages, "until market.cap_cost is set");
        QVERIFY(!run(sweep + " --set market.cap_cost=4").messages.contains("cap_cost"));
    }

    void aStudyWithoutACrowdHasNoErrorsInFields() {
        QCOMPARE(run("study tax --set solver.space_steps=40 --set solver.time_steps=20 --out out").status, 0);
        QVERIFY(contentsOf(path("out/study.csv")).trimmed().endsWith(",,"));
        QVERIFY(!contentsOf(path("out/study.json")).contains("density"));
    }

    void bestWritesTheMarketAtItsBest() {
        QCOMPARE(run("best carbon-price --set harm=67 --vary carbon --maximise gain(total) --out out").status,
                 0);
        const QJsonObject best = json("out/best.json");
        QCOMPARE(best["parameter"].toString(), "carbon");
        VERIFY_BELOW(std::abs(best["value"].toDouble() - 67), 0.1);
        QCOMPARE(best["objective"].toDouble(), summary()["welfare"].toObject()["total"].toDouble());
        QVERIFY(best["warnings"].toArray().isEmpty());
    }
};

MFG_TEST(MeasureCommandsTest)

} // namespace mfg::test

#include "measure_commands_test.moc"

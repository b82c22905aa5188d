#include "tests/app/program_runs.h"
#include "tests/support/fixtures.h"
#include "tests/support/registry.h"

#include <QDir>
#include <QImage>
#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>
#include <QOperatingSystemVersion>
#include <QProcess>
#include <QRegularExpression>
#include <QTemporaryDir>

namespace mfg::test {

class CommandLineTest : public QObject, ProgramRuns {
    Q_OBJECT

private slots:
    void init() { useFreshFolder(); }

    void fitReadsPricesAsImportDoesAndWritesTheFittedMarket() {
        QCOMPARE(run("solve seasonal --set c=2.5 --set solver.space_steps=100 --out truth --dialect excel-eu")
                     .status,
                 0);
        const QString fit = "fit seasonal --set solver.space_steps=100 --out out ";
        QCOMPARE(run(fit + "--free c").status, 2);
        QCOMPARE(run(fit + "--free nothing --observed truth/price.csv --column price").status, 2);
        QVERIFY(!QDir(path("out")).exists());
        QCOMPARE(run(fit + "--free c,η --observed truth/price.csv --column price").status, 0);
        const QJsonObject found = QJsonDocument::fromJson(contentsOf(path("out/fit.json"))).object();
        VERIFY_BELOW(std::abs(found["parameters"]["c"].toDouble() - 2.5), 1e-3);
        QVERIFY(found["r_squared"].toDouble() > 0.9999 && found["rmse"].toDouble(1) < 1e-3 &&
                found["warnings"].isArray());
        QVERIFY(summary()["files"].toArray().contains("fit.csv"));
        QCOMPARE(run("fit out/scenario.toml --free c --out again").status, 0);
    }

    void newsGetsAFileOfAllItsPaths() {
        QCOMPARE(run("solve harvest --set supply.path=poor --set news.1.time=0.9 --out out").status, 0);
        const QStringList rows = QString(contentsOf(path("out/paths.csv"))).split('\n', Qt::SkipEmptyParts);
        QVERIFY(rows.size() == 201 && rows[0].trimmed() == "path,chance,t,price,supply,demand");
        QVERIFY(rows[200].startsWith("poor,0.3,1.98,"));
        QCOMPARE(rows[200].section(',', 3, 3).toDouble(),
                 readNumberTable(path("out/price.csv")).column("price")[99]);
        QVERIFY(summary()["path"] == "poor" && summary()["value_of_knowing"].toDouble() > 0);
        QCOMPARE(run("solve harvest --set news.1.time=2.5 --out out").status, 2);
    }

    void aNetworkThatMissesTheToleranceDoesNotClaimIt() {
        const QString network =
            "solve seasonal --set solver.method=network --set solver.time_steps=10 --out out ";
        QCOMPARE(run(network + "--set solver.tolerance=1e-14").status, 0);
        QVERIFY(summary()["status"] == "trained" && summary()["exploitability"].toDouble() > 1e-14);
        QCOMPARE(readNumberTable(path("out/iterations.csv")).header.mid(3).join(' '), "loss exploitability");
        QCOMPARE(run(network + "--set solver.max_iterations=1").status, 3);
    }

    void groupsGetTheirOwnFilesAndGains() {
        QCOMPARE(run("solve cars-and-batteries --set groups.cars.size=2 --set market.price_cap=45 --set "
                     "solver.accuracy=0 --figures svg --out out")
                     .status,
                 0);
        const NumberTable table = readNumberTable(path("out/price.csv"));
        QCOMPARE(table.header.join(' '),
                 "t price supply demand fixed_supply response intervention demand_batteries demand_cars "
                 "sold_stations bought_homes");
        VERIFY_BELOW(largestDifference(table.column("fixed_supply") + table.column("response") +
                                           table.column("intervention"),
                                       table.column("demand_batteries") + table.column("demand_cars")),
                     2e-6);
        for (const QString name : {"control_cars.csv", "density_batteries.csv", "value_cars.svg", "cross.svg",
                                   "trades.svg", "gains.svg"})
            QVERIFY2(QFile::exists(path("out/" + name)), qPrintable(name));
        QVERIFY(!QFile::exists(path("out/density.csv")));
        const QJsonObject welfare = summary()["welfare"].toObject();
        QCOMPARE(welfare["groups"]["cars"].toDouble() + welfare["groups"]["batteries"].toDouble() +
                     welfare["fixed_supply"].toDouble() + welfare["response"].toDouble() +
                     welfare["authority"].toDouble(),
                 welfare["total"].toDouble());

        QCOMPARE(run("sweep battery-profit --vary fleet=1:3:3 --set solver.accuracy=0 --out sweep").status,
                 0);
        const Series totals = readNumberTable(path("sweep/sweep_welfare.csv")).column("total");
        QVERIFY(totals.size() == 3 && totals[0] < totals[1] && totals[1] < totals[2]);

        const Outcome glut = run("solve battery-profit --set supply.formula=1 --out refused");
        QCOMPARE(glut.status, 2);
        VERIFY_CONTAINS(glut.messages, "market.price_floor");
    }

    void studyRegeneratesThePapersTable() {
        const Outcome outcome = run("study paper-2 --out out");
        QCOMPARE(outcome.status, 0);
        VERIFY_CONTAINS(outcome.output, "against the closed form");
        VERIFY_CONTAINS(outcome.output, "characteristics: It does not apply");
        const QStringList rows = QString(contentsOf(path("out/study.csv"))).split('\n');
        QCOMPARE(rows[0].trimmed(),
                 "method,space_steps,time_steps,iterations,seconds,price_error,value_error,density_error");
        QVERIFY(rows[1].startsWith("semi-lagrangian,100,25,3,") &&
                rows[4].startsWith("semi-lagrangian,800,200,3,"));
        VERIFY_BELOW(std::abs(rows[1].section(',', 5, 5).toDouble() / 2.66e-2 - 1), 0.02);
        QVERIFY(rows[5].startsWith("variational,"));
        QVERIFY(!QImage(path("out/error-by-step.png")).isNull() &&
                !QImage(path("out/error-by-time.png")).isNull());
    }

    void filesOfAnEarlierRunAreNamedAndKept() {
        QCOMPARE(run("solve paper-1 --out out --figures svg").messages.count("earlier run"), 0);
        QVERIFY(summary()["files"].toArray().contains("price.svg"));
        writeFile(path("out/mine.csv"), "1");
        for (int again = 0; again < 2; ++again) {
            const Outcome outcome = run("solve paper-1 --out out");
            VERIFY_CONTAINS(outcome.messages, "earlier run: cross.svg, density.svg, gains.svg, market.svg, "
                                              "overview.svg, price.svg, trades.svg, value.svg.");
            QCOMPARE(summary()["files"].toArray().size(), 8);
            const NumberTable steps = readNumberTable(path("out/steps.csv"));
            QCOMPARE(steps.header, (QStringList{"from", "to", "price", "supply", "demand"}));
            QVERIFY(steps.numbers.rows() == 100 && steps.numbers(0, 0) == 0 && steps.numbers(99, 1) == 1);
            QVERIFY(summary()["total_iterations"].toInt() > summary()["iterations"].toInt());
            QVERIFY(summary()["total_seconds"].toDouble() > summary()["solve_seconds"].toDouble());
            QCOMPARE(summary()["stale_files"].toArray().size(), 8);
        }
    }

    void namesMayBeInAnyScript() {
        QCOMPARE(run(R"(solve paper-1 --out "Übung 1")").status, 0);
        QVERIFY(QFile::rename(path("Übung 1/scenario.toml"), path("价格.toml")));
        QCOMPARE(run("solve 价格.toml --out Цена/año").status, 0);
        QCOMPARE(contentsOf(path("Цена/año/price.csv")), contentsOf(path("Übung 1/price.csv")));
        VERIFY_CONTAINS(run("import 没有.csv").messages, "没有.csv");
    }

    void aResultThatIsOpenElsewhereIsReplacedWithTheRestOrNoneIs() {
        QCOMPARE(run("solve paper-1 --out out").status, 0);
        const QByteArray price = contentsOf(path("out/price.csv"));
        QFile spreadsheet(path("out/value.csv"));
        QVERIFY(spreadsheet.open(QIODevice::ReadOnly));
        const Outcome outcome = run("solve seasonal --out out");
        const bool locks = QOperatingSystemVersion::currentType() == QOperatingSystemVersion::Windows;
        QCOMPARE(outcome.status, locks ? 1 : 0);
        QCOMPARE(outcome.messages.contains("value.csv: It is open in another program"), locks);
        QCOMPARE(contentsOf(path("out/price.csv")) == price, locks);
        QCOMPARE(QDir(path("out")).entryList(QDir::Files | QDir::Hidden).size(), 8);
    }

    void aFullStandardOutputIsAFault() {
        if (!QFile::exists("/dev/full"))
            QSKIP("This system has no device that is always full.");
        QProcess process;
        process.setStandardOutputFile("/dev/full");
        process.start(MFG_PROGRAM, {"presets"});
        process.waitForFinished(-1);
        QVERIFY(process.exitCode() != 0);
        VERIFY_CONTAINS(QString(process.readAllStandardError()), "Could not write to standard output");
    }

    void theEstimateIsReportedAndAWallIsNoError() {
        const Outcome outcome = run("solve solar-day --out out");
        VERIFY_BELOW(summary()["price_error_estimate"].toDouble(1), 1e-3);
        QVERIFY(summary()["errors"].isObject() && summary()["closed_form_holds"] == false);
        QVERIFY(outcome.output.contains("The price is good to") && !outcome.output.contains("errors"));
        QCOMPARE(run("solve out/scenario.toml --out again").status, 0);
        QCOMPARE(contentsOf(path("again/density.csv")), contentsOf(path("out/density.csv")));
    }

    void aPostedPriceIsAnsweredAndScored() {
        QCOMPARE(run("solve clearing --set level=2 --set dip=0.4 --out out").status, 0);
        QCOMPARE(summary()["status"], "posted");
        VERIFY_BELOW(std::abs(summary()["auction"].toObject()["score"].toDouble() - 200.0 / 3), 1e-6);
        const NumberTable table = readNumberTable(path("out/price.csv"));
        VERIFY_BELOW(largestDifference(table.column("next_price"), 2 - table.column("supply")), 1e-9);
    }

    void chanceIsSavedWithItsSeedsAndExported() {
        QCOMPARE(run("solve news --set supply.seed=8 --set finite_agents.count=50 --set agents.noise=0.1 "
                     "--set solver.time_steps=20 --figures svg --out out")
                     .status,
                 0);
        QCOMPARE(run("solve out/scenario.toml --out again").status, 0);
        for (const QString name :
             {"price", "density", "fan", "agent_demand", "agent_histogram", "agent_miss"})
            QCOMPARE(contentsOf(path("again/" + name + ".csv")), contentsOf(path("out/" + name + ".csv")));
        QVERIFY(readNumberTable(path("out/price.csv")).header.contains("foresight_price"));
        for (const QString name :
             {"price-fan", "supply-fan", "agent-demand", "agent-histogram", "agent-miss"})
            VERIFY_CONTAINS(contentsOf(path("out/" + name + ".svg")), "<polyline");
        const Outcome refused = run("solve news --set market.boundary=walls --out refused");
        QCOMPARE(refused.status, 2);
        QVERIFY(!QDir(path("refused")).exists());
    }

    void aMethodThatDoesNotFitWritesNothing() {
        const Outcome outcome = run("solve split --set solver.method=characteristics --out out");
        QCOMPARE(outcome.status, 2);
        VERIFY_CONTAINS(outcome.messages, "semi-lagrangian");
        QVERIFY(!QDir(path("out")).exists());
    }

    void everyMethodSolvesAndSweeps() {
        for (const QString method : {"characteristics", "variational"}) {
            const QString settings = " seasonal --out out --set solver.space_steps=80 --set "
                                     "solver.time_steps=20 --set solver.method=" +
                                     method;
            QCOMPARE(run("solve" + settings).status, 0);
            VERIFY_BELOW(summary()["errors"].toObject()["price"].toDouble(1), 1e-3);
            VERIFY_CONTAINS(QString(contentsOf(path("out/scenario.toml"))), method);
            QCOMPARE(run("sweep" + settings + " --vary eta=0:20:3").status, 0);
        }
    }

    void solveWritesTheResultFiles() {
        QCOMPARE(
            run("solve paper-1 --out out --set solver.space_steps=100 --set solver.time_steps=25").status, 0);
        const Report report =
            solveScenario(scenarioWith("paper-1", {"solver.space_steps=100", "solver.time_steps=25"}));
        const NumberTable prices = readNumberTable(path("out/price.csv"));
        QCOMPARE(prices.header.join(','), "t,price,supply,demand,exact_price");
        QCOMPARE(largestDifference(prices.column("price"), report.solution.log.last().price), 0.0);
        const Fields& fields = *report.solution.fields;
        for (const auto& [name, field] : {std::pair{"density", &fields.density},
                                          {"value", &fields.value},
                                          {"control", &fields.control}}) {
            const NumberTable table = readNumberTable(path(QString("out/%1.csv").arg(name)));
            QCOMPARE(table.header.mid(0, 3).join(','), "t,-1,-0.98");
            QCOMPARE(table.numbers.rows(), field->rows());
            QVERIFY((table.numbers.rightCols(101) == *field).all());
        }
        QCOMPARE(readNumberTable(path("out/iterations.csv")).header.join(','),
                 "iteration,clearing_residual,price_change");
        QCOMPARE(summary()["status"], "converged");
        QCOMPARE(summary()["iterations"], 4);
        QCOMPARE(summary()["errors"][u"price"].toDouble(), report.errors.value().price);
        for (const char* key :
             {"clearing_residual", "exploitability", "mass_error", "storage_error", "solve_seconds"})
            QVERIFY2(summary()[key].isDouble(), key);
    }

    void theWrittenScenarioGivesTheSameFiles() {
        QCOMPARE(run("solve split --out out --set depth=40 --layout long").status, 0);
        QCOMPARE(run("solve out/scenario.toml --out again --layout long").status, 0);
        for (const QString name :
             {"price.csv", "density.csv", "value.csv", "control.csv", "iterations.csv", "scenario.toml"})
            QVERIFY2(contentsOf(path("out/" + name)) == contentsOf(path("again/" + name)), qPrintable(name));
        QVERIFY(contentsOf(path("out/density.csv")).startsWith("t,x,density\n0,-0.15,0\n"));
        QVERIFY(!summary().contains("errors"));
    }

    void badInputExitsTwoAndWritesNothing() {
        for (const QString arguments :
             {"solve paper-1 --out out --set agents.impact=abs(a)", "solve paper-1 --out out --set nonsense",
              "solve paper-1 --out out --layout wide", "solve paper-1 --out out --bogus", "solve paper-1",
              "solve --out out", "solve paper-1 --out out --figures jpg",
              "solve paper-1 --out out --dialect fr", "sweep paper-1 --out out --vary eta=1:2",
              "sweep paper-1 --out out --vary nu=1:2:3", "sweep paper-1 --out out --vary eta=1:2:0",
              "sweep paper-1 --out out --vary c=-2:-1:3", "solve paper-1 paper-2 --out out",
              "paper-1 --set agents.density=0 --screenshot out"}) {
            const Outcome outcome = run(arguments);
            QVERIFY2(outcome.status == 2, qPrintable(arguments));
            VERIFY_CONTAINS(outcome.messages, "Error: ");
            QCOMPARE(outcome.output, "");
            QVERIFY(!QFileInfo::exists(path("out")));
        }
    }

    void runningOutOfIterationsExitsThreeAndSaysSo() {
        const Outcome outcome = run("solve paper-1 --out out --set solver.max_iterations=2");
        QCOMPARE(outcome.status, 3);
        VERIFY_CONTAINS(outcome.output, "Not converged");
        QCOMPARE(summary()["status"], "not_converged");
        VERIFY_CONTAINS(summary()["warnings"].toArray().at(0).toString(), "Not converged");
    }

    void aValueThatIsReplacedGetsAWarning() {
        const Outcome solved =
            run("solve paper-1 --out first --out out --set eta=2 --set c=2 --set parameters.eta=3 "
                "--set solver.space_steps=40 --set solver.space_steps=50");
        QCOMPARE(solved.status, 0);
        VERIFY_CONTAINS(solved.messages,
                        R"(Warning: --out is given more than once, so "out" replaces "first".)");
        VERIFY_CONTAINS(solved.messages,
                        R"(--set parameters.eta is given more than once, so "3" replaces "2".)");
        VERIFY_CONTAINS(solved.messages,
                        R"(--set solver.space_steps is given more than once, so "50" replaces "40".)");
        QCOMPARE(solved.messages.count("more than once"), 3);
        QVERIFY(!QDir(path("first")).exists());
        QCOMPARE(scenarioWith(path("out/scenario.toml")).findParameter("eta")->value.value(), 3.0);

        const Outcome swept = run("sweep paper-1 --vary eta=1:2:2 --vary eta=0:1:2 --out swept");
        QCOMPARE(swept.status, 0);
        VERIFY_CONTAINS(swept.messages,
                        R"(--vary eta is given more than once, so "eta=0:1:2" replaces the earlier range.)");
        QCOMPARE(readNumberTable(path("swept/sweep.csv")).header.front(), "eta");
    }

    void aRepeatThatReplacesNothingGetsNoWarning() {
        writeFile(path("days.csv"),
                  "date,clock,q\n2024-05-01,00:00,1\n2024-05-01,01:00,2\n2024-05-01,02:00,4\n");
        for (const char* arguments : {"solve paper-1 --out out --out out --set eta=2 --set c=2 --set eta=2",
                                      "import days.csv --time date --time clock"}) {
            const Outcome outcome = run(arguments);
            QCOMPARE(outcome.status, 0);
            QVERIFY2(!outcome.messages.contains("more than once"), qPrintable(outcome.messages));
        }
    }

    void fileFaultsExitOne() {
        writeFile(path("file"), ""); // A folder cannot be made inside a file, even by root.
        QCOMPARE(run("solve paper-1 --out file/out").status, 1);
        QCOMPARE(run("solve missing.toml --out out").status, 1);
        VERIFY_CONTAINS(run("solve paper1 --out out").messages, "paper-1");
    }

    void aSweepKeepsTheValuesThatWork() {
        const Outcome outcome = run("sweep paper-1 --vary c=0:2:3 --out out --figures png");
        QCOMPARE(outcome.status, 3);
        VERIFY_CONTAINS(outcome.messages, "c = 0 failed");
        const NumberTable table = readNumberTable(path("out/sweep.csv"));
        QCOMPARE(table.header.join(','), "c,t,price");
        QCOMPARE(table.numbers.rows(), 200);
        QCOMPARE(largestDifference(table.column("price").tail(100),
                                   solveScenario(scenarioWith("paper-1", {"c=2"})).solution.log.last().price),
                 0.0);
        VERIFY_CONTAINS(contentsOf(path("out/sweep.json")), "refused");
        QVERIFY(!QImage(path("out/sweep-map.png")).isNull());
        QCOMPARE(run("sweep paper-1 --vary c=1:2:3 --out out").status, 0);
    }

    void importPrintsASeriesOrAsks() {
        writeFile(path("wind.csv"),
                  "Date;Wind;Sun\n01.02.2024 01:00;2,5;0\n01.02.2024 00:00;1,5;0\n01.02.2024 02:30;4;0\n");
        QCOMPARE(run("import wind.csv --column wind --dates day-first").output,
                 "time,value\n0,1.5\n1,2.5\n2.5,4\n");
        const Outcome question = run("import wind.csv");
        QCOMPARE(question.status, 2);
        VERIFY_CONTAINS(question.messages, "Sun");
        VERIFY_CONTAINS(question.messages, "--column");
        QCOMPARE(run("import missing.csv").status, 1);
    }

    void importSaysWhatItAssumedAndTakesFlags() {
        writeFile(path("odd.txt"), "made up\nk~Gr\x94\xE1"
                                   "e~at\n1~5~30\n2~7~10\n");
        const QString flags = "import odd.txt --separator ~ --encoding cp850 --header-row 2 --column Größe";
        const Outcome guessed = run(flags);
        QCOMPARE(guessed.output, "time,value\n1,5\n2,7\n");
        VERIFY_CONTAINS(guessed.messages, "--time");
        QCOMPARE(run(flags + " --time at").output, "time,value\n10,7\n30,5\n");
        QCOMPARE(run(flags + " --time none").output, "time,value\n0,5\n1,7\n");
        for (const QString fault :
             {"--separator ab", "--header-row 2-1", "--header-row 9", "--encoding klingon"}) {
            const Outcome refused = run("import odd.txt " + fault);
            QCOMPARE(refused.status, 2);
            VERIFY_CONTAINS(refused.messages, fault.section(' ', 0, 0));
        }
    }

    void aWorkbookHasTheNumbersOfTheTables() {
        QCOMPARE(
            run("solve paper-1 --out book --workbook --set solver.space_steps=20 --set solver.time_steps=5")
                .status,
            0);
        QVERIFY(contentsOf(path("book/summary.json")).contains("results.xlsx"));
        const Outcome sheet = run("import book/results.xlsx --sheet price --column demand");
        QCOMPARE(sheet.status, 0);
        QCOMPARE(sheet.output, run("import book/price.csv --column demand").output);
    }

    void aGermanLocaleChangesNoByte() {
        if (QProcess::execute("localedef", {"-i", "de_DE", "-f", "UTF-8", path("de_DE.UTF-8")}) != 0)
            QSKIP("The sources of the German locale are not installed.");
        for (const auto& [folder, locale] : {std::pair{"c", "C"}, {"de", "de_DE.UTF-8"}}) {
            QCOMPARE(
                run(QString("solve seasonal --set c=0.5 --figures png,pdf,svg --out %1").arg(folder), locale)
                    .status,
                0);
            QCOMPARE(
                run(QString("sweep seasonal --vary c=0.5:1.5:3 --figures svg --out %1").arg(folder), locale)
                    .status,
                0);
        }
        const QStringList names = QDir(path("c")).entryList(QDir::Files);
        QCOMPARE(names.size(), 8 + 24 + 7);
        const auto timeless = [&](const QString& name) {
            return QString::fromLatin1(contentsOf(path(name)))
                .remove(QRegularExpression("/(Creation|Mod)Date.*|.*xmp(MM)?:.*|/ID .*|.*_seconds.*"));
        };
        for (const QString& name : names)
            QVERIFY2(timeless("c/" + name) == timeless("de/" + name), qPrintable(name));
    }

    void theEuropeanDialectHasSemicolonsAndAMark() {
        QCOMPARE(run("solve paper-1 --out out --dialect excel-eu").status, 0);
        QVERIFY(contentsOf(path("out/density.csv")).startsWith("\xEF\xBB\xBFt;-1;-0,995;"));
    }

    void describesItself() {
        VERIFY_CONTAINS(run("--help").output, "--set");
        VERIFY_CONTAINS(run("solve --help").output, "--out");
        VERIFY_CONTAINS(run("--version").output, "mfg-explorer ");
        VERIFY_CONTAINS(run("presets").output, "\npaper-2 ");
        VERIFY_CONTAINS(run("presets").output, "\nflat-tariff ");
    }

    void withoutADisplayTheWindowSaysWhatWorks() {
        if (QOperatingSystemVersion::currentType() != QOperatingSystemVersion::Unknown)
            QSKIP("Windows and macOS always have a display.");
        const Outcome outcome = run("");
        QCOMPARE(outcome.status, 1);
        VERIFY_CONTAINS(outcome.messages, "solve paper-1");
    }

    void screenshotNeedsNoDisplay() {
        QCOMPARE(run("paper-1 --screenshot one.png").status, 0);
        QCOMPARE(run("paper-1 --screenshot two.png --set eta=2").status, 0);
        QVERIFY(QImage(path("one.png")).width() >= 1280);
        QVERIFY(QImage(path("one.png")) != QImage(path("two.png")));
        QCOMPARE(run("paper-1 --screenshot three.png --set solver.max_iterations=1").status, 3);
        QCOMPARE(run("paper-1 --screenshot missing/four.png").status, 1);
    }
};

MFG_TEST(CommandLineTest)

} // namespace mfg::test

#include "command_line_test.moc"

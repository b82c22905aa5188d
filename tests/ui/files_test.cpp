#include "core/files/scenario_file.h"
#include "tests/driver/window_driver.h"
#include "tests/support/fixtures.h"
#include "tests/support/registry.h"

#include <QAbstractButton>
#include <QDir>
#include <QLineEdit>
#include <QMessageBox>
#include <QStandardPaths>

namespace mfg::test {

class FilesTest : public QObject {
    Q_OBJECT

    static void answer(WindowDriver& ui, QMessageBox::StandardButton choice) {
        const auto* question = qobject_cast<QMessageBox*>(QApplication::activeModalWidget());
        QVERIFY(question);
        QTest::mouseClick(question->button(choice), Qt::LeftButton);
        ui.settle();
    }

private slots:
    void theExportedFilesHoldWhatWasPlotted() {
        const QTemporaryDir folder;
        WindowDriver ui;
        ui.type("c", "2.5");
        ui.click("Export");
        ui.choose("What", "All the results");
        ui.click("Save…");
        ui.answerFileDialog(folder.path());
        const NumberTable prices = readNumberTable(folder.filePath("price.csv"));
        QCOMPARE(largestDifference(prices.column("price"), ui.plotted(0, "Price")), 0.0);
        QCOMPARE(largestDifference(prices.column("demand"), ui.plotted(1, "Demand")), 0.0);
        const Series density = readNumberTable(folder.filePath("density.csv")).numbers.row(40).tail(401);
        QCOMPARE(largestDifference(density, ui.plot(2).chart().heatmap.value().full.row(40)), 0.0);

        ui.click("Export this plot", &ui.pane(2));
        ui.click("Save…");
        ui.answerFileDialog(folder.filePath("crowd"));
        const QImage picture(folder.filePath("crowd.png"));
        QCOMPARE(picture.size(), QSize(1920, 1080));
        QVERIFY(picture.pixelColor(960, 200).lightness() < 20); // Where nobody is.
    }

    void exportingAsksBeforeItReplacesFiles() {
        const QTemporaryDir folder;
        writeFile(folder.filePath("scenario.toml"), "mine");
        WindowDriver ui;
        ui.editor("supply.formula").setFocus();
        ui.press(Qt::Key_E, Qt::ControlModifier);
        ui.click("Save…");
        ui.answerFileDialog(folder.path());
        answer(ui, QMessageBox::Cancel);
        QCOMPARE(contentsOf(folder.filePath("scenario.toml")), "mine");

        writeFile(folder.filePath("summary.json"), R"({"files": ["paths.csv"]})");
        writeFile(folder.filePath("paths.csv"), "old");
        ui.click("Save…");
        ui.answerFileDialog(folder.path());
        answer(ui, QMessageBox::Yes);
        VERIFY_CONTAINS(ui.label("message"), "from an earlier run: paths.csv");
    }

    void namesMayBeInAnyScript() {
        const QTemporaryDir folder(QDir::tempPath() + "/Übung 1-XXXXXX");
        {
            WindowDriver ui(scenarioWith("paper-2"));
            ui.press(Qt::Key_S, Qt::ControlModifier);
            ui.answerFileDialog(folder.filePath("价格.toml"));
        }
        WindowDriver ui;
        ui.drop(folder.filePath("价格.toml"));
        QCOMPARE(ui.scenario().title, scenarioWith("paper-2").title);
        QCOMPARE(ui::ScenarioFiles::recentFiles().at(0), folder.filePath("价格.toml"));
    }

    void savingAndOpeningKeepTheMarket() {
        const QTemporaryDir folder;
        Scenario saved;
        {
            WindowDriver ui;
            ui.type("eta", "4.50");
            QVERIFY(ui.window.isWindowModified());
            ui.press(Qt::Key_S, Qt::ControlModifier);
            ui.answerFileDialog(folder.filePath("mine"));
            QVERIFY(!ui.window.isWindowModified());
            saved = ui.scenario();
        }
        VERIFY_CONTAINS(contentsOf(folder.filePath("mine.mfg.toml")), "value = 4.50");
        QCOMPARE(ui::ScenarioFiles::recentFiles().at(0), folder.filePath("mine.mfg.toml"));
        WindowDriver ui(scenarioWith("paper-2"));
        ui.press(Qt::Key_O, Qt::ControlModifier);
        ui.answerFileDialog(folder.filePath("mine.mfg.toml"));
        QCOMPARE(ui.frame().scenario, saved);
    }

    void unsavedWorkIsNotLostUnasked() {
        const QTemporaryDir folder;
        WindowDriver ui;
        ui.type("eta", "9");
        ui.chooseFromMenu("Choose a market", "The paper's Test 2");
        answer(ui, QMessageBox::Cancel);
        QCOMPARE(ui.parameter("eta"), 9.0);
        QVERIFY(!ui.window.close());
        answer(ui, QMessageBox::Save);
        ui.answerFileDialog(folder.filePath("kept.toml"));
        QVERIFY(!ui.window.isVisible());
        QCOMPARE(readScenario(folder.filePath("kept.toml").toStdString()), ui.scenario());
    }

    void aDroppedScenarioOpensAndABadOneLosesNothing() {
        const QTemporaryDir folder;
        WindowDriver ui;
        ui.drop(dataPath("reference/battery.toml"));
        QCOMPARE(ui.frame().scenario.title, "Batteries that fill up");
        writeFile(folder.filePath("bad.toml"), "[agents]\nimpcat = 1");
        ui.drop(folder.filePath("bad.toml"));
        VERIFY_CONTAINS(ui.label("message"), "Did you mean agents.impact?");
        QCOMPARE(ui.scenario().title, "Batteries that fill up");
    }

    void closingInMidSolveAbandonsIt() {
        std::weak_ptr<const Market> market;
        {
            WindowDriver ui;
            // Left to finish, this would outlast the test's time limit.
            ui.session().document.open(
                scenarioWith("split", {"solver.update=paper", "solver.tolerance=1e-300",
                                       "solver.max_iterations=100000", "solver.space_steps=4000",
                                       "solver.time_steps=1000"}),
                {});
            waitUntil([&] { return !ui.frame().report; });
            market = ui.frame().log.market;
            QVERIFY(ui.window.close());
        }
        QVERIFY(market.expired());
    }

    void workSurvivesACrashAndTheLayoutARestart() {
        const QDir autosaves(QStandardPaths::writableLocation(QStandardPaths::AppLocalDataLocation) +
                             "/autosave");
        const auto copies = [&] { return QDir(autosaves.path()).entryInfoList({"*.toml"}, QDir::Files); };
        const auto remember = ui::MainWindow::Memory::Remember;
        QByteArray copy;

        {
            WindowDriver ui(presets().front().scenario, remember);
            ui.chooseView(1, View::Convergence);
            ui.click("Pin as baseline");
            ui.type("eta", "7");
            waitUntil([&] {
                return !copies().isEmpty() && contentsOf(copies().front().filePath()).contains("value = 7");
            });
            copy = contentsOf(copies().front().filePath());

            ui.window.close();
            answer(ui, QMessageBox::Discard);
        }
        QVERIFY(copies().isEmpty());

        writeFile(autosaves.filePath("crashed.toml"), viewOf(copy)); // What a killed window leaves.

        WindowDriver ui(presets().front().scenario, remember);
        ui.window.recoverUnsavedWork();
        waitUntil([&] { return ui.session().view.baseline() != nullptr; });
        QVERIFY(ui.window.isWindowModified());
        QCOMPARE(ui.label("Since the baseline"), "Strength of preference η: 3 → 7");
        QCOMPARE(ui.parameter("eta"), 7.0);
        QCOMPARE(ui.plot(1).view(), View::Convergence);
    }
};

MFG_TEST(FilesTest)

} // namespace mfg::test

#include "files_test.moc"

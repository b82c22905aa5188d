#include "core/files/scenario_file.h"
#include "tests/driver/window_driver.h"
#include "tests/support/fixtures.h"
#include "tests/support/registry.h"

#include <QAbstractButton>
#include <QDir>
#include <QLabel>
#include <QMessageBox>
#include <QStandardPaths>

namespace mfg::test {

class KeepingWorkTest : public QObject {
    Q_OBJECT

    static constexpr auto remember = ui::MainWindow::Memory::Remember;

    static QDir autosaves() {
        return {QStandardPaths::writableLocation(QStandardPaths::AppLocalDataLocation) + "/autosave"};
    }
    static QFileInfoList copies() { return autosaves().entryInfoList({"*.toml"}, QDir::Files); }
    static double etaIn(const QString& path) {
        return readScenario(path.toStdString()).findParameter("eta")->value.value();
    }
    static void writeMarket(const QString& path, const std::string& setting) {
        writeFile(path, formatScenario(scenarioWith("seasonal", {setting})));
    }
    static void waitForStrip(WindowDriver& ui, const char* title) {
        waitUntil([&] { return ui.find(title, QLabel::staticMetaObject); });
        ui.settle();
    }

    /// Leaves what a window does that is killed while it has the file open with eta = 7.
    static void crashWhileEditing(const QString& path) {
        QByteArray copy;
        {
            WindowDriver ui(presets().front().scenario, remember);
            ui.drop(path);
            ui.type("eta", "7");
            waitUntil([&] {
                return !copies().isEmpty() &&
                       (copy = contentsOf(copies().front().filePath())).contains("value = 7");
            });
        }
        writeFile(autosaves().filePath("crashed.toml"), viewOf(copy));
    }

private slots:
    void cleanup() { autosaves().removeRecursively(); }

    void aRehearsedLessonIsSavedAtItsStart() {
        const QTemporaryDir folder;
        const QString path = folder.filePath("mine.mfg.toml");
        Scenario lesson = scenarioWith("impact", {"title=Mine"});
        writeFile(path, formatScenario(lesson));
        WindowDriver ui;
        ui.drop(path);
        ui.press(Qt::Key_PageDown);
        QVERIFY(ui.parameter("c") == 2 && !ui.window.isWindowModified());
        ui.press(Qt::Key_PageDown);
        ui.type("c", "2.5");
        ui.session().document.edit("Mend a word",
                                   [](Scenario& scenario) { scenario.lesson.explanation = "Because."; });
        ui.press(Qt::Key_S, Qt::ControlModifier);
        lesson.lesson.explanation = "Because.";
        QCOMPARE(readScenario(path.toStdString()), lesson);
        QVERIFY(ui.parameter("c") == 2.5 && !ui.window.isWindowModified());
    }

    void recoveryIsOfferedWhenTheFileIsOpened() {
        const QTemporaryDir folder;
        const QString path = folder.filePath("mine.mfg.toml");
        writeMarket(path, "eta=1");
        crashWhileEditing(path);
        WindowDriver ui(presets().front().scenario, remember);
        ui.drop(path);
        waitForStrip(ui, "Unsaved work");
        QCOMPARE(ui.parameter("eta"), 1.0);
        ui.click("Recover");
        ui.press(Qt::Key_S, Qt::ControlModifier);
        QCOMPARE(etaIn(path), 7.0);
    }

    void baselinesAreUnsavedWorkOnlyUntilTheyAreSaved() {
        const QTemporaryDir folder;
        writeMarket(folder.filePath("mine.mfg.toml"), "eta=1");
        WindowDriver ui(presets().front().scenario, remember);
        ui.drop(folder.filePath("mine.mfg.toml"));
        ui.click("Pin as baseline");
        QTRY_COMPARE(copies().size(), 1);
        ui.press(Qt::Key_S, Qt::ControlModifier);
        QTRY_COMPARE(copies().size(), 0);
    }

    void anOlderCopyNeverOverwritesNewerWork() {
        const QTemporaryDir folder;
        const QString path = folder.filePath("mine.mfg.toml");
        writeMarket(path, "eta=1");
        crashWhileEditing(path);
        writeMarket(path, "eta=9");
        WindowDriver ui(presets().front().scenario, remember);
        ui.window.recoverUnsavedWork();
        waitForStrip(ui, "Unsaved work");
        VERIFY_CONTAINS(ui.label("Unsaved work"), "has been saved since");
        ui.click("Recover");
        QVERIFY(ui.parameter("eta") == 7 && ui.session().document.path().isEmpty());
        QCOMPARE(etaIn(path), 9.0);
    }

    void aCopyOfTheSecondReleaseComesBackWithItsBaseline() {
        QDir().mkpath(autosaves().path());
        writeFile(autosaves().filePath("old.toml"),
                  "# Unsaved work on: \n" + formatScenario(scenarioWith("seasonal", {"eta=7"})));
        writeMarket(autosaves().filePath("old.toml.baseline"), "eta=2");
        WindowDriver ui(presets().front().scenario, remember);
        ui.window.recoverUnsavedWork();
        waitUntil([&] { return ui.session().view.baseline() != nullptr; });
        VERIFY_CONTAINS(ui.label("Since the baseline"), "2 → 7");
    }

    void aFileThatChangesIsReloadedOrAskedAbout() {
        const QTemporaryDir folder;
        const QString path = folder.filePath("mine.mfg.toml");
        writeMarket(path, "eta=1");
        WindowDriver ui;
        ui.drop(path);
        writeMarket(path, "eta=2");
        waitUntil([&] { return ui.parameter("eta") == 2; });
        QVERIFY(!ui.window.isWindowModified());
        writeFile(path, "[supply");
        waitUntil([&] { return ui.label("message").contains("cannot be read"); });

        ui.type("eta", "3");
        writeMarket(path, "eta=4");
        waitForStrip(ui, "Changed on disk");
        ui.press(Qt::Key_S, Qt::ControlModifier);
        const auto* question = qobject_cast<QMessageBox*>(QApplication::activeModalWidget());
        QVERIFY(question);
        QTest::mouseClick(question->button(QMessageBox::Cancel), Qt::LeftButton);
        ui.activate();
        QCOMPARE(etaIn(path), 4.0);
        ui.click("Reload");
        waitUntil([&] { return ui.parameter("eta") == 4; });
        ui.press(Qt::Key_Z, Qt::ControlModifier);
        ui.press(Qt::Key_S, Qt::ControlModifier);
        QCOMPARE(etaIn(path), 3.0);
    }
};

MFG_TEST(KeepingWorkTest)

} // namespace mfg::test

#include "keeping_work_test.moc"

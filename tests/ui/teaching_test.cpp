#include "tests/driver/window_driver.h"
#include "tests/support/fixtures.h"
#include "tests/support/registry.h"
#include "ui/dialogs/lesson_gallery.h"
#include "ui/dialogs/manual_page.h"
#include "ui/panels/side_panel.h"

#include <QAbstractButton>
#include <QDir>
#include <QLabel>
#include <QLineEdit>
#include <QListWidget>
#include <QMessageBox>
#include <QPlainTextEdit>
#include <QRegularExpression>
#include <QScrollBar>
#include <QSlider>
#include <QTextBlock>

namespace mfg::test {

class TeachingTest : public QObject {
    Q_OBJECT

    static QTextBrowser& pageOf(WindowDriver& ui, const QString& name) {
        return *qobject_cast<QTextBrowser*>(ui.find(name, QTextBrowser::staticMetaObject));
    }

    static bool hasMagenta(const QImage& image) {
        for (int y = 0; y < image.height(); ++y)
            for (int x = 0; x < image.width(); ++x)
                if (image.pixelColor(x, y) == Qt::magenta)
                    return true;
        return false;
    }

private slots:
    void theGalleryOpensALessonWithItsViewsAndSliders() {
        WindowDriver ui;
        ui.chooseView(3, View::Rate);
        ui.click("Lessons");
        auto* gallery = ui.window.findChild<ui::LessonGallery*>();

        waitUntil([&] {
            return ui.button("What clears a market", gallery)
                       .icon()
                       .pixmap(50)
                       .toImage()
                       .pixelColor(10, 5)
                       .alpha() > 0;
        });
        ui.click("Private noise", gallery);
        ui.activate();
        const Scenario& lesson = findPreset("noise")->scenario;
        QCOMPARE(ui.scenario(), lesson);
        QVERIFY(std::ranges::equal(ui.window.panes().views(), lesson.lesson.views));
        QVERIFY(ui.find("sigma", QSlider::staticMetaObject) &&
                !ui.find("Supply", QLineEdit::staticMetaObject));

        ui.chooseFromMenu("Choose a market", "Seasonal supply");
        QCOMPARE(ui.plot(3).view(), View::Rate);
        QVERIFY(ui.find("Supply", QLineEdit::staticMetaObject) &&
                !ui.find("Lesson", QTextBrowser::staticMetaObject));
    }

    void onePlayedLessonLeadsToTheNextWithoutAQuestion() {
        WindowDriver ui(scenarioWith("impact"));
        const auto openLesson = [&](const QString& title) {
            ui.press(Qt::Key_L, Qt::ControlModifier);
            ui.click(title, QApplication::activeModalWidget());
            QApplication::sendPostedEvents(nullptr, QEvent::DeferredDelete);
        };
        ui.click("Pin as baseline");
        ui.click("Step inside");
        ui.type("c", "2");
        openLesson("A shortage foreseen");
        QCOMPARE(ui.scenario(), findPreset("shortage")->scenario);
        QVERIFY(!ui.session().view.baseline() && ui.frame().isAnswer());

        ui.activate();
        ui.type("Holding cost", "x^4");
        openLesson("Market impact");
        QVERIFY(ui.window.findChild<QMessageBox*>());
        QCOMPARE(ui.scenario().group(0).potential, "x^4");
    }

    void aLessonTakesNoScaleFromTheMarketBefore() {
        WindowDriver ui(scenarioWith("n-agents"));
        ui.settleAnalyses();
        const Interval fresh = ui.plot(1).chart().y.range;
        for (const Scenario& scenario :
             {scenarioWith("n-agents", {"supply.scale=2"}), scenarioWith("n-agents")}) {
            ui.session().document.open(scenario, {});
            ui.settleAnalyses();
        }
        QCOMPARE(ui.plot(1).chart().y.range, fresh);
    }

    void theIterationsOfASlowSolveLeaveNoMarkOnTheScales() {
        WindowDriver ui;
        const auto scales = [&] {
            std::vector<Interval> ranges;
            for (const ui::Pane* pane : ui.window.panes().panes()) {
                const ui::Chart& chart = pane->plot().chart();
                ranges.push_back(chart.heatmap ? chart.heatmap->scale.range : chart.y.range);
            }
            return ranges;
        };
        int iterationsSeen = 0;
        QObject watcher;
        connect(&ui.session().runner, &ui::SolveRunner::frameChanged, &watcher, [&] {
            iterationsSeen += ui.frame().report ? 0 : 1;
            scales();
        });
        ui.session().document.open(
            scenarioWith("split", {"solver.space_steps=3000", "solver.time_steps=800"}), {});
        ui.settleAnalyses();
        QVERIFY(iterationsSeen > 0);
        const std::vector<Interval> afterWatching = scales();
        ui.press(Qt::Key_0, Qt::ControlModifier);
        QCOMPARE(afterWatching, scales());
    }

    void everyLessonFitsAProjectorWithItsSliders() {
        WindowDriver ui;
        ui.window.setOptions({.presenting = true});
        ui.window.showNormal();
        ui.window.resize(1280, 720);
        const QScrollBar* scroller = ui.window.findChild<ui::SidePanel*>()->verticalScrollBar();
        for (const Preset& preset : presets()) {
            if (!preset.isLesson())
                continue;
            ui.session().document.open(preset.scenario, {});
            ui.settle();
            ui.click("Pin");
            for (const char* part : {"Question", "Predict", "Try", "Explain"}) {
                ui.click(part);
                QTest::qWait(20); // The text finds its height, and then the layouts follow.
                QVERIFY2(scroller->maximum() == 0,
                         qPrintable(QString::fromStdString(preset.name) + ": " + part));
            }
        }
        QCOMPARE(ui.window.size(), QSize(1280, 720));
    }

    void theExplanationStaysHiddenUntilAskedFor() {
        WindowDriver ui(scenarioWith("impact"));
        ui.window.setOptions({.presenting = true});
        VERIFY_CONTAINS(pageOf(ui, "Lesson").toPlainText(), "Trading fast costs more");
        ui.click("Pin");
        QVERIFY(ui.session().view.baseline());
        ui.click("Try");
        QVERIFY(!pageOf(ui, "Lesson").toPlainText().contains("doubles."));
        ui.click("Explain");
        VERIFY_CONTAINS(pageOf(ui, "Lesson").toPlainText(), "Its swing doubles.");
        ui.session().document.open(marketWith({"lesson.explanation=Secret"}), {});
        ui.settle();
        QCOMPARE(pageOf(ui, "Lesson").toPlainText(), "");
    }

    void lessonTextAndNotesLoadNothing() {
        const QTemporaryDir folder;
        QImage picture(40, 40, QImage::Format_RGB32);
        picture.fill(Qt::magenta);
        const QString path = folder.filePath("picture.png");
        QVERIFY(picture.save(path));
        writeFile(folder.filePath("other.md"), "Another file");
        const QString text = QString("[link](file://%1) ![a](%2) ![b](file://%2) <img src='%2'> <b>plain</b>")
                                 .arg(folder.filePath("other.md"), path);
        QTextBrowser trusting;
        trusting.setMarkdown(text);
        trusting.show();
        QVERIFY(hasMagenta(trusting.grab().toImage()));
        trusting.close();

        WindowDriver ui(marketWith({"lesson.question=" + text.toStdString(), "notes=" + text.toStdString()}));
        for (const char* name : {"Lesson", "Notes"}) {
            QTextBrowser& page = pageOf(ui, name);
            QVERIFY(!hasMagenta(page.grab().toImage()));
            const QPoint link = page.cursorRect(QTextCursor(page.document())).center() + QPoint(8, 0);
            VERIFY_CONTAINS(page.anchorAt(link), "other.md");
            QTest::mouseClick(page.viewport(), Qt::LeftButton, {}, link);
            VERIFY_CONTAINS(page.toPlainText(), "<b>plain</b>");
        }
    }

    void formulasInALessonKeepTheirStars() {
        WindowDriver ui(marketWith({"lesson.question=Is c*a^2/2 *really* **like** k*sin(4*pi*t) or `k*x`?",
                                    "notes=Both x**2 + (1 - x)**4 are **bold**."}));
        QCOMPARE(pageOf(ui, "Lesson").toPlainText(), "Is c*a^2/2 really like k*sin(4*pi*t) or k*x?");
        QCOMPARE(pageOf(ui, "Notes").toPlainText(), "Both x**2 + (1 - x)**4 are bold.");
    }

    void aLessonIsWrittenInTheWindow() {
        WindowDriver ui;
        ui.chooseView(1, View::Split);
        ui.chooseFromMenuBar("Edit", "Title, units and lesson…");
        QWidget* dialog = QApplication::activeModalWidget();
        QTest::keyClicks(ui.find("Question", QPlainTextEdit::staticMetaObject, dialog), "Why?");
        QTest::keyClick(&ui.editor("Title"), Qt::Key_Return);
        ui.settle();
        QCOMPARE(ui.scenario().lesson.views.at(1), View::Split);
        QCOMPARE(pageOf(ui, "Lesson").toPlainText(), "Why?");
    }

    void theManualHoldsEveryPageAndFindsWords() {
        WindowDriver ui;
        ui.press(Qt::Key_F1);
        auto& contents = *qobject_cast<QListWidget*>(ui.find("Contents", QListWidget::staticMetaObject));
        QCOMPARE(contents.count(), 4 /* parts */ + QDir(MFG_SOURCE_DIR "/docs").entryList({"*.md"}).size());
        QTextBrowser& page = pageOf(ui, "Page");
        QVERIFY(page.toPlainText().startsWith(ui::ManualPage::titleOf("tutorial.md")));
        QTest::keyClicks(&ui.editor("Search"), "bundle method");
        QVERIFY(page.toPlainText().startsWith("Clearing hard markets"));
        QCOMPARE(page.textCursor().selectedText(), "bundle method");
        emit page.anchorClicked(QUrl("command-line.md#exit-status"));
        QCOMPARE(contents.currentItem()->text(), "Command line");
    }

    void everyLinkAndPictureInTheManualLeadsSomewhere() {
        ui::ManualPage page;
        for (const QString& name : QDir(MFG_SOURCE_DIR "/docs").entryList({"*.md"})) {
            const QString source = ui::ManualPage::sourceOf(name);
            QCOMPARE(source.toUtf8(), contentsOf(MFG_SOURCE_DIR "/docs/" + name));
            for (const QRegularExpressionMatch& match :
                 QRegularExpression(R"(\]\(([^)]+)\))").globalMatch(source)) {
                const QUrl link(match.captured(1));
                const QString target = link.path().isEmpty() ? name : link.path();
                const QByteArray where = (name + ": " + match.captured(1)).toUtf8();
                QVERIFY2(QFileInfo((target.endsWith(".toml") ? MFG_SOURCE_DIR "/docs/" : ":/docs/") + target)
                             .isFile(),
                         where);
                if (link.hasFragment()) {
                    page.open(target);
                    QVERIFY2(page.scrollToHeading(link.fragment()), where);
                }
            }
        }
    }

    void aboutCreditsThePaper() {
        WindowDriver ui;
        ui.chooseFromMenuBar("Help", "About");
        VERIFY_CONTAINS(ui.window.findChild<QMessageBox*>()->text(), "Ashrafyan and Diogo Gomes");
    }
};

MFG_TEST(TeachingTest)

} // namespace mfg::test

#include "teaching_test.moc"

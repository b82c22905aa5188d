#include "core/files/scenario_file.h"
#include "tests/driver/window_driver.h"
#include "tests/support/fixtures.h"
#include "tests/support/registry.h"
#include "ui/dialogs/manual_page.h"
#include "ui/panels/markdown_view.h"

#include <QAbstractButton>
#include <QDir>
#include <QLabel>
#include <QLineEdit>
#include <QSettings>

namespace mfg::test {

class CourseTest : public QObject {
    Q_OBJECT

    static QTextBrowser& page(WindowDriver& ui, const char* name) {
        return *qobject_cast<QTextBrowser*>(ui.find(name, QTextBrowser::staticMetaObject));
    }
    static void forward(WindowDriver& ui, int presses) {
        for (int n = 0; n < presses; ++n)
            ui.press(Qt::Key_PageDown);
    }

private slots:
    void explainReturnsToItsPictureAndQuotesIt() {
        WindowDriver ui(scenarioWith("merit-order"));
        forward(ui, 3);
        QCOMPARE(ui.plot(1).chart().badge.text, "t = 18.96"); // The row nearest to 19.
        QVERIFY(ui.find("Next", QAbstractButton::staticMetaObject)
                    ->property("text")
                    .toString()
                    .simplified()
                    .contains(QRegularExpression("sun.*gas.*t = 12")));
        forward(ui, 2);
        QVERIFY(ui.parameter("sun") == 0.7 && ui.parameter("gas") == 90);
        QCOMPARE(ui.label("Since the baseline"), "Midday sun: 0 → 0.7");
        VERIFY_CONTAINS(page(ui, "Lesson").toPlainText(), "falls from 40 to 10 €/MWh");
        ui.type("sun", "1");
        VERIFY_CONTAINS(page(ui, "Lesson").toPlainText(), "falls from 40 to 0 €/MWh");
        ui.press(Qt::Key_PageUp);
        QCOMPARE(ui.scenario().lesson.time, "12");
    }

    void aSliderMovedDuringTheQuestionDoesNotSpoilTheComparison() {
        WindowDriver ui(scenarioWith("cross"));
        ui.type("harvest", "1");
        forward(ui, 5);
        QCOMPARE(ui.label("Since the baseline"), "Size of the harvest: 0.4 → 1.4");
        VERIFY_CONTAINS(page(ui, "Lesson").toPlainText(), "falls by only 0.5");
    }

    void everyExplanationHasItsNumbersAndItsMathematics() {
        WindowDriver ui;
        for (const Preset& preset : presets()) {
            if (!preset.isLesson())
                continue;
            ui.session().document.open(preset.scenario, {});
            ui.settle();
            ui.click("Explain");
            const QString text = page(ui, "Lesson").toPlainText();
            QVERIFY2(!text.contains(QRegularExpression("[?${]")) && text.contains("Read on: "),
                     qPrintable(text));
        }
    }

    void aCoveredNumberIsAQuestionMarkAndAFaultIsShownAtOnce() {
        WindowDriver ui(scenarioWith(
            "shortage", {"lesson.question=It is {{ price(0) }} at {{ eta }}.", "lesson.steps=['depth=1']"}));
        QCOMPARE(page(ui, "Lesson").toPlainText(), "It is ? at 6.");
        waitUntil([&] { return ui.find("Faults in the lesson", QLabel::staticMetaObject); });
        VERIFY_CONTAINS(ui.label("Faults in the lesson"), "depth=1");
    }

    void mathematicsIsTypesetOrShownAsTyped() {
        WindowDriver ui(marketWith({R"(notes=From $5 to $10, $a_1*b_2*c$ and $\begin{x}*y*$.)"}));
        QCOMPARE(page(ui, "Notes").toPlainText(), QString(R"(From $5 to $10, %1 and $\begin{x}*y*$.)")
                                                      .arg(QChar(QChar::ObjectReplacementCharacter)));
        const ui::MathBox fraction = ui::typeset(R"(\frac{a}{b})", ui::MathStyle::Display).value();
        QVERIFY(fraction.glyphs[0].place.y() < fraction.strokes[0][0].y() &&
                fraction.strokes[0][0].y() < fraction.glyphs[1].place.y());
        for (const QString& broken : {QString("x^"), QString("{x"), QString("x}"), QString("\\left(x"),
                                      QString("\\"), QString(500, '{')})
            QVERIFY2(!ui::typeset(broken, ui::MathStyle::Text), qPrintable(broken));
        ui::ManualPage manual;
        for (const QString& name : QDir(":/docs").entryList({"*.md"})) {
            manual.open(name);
            QCOMPARE(name + manual.prose().untypesetMath().join(' '), name);
        }
    }

    void aLessonLeadsToItsChapterAndTheChapterToItsMarket() {
        WindowDriver ui(scenarioWith("shortage"));
        ui.click("Explain");
        QTextBrowser& lesson = page(ui, "Lesson");
        QTextCursor link(lesson.document());
        link.setPosition(lesson.document()->characterCount() - 4);
        QTest::qWait(50);
        QTest::mouseClick(lesson.viewport(), Qt::LeftButton, {}, lesson.cursorRect(link).center());
        QVERIFY(page(ui, "Page").toPlainText().startsWith("2. One agent plans backward"));
        emit page(ui, "Page").anchorClicked(QUrl("../resources/lessons/21-backward.toml"));
        QCOMPARE(ui.scenario(), scenarioWith("backward"));
    }

    void aStudentLearnsWhetherANumberIsRight() {
        WindowDriver ui(scenarioWith("tax"));
        ui.click("Exercises");
        waitUntil([&] { return ui.find("Answer to exercise 1", QLineEdit::staticMetaObject); });
        ui.type("steep", "1"); // Trying things out does not change the question.
        ui.type("Answer to exercise 1", "2,6");
        QCOMPARE(ui.label("Verdict on exercise 1"), "✓ Right");
        ui.type("Answer to exercise 2", "0.1");
        QCOMPARE(ui.label("Verdict on exercise 2"), "✗ Not yet");

        const QTemporaryDir folder;
        ui.chooseFromMenuBar("File", "Export a worksheet…");
        ui.answerFileDialog(folder.path());
        VERIFY_CONTAINS(contentsOf(folder.filePath("questions.gift")), "{#2.60000:0.05200}");
    }

    void theGalleryFitsAndListsTheUsersOwnLessons() {
        const QTemporaryDir folder;
        writeFile(folder.filePath("mine.toml"), formatScenario(scenarioWith("impact", {"title=Mine"})));
        writeFile(folder.filePath("broken.toml"), "[");
        WindowDriver ui;
        ui.click("Lessons");
        QWidget* gallery = QApplication::activeModalWidget();
        QVERIFY(gallery->width() < ui.window.width() && gallery->height() < ui.window.height());
        QVERIFY(!ui.find("A flat tariff", QAbstractButton::staticMetaObject, gallery));
        ui.click("My folder…", gallery);
        ui.answerFileDialog(folder.path());
        waitUntil([&] { return ui.find("broken.toml", QAbstractButton::staticMetaObject, gallery); });
        ui.click("Mine", gallery);
        QCOMPARE(ui.scenario().title, "Mine");
        QSettings().remove("lessons");
    }
};

MFG_TEST(CourseTest)

} // namespace mfg::test

#include "course_test.moc"

#include "tests/driver/window_driver.h"
#include "tests/support/fixtures.h"
#include "tests/support/registry.h"
#include "ui/panels/equation_strip.h"
#include "ui/panels/thumbnail.h"

#include <QComboBox>
#include <QLabel>
#include <QLineEdit>
#include <QSignalSpy>
#include <QSlider>

namespace mfg::test {

class EditingTest : public QObject {
    Q_OBJECT

    static Series priceOf(const Scenario& scenario) {
        return solveScenario(scenario).solution.log.last().price;
    }

    static void dragSlider(WindowDriver& ui, const QString& name, double from, double to) {
        QSlider& slider = ui.slider(name);
        WindowDriver::drag(slider,
                           {WindowDriver::along(slider, from), WindowDriver::along(slider, (from + to) / 2),
                            WindowDriver::along(slider, to)});
        ui.settle();
    }

private slots:
    void aDragChangesThePlottedPriceRightlyAndIsOneUndoStep() {
        WindowDriver ui;
        const Series before = ui.plotted(0, "Price");
        dragSlider(ui, "worth", 0.6, 1);
        QCOMPARE(ui.parameter("worth"), 4.0);
        VERIFY_BELOW(largestDifference(ui.plotted(0, "Price"), before + 3),
                     1e-6); // −P·x in g raises the price by P.
        QCOMPARE(largestDifference(ui.plotted(0, "Price"), priceOf(ui.scenario())), 0.0);
        VERIFY_CONTAINS(ui.label("status"), "Market clears");
        ui.press(Qt::Key_Z, Qt::ControlModifier);
        QCOMPARE(largestDifference(ui.plotted(0, "Price"), before), 0.0);
        QVERIFY(!ui.window.isWindowModified());
        ui.press(Qt::Key_Y, Qt::ControlModifier);
        QCOMPARE(ui.parameter("worth"), 4.0);
    }

    void afterABurstOfEditsThePictureIsThatOfTheLast() {
        WindowDriver ui;
        for (int n = 0; n < 200; ++n) {
            QTest::keyClick(&ui.slider(n % 2 == 0 ? "eta" : "c"), n < 120 ? Qt::Key_Right : Qt::Key_Left);
            if (n % 7 == 0)
                QApplication::processEvents();
        }
        ui.settle();
        QCOMPARE(ui.parameter("eta"), 7.0);
        QCOMPARE(largestDifference(ui.plotted(0, "Price"), priceOf(ui.scenario())), 0.0);
    }

    void aBrokenFormulaIsExplainedAndThePictureStays() {
        WindowDriver ui;
        const Series before = ui.plotted(0, "Price");
        ui.type("agents.potential", "eta*(x - tau");
        const auto labels = ui.editor("agents.potential").parentWidget()->findChildren<QLabel*>();
        QVERIFY(std::ranges::any_of(labels, [](const QLabel* label) {
            return label->isVisible() && label->text().contains("closing bracket");
        }));
        QCOMPARE(largestDifference(ui.plotted(0, "Price"), before), 0.0);
        QCOMPARE(ui.plot(2).chart().badge.text, "Out of date");
        QVERIFY(!QApplication::activeModalWidget());

        QTest::keyClicks(&ui.editor("agents.potential"), ")^4"); // Applied after a pause, without Enter.
        waitUntil([&] { return ui.session().isSettled(); });
        QCOMPARE(ui.plot(2).chart().badge.text, "");
        QCOMPARE(ui.plotted(0, "Exact").size(), 0);
    }

    void aNewNameOffersToBecomeASlider() {
        WindowDriver ui;
        ui.type("supply.formula", "drift*t");
        ui.click("Make a slider");
        dragSlider(ui, "drift", 0.3, 0);
        QCOMPARE(ui.plotted(1, "Supply").abs().maxCoeff(), 0.0);
        ui.click("Range of size");
        ui.click("Remove size");
        QVERIFY(!ui.scenario().findParameter("size"));
    }

    void aNumberBoxWaitsForTheWholeNumber() {
        WindowDriver ui;
        const QSignalSpy edits(&ui.session().document, &ui::Document::changed);
        ui.type("c", "0,05", false);
        QTest::qWait(600);
        QCOMPARE(edits.count(), 0);
        ui.press(Qt::Key_Return);
        QCOMPARE(edits.count(), 1);
        QCOMPARE(ui.parameter("c"), 0.05);
        ui.type("c", "lots");
        VERIFY_CONTAINS(ui.label("message"), "c = lots: It must be a number");
        ui.press(Qt::Key_Escape);
        QCOMPARE(ui.editor("c").text(), "0.05");
        ui.click("Market");
        ui.type("Horizon", "1,5");
        QCOMPARE(ui.plot(0).chart().x.range.max, 1.5);
    }

    void theWheelChangesNoValue() {
        WindowDriver ui;
        ui.click("Solver");
        ui.click("Market");
        for (QWidget* control : ui.window.findChildren<QWidget*>()) {
            if (control->inherits("QSlider") || control->inherits("QComboBox") ||
                control->inherits("QLineEdit")) {
                control->setFocus();
                WindowDriver::turnWheel(*control, {5, 5}, -2);
            }
        }
        QVERIFY(!ui.session().document.isModified());
    }

    void aShapeWritesTheFormulaAndItsSliders() {
        WindowDriver ui;
        const Series thumbnail = ui.window.findChildren<ui::Thumbnail*>().at(2)->samples();
        ui.chooseFromMenu("Shapes for Holding cost V(x, t)", "Two wells");
        QCOMPARE(ui.editor("agents.potential").text(), "depth*(x - low)^2*(x - high)^2");
        QVERIFY(!ui.scenario().findParameter("eta"));
        dragSlider(ui, "depth", 0.5, 1);
        QCOMPARE(ui.parameter("depth"), 40.0);
        QVERIFY(ui.session().isSettled());
        QVERIFY(largestDifference(ui.window.findChildren<ui::Thumbnail*>().at(2)->samples(), thumbnail) > 1);
    }

    void aSliderCanBeAnimatedOverAnEditedRange() {
        WindowDriver ui;
        ui.click("Range of eta");
        ui.type("Highest eta", "-1");
        QCOMPARE(ui.scenario().findParameter("eta")->range(), (Interval{-21, -1}));
        ui.press(Qt::Key_Z, Qt::ControlModifier);
        ui.type("Highest eta", "3.5");
        QCOMPARE(ui.scenario().findParameter("eta")->range().max, 3.5);
        QTest::mouseClick(&ui.button("Animate eta"), Qt::LeftButton);
        waitUntil([&] { return ui.frame().scenario.findParameter("eta")->value.value() > 3.2; });
        ui.press(Qt::Key_Z, Qt::ControlModifier);
        QVERIFY(!ui.button("Animate eta").isChecked());
        QCOMPARE(ui.parameter("eta"), 3.0);
    }

    void theSupplyCanBeDrawn() {
        WindowDriver ui;
        const Series before = ui.plotted(1, "Supply");
        ui.click("Draw the supply");
        WindowDriver::drag(ui.plot(1),
                           {ui.pixelOf(1, 0.2, -0.5), ui.pixelOf(1, 0.4, -0.5), ui.pixelOf(1, 0.6, -0.5)});
        ui.settle();
        VERIFY_BELOW((ui.plotted(1, "Supply").segment(21, 39) + 0.5).abs().maxCoeff(), 0.02);
        QCOMPARE(largestDifference(ui.plotted(1, "Supply").tail(35), before.tail(35)), 0.0);
        QCOMPARE(largestDifference(ui.plotted(0, "Price"), priceOf(ui.scenario())), 0.0);
        ui.press(Qt::Key_Z, Qt::ControlModifier);
        QCOMPARE(ui.scenario(), presets().front().scenario);
    }

    void aShockCanBeDraggedOnByMouseOrKeys() {
        WindowDriver ui;
        const Series before = ui.plotted(0, "Price");
        ui.click("Drag a shock onto the supply");
        WindowDriver::drag(ui.plot(1), {ui.pixelOf(1, 0.3, 0), ui.pixelOf(1, 0.5, -0.8)});
        ui.settle();
        QCOMPARE(ui.parameter("when"), 0.5);
        VERIFY_BELOW(std::abs(ui.plotted(1, "Supply")[50] + 0.8), 0.02);
        QVERIFY(ui.plotted(0, "Price")[50] > before[50] + 0.7);

        ui.plot(1).setFocus();
        for (const Qt::Key key : {Qt::Key_Return, Qt::Key_Right, Qt::Key_Up, Qt::Key_Return})
            ui.press(key);
        QCOMPARE(ui.parameter("when"), 0.52);
        QVERIFY(!ui.scenario().findParameter("shock2"));
        QVERIFY(ui.session().isSettled());

        // Drawing takes the shock into the samples, so no mirror image of it is left behind.
        ui.click("Draw the supply");
        WindowDriver::drag(ui.plot(1), {ui.pixelOf(1, 0.3, 0), ui.pixelOf(1, 0.7, 0)});
        VERIFY_BELOW(std::abs(ui.scenario().supply.values.get().at(52)), 0.02);
    }

    void theEquationsHighlightTheFieldInHand() {
        WindowDriver ui;
        const auto* equations = ui.window.findChild<ui::EquationStrip*>();
        QCOMPARE(equations->highlightedTerms(), QStringList());
        QTest::mouseClick(&ui.editor("agents.potential"), Qt::LeftButton);
        QCOMPARE(equations->highlightedTerms(), QStringList{"V(x, t)"});
        QTest::mouseClick(&ui.editor("size"), Qt::LeftButton);
        QCOMPARE(equations->highlightedTerms(), QStringList{"Q(t)"});
    }

    void aStalledPaperUpdateOffersTheAcceleratedOne() {
        WindowDriver ui(scenarioWith(dataPath("reference/stiff.toml"),
                                     {"solver.update=paper", "solver.max_iterations=30"}));
        VERIFY_CONTAINS(ui.label("status"), "Not converged");
        QCOMPARE(ui.plot(0).chart().badge.text, "Not converged");
        ui.click("Use the accelerated update");
        VERIFY_CONTAINS(ui.label("status"), "Market clears");
        VERIFY_CONTAINS(ui.find("status", QLabel::staticMetaObject)->toolTip(), "Exploitability");
    }

    void aDragOnALargeGridIsMarkedAsAPreview() {
        WindowDriver ui(scenarioWith("seasonal", {"solver.space_steps=1200", "solver.time_steps=300"}));
        QSlider& slider = ui.slider("tau");
        const Interval scale = ui.plot(0).chart().y.range;
        QTest::mousePress(&slider, Qt::LeftButton, {}, WindowDriver::along(slider, 0.65));
        WindowDriver::moveMouse(slider, WindowDriver::along(slider, 0.63), Qt::LeftButton);
        ui.settle();
        QCOMPARE(ui.plot(0).chart().badge.text, "Preview");
        QCOMPARE(ui.plot(0).chart().y.range, scale);
        QTest::mouseRelease(&slider, Qt::LeftButton, {}, WindowDriver::along(slider, 0.63));
        ui.settle();
        QCOMPARE(ui.plotted(0, "Price").size(), 300);
    }
};

MFG_TEST(EditingTest)

} // namespace mfg::test

#include "editing_test.moc"

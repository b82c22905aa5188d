#include "tests/driver/window_driver.h"
#include "tests/support/fixtures.h"
#include "tests/support/registry.h"
#include "ui/panels/equation_strip.h"
#include "ui/panels/side_panel.h"
#include "ui/plots/animation.h"

#include <QHelpEvent>
#include <QLabel>
#include <QToolTip>
#include <QXmlStreamReader>

namespace mfg::test {

class WordsTest : public QObject {
    Q_OBJECT

    static QString hoverOver(QWidget& widget, QPoint point) {
        QToolTip::showText({}, "nothing");
        QHelpEvent event(QEvent::ToolTip, point, widget.mapToGlobal(point));
        QApplication::sendEvent(&widget, &event);
        return QToolTip::text();
    }

    static Scenario withUnits() {
        return scenarioWith("seasonal",
                            {"units.good=power", "units.quantity=MWh", "units.money=€", "units.time=hours"});
    }

private slots:
    void everyHeadingFieldAndViewExplainsItself() {
        WindowDriver ui(withUnits());
        for (const char* section : {"Initial density m₀(x)", "Market", "Solver"})
            ui.click(section);
        for (QWidget* widget : ui.window.findChild<ui::SidePanel*>()->findChildren<QWidget*>())
            if (widget->isVisible() && (widget->inherits("QLineEdit") || widget->inherits("QComboBox") ||
                                        widget->inherits("QSlider") || widget->property("heading").toBool()))
                QVERIFY2(hoverOver(*widget, {3, 3}).contains("<b>"), qPrintable(widget->accessibleName()));
        VERIFY_CONTAINS(hoverOver(ui.editor("agents.potential"), {3, 3}), "Unit: €/hour");
        VERIFY_CONTAINS(hoverOver(ui.plot(3), {3, 3}), "It is a cost");
        VERIFY_CONTAINS(hoverOver(ui.button("Choose the view", &ui.pane(2)), {3, 3}),
                        "Each line is the path of one agent");
    }

    void everySymbolExplainsItselfAndTheEquationsStayLegible() {
        WindowDriver ui(withUnits());
        auto& equations = *ui.window.findChild<ui::EquationStrip*>();
        for (const int width : {1280, 1024}) {
            ui.window.resize(width, 768);
            QTest::qWait(50);
            QSet<QString> tips;
            for (int y = 0; y < equations.height(); y += 6)
                for (int x = 0; x < equations.width(); x += 3)
                    tips << equations.explanationAt(QPointF(x, y));
            QVERIFY(ui.window.width() == width && !equations.isFolded());
            QCOMPARE(tips.size(), 16); // Fifteen terms, and the space between them.
            VERIFY_CONTAINS(tips.values().filter("form of pi").value(0), "Unit: €/MWh");
        }
        equations.resize(400, equations.height());
        QVERIFY(equations.isFolded());
    }

    void unitsAreNamedInTheWindowAndReachTheAxes() {
        WindowDriver ui;
        ui.chooseFromMenuBar("Edit", "Title, units and lesson…");
        QTest::keyClick(&ui.editor("Title"), Qt::Key_Tab, Qt::ControlModifier);
        ui.type("Good", "<b>grain", false);
        ui.type("Unit of the good", "t", false);
        ui.type("Unit of money", "$", false);
        ui.type("Unit of time", "years");
        QCOMPARE(ui.plot(0).chart().title, "Price of <b>grain");
        QCOMPARE(ui.plot(0).chart().y.label, "Price ($/t)");
        QCOMPARE(ui.plot(0).chart().x.label, "Time (years)");
        QCOMPARE(ui.plot(1).chart().y.label, "Flow (t/year)");
    }

    void aRefusalNamesTheFieldAsItIsLabelled() {
        WindowDriver ui;
        ui.type("agents.impact", "a");
        QVERIFY(ui.label("message").startsWith("Market impact = \"a\": The market impact must be"));
        ui.type("agents.impact", "a^2 + abs(a)");
        ui.chooseFromMenuBar("Lessons", "Random supply");
        VERIFY_CONTAINS(ui.label("message"), "but Market impact has a kink");
    }

    void aWarningWithOneRemedyOffersIt() {
        WindowDriver ui(marketWith({"supply.formula=1"}));
        ui.click("Widen the domain");
        QVERIFY(ui.frame().report->warnings.empty());
        ui.type("supply.formula", "sin(200*pi*t)/10");
        ui.click("Use 400 time steps");
        QCOMPARE(ui.frame().price().size(), 400);
    }

    void aFigureSaysWhatDiffersAndCanCarryTheTitle() {
        WindowDriver ui;
        ui.click("Pin as baseline");
        ui.type("worth", "2");
        ui.click("Export");
        ui.choose("As", "SVG");
        ui.choose("Title", "The market's title");
        const QTemporaryDir folder;
        QTest::mouseClick(&ui.button("Save…"), Qt::LeftButton);
        ui.answerFileDialog(folder.filePath("figure.svg"));
        const QString svg = contentsOf(folder.filePath("figure.svg"));
        VERIFY_CONTAINS(svg, "Seasonal supply</text>");
        VERIFY_CONTAINS(svg, "Since the baseline: Worth of leftovers: 1");
    }

    void usersTextStaysTextInAnSvg() {
        Scenario scenario = scenarioWith("seasonal", {"units.good=oil & gas"});
        scenario.title = "</title><script>1</script> \f<b>";
        for (const auto& [choice, wanted] :
             {std::pair{"None", "Overview"}, {"The market's title", "</title><script>1</script> <b>"}}) {
            WindowDriver ui(scenario);
            ui.click("Export");
            ui.choose("As", "SVG");
            ui.choose("Title", choice);
            const QTemporaryDir folder;
            QTest::mouseClick(&ui.button("Save…"), Qt::LeftButton);
            ui.answerFileDialog(folder.filePath("figure.svg"));
            QStringList titles;
            QStringList texts;
            QXmlStreamReader xml(contentsOf(folder.filePath("figure.svg")));
            while (!xml.atEnd())
                if (xml.readNext() == QXmlStreamReader::StartElement &&
                    (xml.name() == u"title" || xml.name() == u"text")) {
                    QStringList& found = xml.name() == u"title" ? titles : texts;
                    found << xml.readElementText();
                }
            QVERIFY2(!xml.hasError(), qPrintable(xml.errorString()));
            QCOMPARE(titles, QStringList{wanted});
            VERIFY_CONTAINS(texts.join(' '), "Price of oil & gas");
        }
    }
};

MFG_TEST(WordsTest)

} // namespace mfg::test

#include "words_test.moc"

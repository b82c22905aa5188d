#include "core/import/table_import.h"
#include "tests/driver/window_driver.h"
#include "tests/support/fixtures.h"
#include "tests/support/registry.h"
#include "ui/plots/chart_view.h"
#include "ui/plots/figure.h"

#include <QClipboard>
#include <QComboBox>
#include <QDir>
#include <QImageReader>
#include <QMenu>
#include <QPainter>
#include <QRegularExpression>
#include <QSvgRenderer>
#include <QTableWidget>

namespace mfg::test {

class TransfersTest : public QObject {
    Q_OBJECT

    static Scenario small() {
        return scenarioWith("seasonal", {"solver.space_steps=80", "solver.time_steps=20"});
    }

    static void saveAs(WindowDriver& ui, const QString& kind, const QString& path) {
        ui.choose("As", kind);
        ui.click("Save…");
        ui.answerFileDialog(path);
    }

    static QTableWidget& cellsOf(WindowDriver& ui) {
        return *qobject_cast<QTableWidget*>(
            ui.find("The table as understood", QTableWidget::staticMetaObject));
    }

    static void giveRole(WindowDriver& ui, int row, int column, const QString& role) {
        QTableWidget& cells = cellsOf(ui);
        QTest::mouseClick(cells.viewport(), Qt::LeftButton, {},
                          cells.visualItemRect(cells.item(row, column)).center());
        auto* menu = qobject_cast<QMenu*>(QApplication::activePopupWidget());
        QVERIFY(menu);
        const QList<QAction*> actions = menu->actions();
        const auto action = std::ranges::find(actions, role, &QAction::text);
        QVERIFY(action != actions.end());
        QTest::mouseClick(menu, Qt::LeftButton, {}, menu->actionGeometry(*action).center());
        ui.settle();
    }

private slots:
    void aClickOnACellChangesItsRole() {
        WindowDriver ui;
        QApplication::clipboard()->setText("a;b;c\nn;7;q\n1;2;0,5\n2;0;-0,25\n3;1;0,25\n");
        ui.press(Qt::Key_V, Qt::ControlModifier);
        const auto shownIn = [&](const char* name) {
            return qobject_cast<QComboBox*>(ui.find(name, QComboBox::staticMetaObject))->currentText();
        };
        QCOMPARE(shownIn("Separator"), "Auto: semicolons");
        QCOMPARE(shownIn("Heading"), "Auto: row 1");
        const QColor timeColour = cellsOf(ui).item(2, 0)->background().color();
        giveRole(ui, 1, 0, "This row is the heading");
        giveRole(ui, 2, 1, "This column alone is the time");
        giveRole(ui, 2, 2, "This column holds the values");
        QCOMPARE(shownIn("Time"), "7");
        QCOMPARE(shownIn("Decimals"), "Auto: comma");
        QCOMPARE(cellsOf(ui).item(2, 1)->background().color(), timeColour);
        QVERIFY(cellsOf(ui).item(2, 0)->background().color() != timeColour);
        ui.choose("For", "This market, rescaled");
        QTest::keyClick(&ui.button("Subtract the mean"), Qt::Key_Space);
        ui.type("Multiply by", "1");
        ui.click("Import");
        QCOMPARE(ui.scenario().supply.values.get(), (std::vector{-0.25, 0.25, 0.5}));
    }

    void aSheetIsChosenAndResultsBecomeAWorkbook() {
        const QTemporaryDir folder;
        WindowDriver ui(small());
        ui.click("Export");
        ui.choose("What", "All the results");
        saveAs(ui, "Excel workbook", folder.filePath("all"));
        const Table prices = Table::read(folder.filePath("all.xlsx"));
        QCOMPARE(prices.outline().sheets.size(), 6U);
        QCOMPARE(prices.under({"price"}).series().values.at(3), ui.frame().log.last().price[3]);
        ui.drop(folder.filePath("all.xlsx"));
        ui.choose("Sheet", "iterations");
        QCOMPARE(cellsOf(ui).item(0, 1)->text(), "clearing_residual");
    }

    void aDroppedTableBecomesAFeasibleSupply() {
        const QTemporaryDir folder;
        std::string table = "Hour;Zone;Load;Wind\n";
        for (int hour = 0; hour <= 48; ++hour)
            table += QString("%1;North;900;%2,5\n%1;South;800;7\n")
                         .arg(hour)
                         .arg(hour < 24 ? 5000 : 1000)
                         .toStdString();
        writeFile(folder.filePath("grid.csv"), table);
        WindowDriver ui(scenarioWith("batteries"));
        ui.drop(folder.filePath("grid.csv"));
        QVERIFY(!ui.button("Import").isEnabled());
        VERIFY_CONTAINS(ui.label("dialog message"), "Only rows where");
        ui.choose("Column", "Wind");
        ui.choose("Only rows where", "Zone");
        ui.choose("For", "This market, rescaled");
        ui.type("From time", "12");
        ui.type("To time", "36");
        ui.click("Import");
        QVERIFY(ui.session().isSettled());
        const Series supply = ui.plotted(1, "Supply");
        QVERIFY(24 * supply[10] > 0.1 && 24 * supply[90] < -0.1);
        VERIFY_BELOW(std::abs(24 * supply.mean()), 0.01);
        ui.activate();
        ui.type("scale", "2");
        QVERIFY(ui.session().isSettled());
    }

    void pastedCellsKeepTheirOwnUnitsIfAsked() {
        WindowDriver ui;
        QApplication::clipboard()->setText("0\t0.25\n1.5\t-0.25\n3\t0.25\n");
        ui.press(Qt::Key_V, Qt::ControlModifier);
        ui.choose("The series is", "A load to be met");
        ui.choose("For", "This market, rescaled");
        QTest::keyClick(&ui.button("Subtract the mean"), Qt::Key_Space);
        ui.type("Multiply by", "2");
        ui.click("Import");
        QCOMPARE(ui.scenario().horizon, "3");
        QCOMPARE(ui.scenario().supply.values.get(), (std::vector{-0.5, 0.5, -0.5}));
    }

    void aDownloadBecomesAMarketWhoseCostsAreFitted() {
        const QTemporaryDir folder;
        QString table = "Time,Load (MW),Price\n";
        for (int hour = 0; hour < 30; ++hour) {
            const double load = 900 - 300 * std::cos(hour / 4.0);
            table += QString("2024-03-0%1 %2:00,%3,%4\n")
                         .arg(1 + hour / 24)
                         .arg(hour % 24, 2, 10, QChar('0'))
                         .arg(load)
                         .arg(load / 10 + 5);
        }
        const QString path = folder.filePath("day.csv");
        writeFile(path, table.toStdString());
        WindowDriver ui;
        ui.drop(path);
        ui.choose("The series is", "A load to be met");
        ui.type("From time", "6");
        waitUntil([&] {
            return ui.find("Price of electricity", QWidget::staticMetaObject,
                           QApplication::activeModalWidget());
        });
        ui.click("Import");
        ui.activate();
        QCOMPARE(ui.plot(0).chart().x.label, "From 1 Mar 2024");
        QCOMPARE(ui.scenario().units.start, "2024-03-01 06:00");

        ui.chooseFromMenuBar("File", "Import observed prices…");
        ui.answerFileDialog(path);
        ui.choose("Column", "Price");
        ui.click("Import");
        ui.activate();
        const Scenario before = ui.scenario();
        VERIFY_BELOW(std::abs(ui.plotted(0, "Observed")[0] - 0.1 * before.series.at(0).values.get()[0] - 5),
                     1e-3); // Lined up by date.
        QVERIFY(!ui.label("Observed price").startsWith("R² 0.9"));

        ui.click("Fit…");
        QTest::mouseClick(&ui.button("Fit"), Qt::LeftButton);
        QTest::mouseClick(&ui.button("Cancel"), Qt::LeftButton);
        ui.settle();
        QCOMPARE(ui.scenario(), before);
        ui.click("Fit");
        QVERIFY2(ui.label("dialog message").contains(QRegularExpression("^R² (0.99|1.00)")),
                 qPrintable(ui.label("dialog message")));
        ui.click("Undo and close");
        QCOMPARE(ui.scenario(), before);
    }

    void aZoomedSvgIsClippedLightAndKeepsItsText() {
        const QTemporaryDir folder;
        WindowDriver ui(small());
        ui.press(Qt::Key_D, Qt::ControlModifier);
        WindowDriver::turnWheel(ui.plot(2), ui.pixelOf(2, 0.5, 0), 5);
        ui.click("Export");
        saveAs(ui, "SVG", folder.filePath("all"));
        const QByteArray svg = contentsOf(folder.filePath("all.svg"));
        QCOMPARE(svg.count("<clipPath"), 4);
        QVERIFY(svg.contains(">Supply and demand</text>") && svg.contains("image/png") &&
                !svg.contains("#data-"));
        QImage picture(320, 180, QImage::Format_RGB32);
        QSvgRenderer renderer(svg);
        QVERIFY(renderer.isValid());
        QPainter painter(&picture);
        renderer.render(&painter);
        QCOMPARE(picture.pixelColor(2, 2), QColor(Qt::white));

        ui.click("Export");
        ui.choose("Size", "Paper column");
        saveAs(ui, "PDF", folder.filePath("all"));
        const QByteArray pdf = contentsOf(folder.filePath("all.pdf"));
        QVERIFY(pdf.contains("/FontFile2") && pdf.contains("/Subtype /Image") && !pdf.contains("DCTDecode"));
    }

    void usersTextStaysTextInAnSvg() {
        const ui::Chart chart{"<script>&", {"t", "t"}, {"y", "y"}};
        QVERIFY(ui::encodeFigure({{chart}}, ui::columnSize, ui::FigureFormat::Svg)
                    .contains(">&lt;script&gt;&amp;</text>"));
    }

    void eachKindOfGifMoves() {
        const QTemporaryDir folder;
        WindowDriver ui(small());
        ui.click("Step forward");
        const auto visible = static_cast<int>(visibleIterations(ui.frame().log).size());
        ui.click("The answer");
        for (const auto& [kind, frames] :
             {std::pair{"GIF of the iterations", visible}, {"GIF of time", 41}, {"GIF of a slider", 41}}) {
            ui.click("Export this plot", &ui.pane(0));
            ui.type("Width, mm", "50");
            ui.type("Height, mm", "35");
            const QString path = folder.filePath(QString(kind) + ".gif");
            saveAs(ui, kind, path);
            QImageReader reader(path);
            QCOMPARE(reader.imageCount(), frames);
            const QImage first = reader.read();
            QCOMPARE(first.size(), QSize(283, 198));
            QVERIFY(reader.read() != first);
        }
    }

    void aCancelledExportLeavesTheEarlierFileWhole() {
        const QTemporaryDir folder;
        WindowDriver ui(small());
        ui.click("Export");
        ui.choose("As", "GIF of a slider");
        ui.click("Save…");
        auto* name = QApplication::activeModalWidget()->findChild<QLineEdit*>("fileNameEdit");
        name->setText(folder.filePath("old.gif"));
        QTest::keyClick(name, Qt::Key_Return);
        writeFile(folder.filePath("old.gif"),
                  "old"); // The export cannot end before this thread draws for it.
        ui.click("Cancel");
        QCOMPARE(contentsOf(folder.filePath("old.gif")), "old");
        QCOMPARE(QDir(folder.path()).entryList(QDir::Files), QStringList{"old.gif"});
    }

    void aPanesNumbersAreSavedAndCopiedInAnyLocale() {
        const QTemporaryDir folder;
        QLocale::setDefault(QLocale::German);
        WindowDriver ui(small());
        ui.click("First iteration");
        ui.click("Export this plot", &ui.pane(1));
        saveAs(ui, "CSV", folder.filePath("market"));
        QCOMPARE(largestDifference(readNumberTable(folder.filePath("market.csv")).column("demand"),
                                   ui.frame().log[0].demand),
                 0.0);
        ui.click("Export this plot", &ui.pane(2));
        ui.choose("As", "CSV");
        ui.choose("Layout", "Long");
        ui.choose("Numbers", "1,5");
        ui.click("Copy");
        QVERIFY(QApplication::clipboard()->text().startsWith("t\tx\tDensity m\n0\t-1,25\t0\n"));
        ui.click("Export");
        ui.click("Copy");
        QCOMPARE(QApplication::clipboard()->image().size(), QSize(1920, 1080));
        QLocale::setDefault(QLocale::c());
    }

    void aSweepShowsAndExportsWhatCleared() {
        const QTemporaryDir folder;
        WindowDriver ui(small());
        ui.window.transfers().sweep();
        ui.choose("Parameter", "cycles");
        QTest::keyClick(ui.find("Parameter", QWidget::staticMetaObject), Qt::Key_Down); // c
        ui.type("From", "0");
        ui.type("Values", "6");
        VERIFY_CONTAINS(ui.label("dialog message"), "c = 0 failed");
        const auto views = ui.window.findChildren<ui::ChartView*>();
        QCOMPARE(views.at(0)->chart().curves.size(), 5U);
        QCOMPARE(views.at(1)->chart().heatmap.value().blanks.size(), 1U);
        ui.click("Export…");
        ui.choose("What", "The numbers");
        saveAs(ui, "Files", folder.path());
        QCOMPARE(readNumberTable(folder.filePath("sweep.csv")).numbers.rows(), 100);
    }
};

MFG_TEST(TransfersTest)

} // namespace mfg::test

#include "transfers_test.moc"

#include "core/files/scenario_file.h"
#include "tests/driver/window_driver.h"
#include "tests/support/fixtures.h"
#include "tests/support/registry.h"
#include "ui/plots/chart_csv.h"

#include <QAbstractButton>
#include <QLabel>
#include <QLineEdit>
#include <QSlider>

#include <set>

namespace mfg::test {

class ComparingTest : public QObject {
    Q_OBJECT

    static Scenario market(const char* lesson, std::initializer_list<std::string> settings = {}) {
        Scenario scenario = scenarioWith(lesson, settings);
        scenario.lesson = {};
        return scenario;
    }
    static QString headingOf(const ui::Chart& chart) {
        QString text;
        ui::writeChartCsv(chart, {}, [&](std::string_view piece) {
            text += QString::fromUtf8(piece.data(), std::ssize(piece));
        });
        return text.section('\n', 0, 0);
    }

private slots:
    void measuresAreChosenOrTypedAndShowTheirChange() {
        WindowDriver ui(market("tax"));
        QVERIFY(!ui.find("Measures", QLabel::staticMetaObject));
        ui.chooseView(1, View::Measure);
        ui.chooseFromMenu("Choose the measure", "Tax revenue");
        ui.click("Pin as baseline");
        ui.type("on_sellers", "1");
        QCOMPARE(ui.label("Measures"), "Tax revenue 0.75 (+0.75)");
        ui.click("Measures");
        ui.type("Formula of measure 1", "gain(farm)");
        VERIFY_CONTAINS(ui.label("Fault of measure 1"), "it has farms, homes");
        ui.type("Formula of measure 1", "mean_price - baseline(mean_price)");
        QVERIFY(ui.label("Measures").startsWith("Tax revenue 0.75"));
    }

    // The revenue is τ(1 − τ/4), which rises to the end of the range; with steep = 1 it is τ(1 − τ/2).
    void theCurveHasADotToDragAndABestValue() {
        WindowDriver ui(market("tax", {"measures.revenue=gain(treasury)", "steep=1"}));
        ui.chooseView(0, View::Measure);
        ui.settleAnalyses();
        const ui::Curve curve = *ui.plot(0).chart().curve(ui::Role::Subject);
        QVERIFY(curve.x.size() >= 21);
        VERIFY_BELOW(largestDifference(curve.y, curve.x * (1 - curve.x / 2)), 1e-6);
        QCOMPARE(ui.plot(0).chart().labels.at(0).text, "Best near 1");

        const auto solved = ui.session().analyses.curve.state().result;
        WindowDriver::drag(ui.plot(0), {ui.pixelOf(0, 0, 0), ui.pixelOf(0, 0.3, 0), ui.pixelOf(0, 0.5, 0)});
        ui.settleAnalyses();
        VERIFY_BELOW(std::abs(ui.parameter("on_sellers") - 0.5), 0.015);
        QCOMPARE(ui.session().analyses.curve.state().result,
                 solved); // Its own slider does not start it again.
        ui.click("Move the slider to where the measure is highest");
        VERIFY_BELOW(std::abs(ui.parameter("on_sellers") - 1), 1e-3);
        ui.press(Qt::Key_Z, Qt::ControlModifier);
        VERIFY_BELOW(std::abs(ui.parameter("on_sellers") - 0.5), 0.015);

        ui.chooseFromMenu("Choose the slider", "Tax on the homes");
        ui.settleAnalyses();
        QCOMPARE(ui.plot(0).chart().x.symbol, "on_buyers");
    }

    void fourBaselinesHaveNamesAndColoursAndAreSaved() {
        const QTemporaryDir folder;
        const QString path = folder.filePath("cases.mfg.toml");
        WindowDriver ui(market("tax"));
        for (const char* tax : {"0.1", "0.2", "0.4", "0.6", "1"}) {
            ui.click("Pin as baseline");
            ui.type("on_sellers", tax);
        }
        const QString heading =
            "t,on_sellers=0.1,on_sellers=0.2,on_sellers=0.4,on_sellers=0.6,price,sellers_get";
        QCOMPARE(headingOf(ui.plot(0).chart()), heading);
        std::set<ui::Ink> inks;
        for (const ui::Curve& curve : ui.plot(0).chart().curves)
            inks.insert(curve.ink);
        QCOMPARE(inks.size(), 6U);
        VERIFY_BELOW(std::abs(ui.plot(3).chart().bars.back().marks.at(1).value + (0.16 - 0.01) / 8),
                     1e-6); // The loss is τ²/8.

        ui.chooseView(1, View::Market);
        ui.press(Qt::Key_S, Qt::ControlModifier);
        ui.answerFileDialog(path);
        VERIFY_CONTAINS(contentsOf(path), "[[window.baselines]]\nset = \"on_sellers=0.1\"");
        ui.chooseFromMenu("Baseline 2", "Remove");
        QCOMPARE(ui.session().view->baselines.size(), 3U);
        ui.session().document.open(scenarioWith("impact"), {});
        ui.drop(path);
        QCOMPARE(headingOf(ui.plot(0).chart()), heading);
        QCOMPARE(ui.plot(1).view(), View::Market);
        QVERIFY(!ui.window.isWindowModified());
    }

    void aLessonsBaselineEndsWithIt() {
        WindowDriver ui(scenarioWith("impact"));
        ui.press(Qt::Key_PageDown);
        QVERIFY(ui.session().view.baseline());
        ui.chooseFromMenu("Choose a market", QString::fromStdString(presets().front().scenario.title));
        QVERIFY(!ui.session().view.baseline());
    }

    void backUndoesEveryStepOfEveryLesson() {
        WindowDriver ui;
        for (const Preset& preset : presets()) {
            if (!preset.isLesson() || preset.name == "all-methods")
                continue; // It trains a network, which is slow.
            ui.session().document.open(preset.scenario, {});
            ui.settle();
            const auto snapshot = [&] {
                const ui::WindowState& state = ui.session().view.state();
                std::vector<Scenario> markets{ui.scenario()};
                for (const ui::Baseline& baseline : state.baselines)
                    markets.push_back(*baseline.scenario);
                return std::tuple(markets, state.panes, state.agent.has_value(), state.revealed,
                                  state.checked);
            };
            std::vector<decltype(snapshot())> trail;
            for (const ui::LessonRun& lesson = ui.session().lesson;
                 lesson.state().beat <
                 ui::LessonRun::Beat{Key::Try, static_cast<int>(preset.scenario.lesson.steps.size())};) {
                trail.push_back(snapshot());
                ui.session().lesson.forward();
                ui.settle();
            }
            QVERIFY2(!ui.session().document.isModified(), preset.name.c_str());
            for (; !trail.empty(); trail.pop_back()) {
                ui.session().lesson.back();
                ui.settle();
                QVERIFY2(snapshot() == trail.back(), preset.name.c_str());
            }
        }
    }

    void theValueShowsItsChangeSinceTheLastIteration() {
        WindowDriver ui;
        ui.press(Qt::Key_PageDown);
        const Series before = ui.plot(3).chart().heatmap.value().full.row(10);
        ui.click("Show the change since the last iteration", &ui.pane(3));
        ui.press(Qt::Key_PageDown);
        ui.settleAnalyses();
        const ui::Heatmap map = ui.plot(3).chart().heatmap.value();
        QCOMPARE(map.scale.label, "Last change in u");
        QVERIFY(maxNorm(map.full.row(10) - before) > 0.1 * map.scale.range.max);
        VERIFY_BELOW(largestDifference(map.full.rowLess(10, map.baseline), map.full.row(10) - before), 1e-12);
        ui.click("The answer");
        VERIFY_CONTAINS(ui.label("message"), "slowed down to be watched");
    }

    void theHarvestHasFourKindsOfLineAndFitsItsCrowd() {
        WindowDriver ui(scenarioWith("harvest"));
        ui.press(Qt::Key_PageDown);
        ui.press(Qt::Key_PageDown);
        const auto kinds = [&] {
            return std::ranges::count_if(ui.plot(0).chart().curves, &ui::Curve::isListed);
        };
        QCOMPARE(kinds(), 4);
        QVERIFY(ui.plot(0).chart().curve("good")->isListed());
        VERIFY_BELOW(ui.plot(2).chart().y.range.max, 0.65);
        ui.settle();
        ui.click("Show all lines");
        QCOMPARE(kinds(), 5);
    }
};

MFG_TEST(ComparingTest)

} // namespace mfg::test

#include "comparing_test.moc"

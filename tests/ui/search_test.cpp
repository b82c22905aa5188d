#include "core/analysis/display/crowd.h"
#include "tests/driver/window_driver.h"
#include "tests/support/fixtures.h"
#include "tests/support/registry.h"
#include "ui/plots/animation.h"
#include "ui/plots/chart_key.h"

namespace mfg::test {

class SearchTest : public QObject {
    Q_OBJECT

    /// Every frame from now until the answer.
    static std::vector<ui::FramePtr> watch(WindowDriver& ui, const std::function<void()>& action) {
        std::vector<ui::FramePtr> frames;
        const QObject watcher;
        connect(&ui.session().runner, &ui::SolveRunner::frameChanged, &watcher,
                [&] { frames.push_back(ui.session().runner.frame()); });
        action();
        waitUntil([&] { return !frames.empty() && frames.back()->isAnswer(); });
        return frames;
    }

    /// How far along its colour bar the crowd is at its faintest.
    static double faintestColourOf(const ui::Chart& chart) {
        const ui::Heatmap& map = chart.heatmap.value();
        return ui::shareOfScale(map.scale, faintestCrowd(map.full));
    }

private slots:
    void findThePriceSearchesFromAFlatOne() {
        WindowDriver ui(scenarioWith("seasonal", {"solver.accuracy=0"}));
        const Series answer = ui.plotted(0, "Price");
        const ui::Picture unwatched = ui.plot(0).picture();
        const auto frames = watch(ui, [&] { ui.click("Find the price"); });
        QVERIFY(frames.size() >= 8 && frames.size() <= 25);
        QCOMPARE(frames.front()->price().minCoeff(), frames.front()->price().maxCoeff());
        VERIFY_BELOW(largestDifference(ui.plotted(0, "Price"), answer), 1e-5);

        const std::vector<ui::Figure> film = ui::framesOf(
            {{{View::Price, unwatched}}, ui::Motion::Iterations, {}, ui::slideSize}, {{}, [](double) {}});
        QCOMPARE(film.size(), frames.size());
        QCOMPARE(largestDifference(film.back().charts[0].curve("Price")->y, answer), 0.0);
        for (std::size_t n = 0; n + 1 < film.size(); ++n)
            QCOMPARE(largestDifference(film[n].charts[0].curve("Price")->y, frames[n]->price()), 0.0);
    }

    void aFrameShowsEarlierPricesArrowsAndBothGaps() {
        WindowDriver ui;
        for (int n = 0; n < 4; ++n)
            ui.press(Qt::Key_PageDown);
        const ui::Chart price = ui.plot(0).chart();
        QCOMPARE(
            std::ranges::count_if(price.curves, [](const ui::Curve& curve) { return curve.opacity < 1; }), 3);
        QVERIFY(price.curves[0].opacity < price.curves[2].opacity && price.arrows.size() > 8);
        const std::vector<ui::Band> gaps = ui.plot(1).chart().bands;
        QVERIFY(gaps.at(0).name == "Shortage" && (gaps[0].second - gaps[0].first).maxCoeff() > 0.1);
        QVERIFY(gaps.at(1).name == "Surplus" && (gaps[1].second - gaps[1].first).minCoeff() < -0.1);
        ui.press(Qt::Key_PageDown);
        for (const ui::Arrow& arrow : price.arrows)
            QVERIFY((ui.plotted(0, "Price")[std::lround(100 * arrow.x)] - arrow.y) * arrow.strength > 0);
    }

    void stepByStepAnEditMovesThePriceFromWhereItIs() {
        WindowDriver ui(scenarioWith("seasonal", {"solver.accuracy=0"}));
        watch(ui, [&] { ui.click("Step by step"); });
        const Series old = ui.plotted(0, "Price");
        const Series onSteps = ui.frame().stepPrice().price;
        ui.type("worth", "3");
        QCOMPARE(largestDifference(ui.frame().log[0].scheme->tried->trades.price, onSteps), 0.0);
        waitUntil([&] { return ui.frame().position.iteration >= 2; });
        const Series midway = ui.plotted(0, "Price");
        QVERIFY(!ui.frame().isAnswer());
        const auto frames = watch(ui, [&] { ui.type("worth", "-1"); });
        QCOMPARE(largestDifference(frames.front()->log[0].price, midway), 0.0);
        QVERIFY(frames.size() >= 8);
        VERIFY_BELOW(largestDifference(ui.plotted(0, "Price"), old - 2), 1e-5);
        ui.click("Instant");
        QCOMPARE(watch(ui, [&] { ui.type("worth", "1"); }).back()->watched, false);
    }

    void stepByStepThePriceChasesASliderThatNeverRests() {
        WindowDriver ui(scenarioWith("seasonal", {"solver.space_steps=100", "solver.time_steps=25"}));
        ui.click("Step by step");
        ui.click("The answer");
        const double old = ui.frame().price().mean();
        QTest::mouseClick(&ui.button("Animate worth"), Qt::LeftButton);
        waitUntil([&] { return ui.frame().price().mean() > old + 0.5; });
        QVERIFY(ui.session().document.inGesture());
    }

    void whereNothingIsSearchedTheButtonSaysSo() {
        WindowDriver ui(scenarioWith("flat-tariff"));
        ui.click("Find the price");
        VERIFY_CONTAINS(ui.label("message"), "no search to watch");
    }

    void theCrowdShowsInEveryPresetAndAtEverySliderEnd() {
        WindowDriver ui;
        for (const Preset& preset : presets()) {
            if (!preset.scenario.hasCrowd())
                continue;
            Scenario scenario = preset.scenario;
            scenario.lesson = {};
            scenario.finiteAgents = {};
            ui.session().document.open(scenario, {});
            ui.settle();
            ui.window.panes().setViews(overviewViews);
            QVERIFY2(faintestColourOf(ui.plot(2).chart()) > 0.3, preset.name.c_str());
        }
        ui.session().document.open(presets().front().scenario, {});
        QSlider& slider = ui.slider("c");
        QTest::mousePress(&slider, Qt::LeftButton, {}, WindowDriver::along(slider, 0.5));
        for (const double share : {0.0, 0.02, 0.5, 1.0}) {
            WindowDriver::moveMouse(slider, WindowDriver::along(slider, share), Qt::LeftButton);
            ui.settle();
            QVERIFY(faintestColourOf(ui.plot(2).chart()) > 0.3);
        }
        QTest::mouseRelease(&slider, Qt::LeftButton);
        for (const ui::Figure& still :
             ui::framesOf({{{View::Density, ui.plot(2).picture()}}, ui::Motion::Slider, "c", ui::columnSize},
                          {{}, [](double) {}}))
            QVERIFY(faintestColourOf(still.charts[0]) > 0.3);
    }

    void theScalePathsAndContoursAreTheUsersChoice() {
        WindowDriver ui(scenarioWith("split"));
        const QString menu = "Colour scale, paths and contours";
        QCOMPARE(ui.plot(2).chart().labels.size(), 2U);
        QVERIFY(ui.plot(2).chart().heatmap->extremes.max > ui.plot(2).chart().heatmap->scale.range.max);
        for (const char* item :
             {"Linear density", "Stretch the scale to the peaks", "Agents' paths", "Contours"})
            ui.chooseFromMenu(menu, item, &ui.pane(2));
        const ui::Heatmap map = ui.plot(2).chart().heatmap.value();
        QCOMPARE(ui::shareOfScale(map.scale, map.extremes.max / 4), 0.25);
        QVERIFY(ui.plot(2).chart().curves.empty() && !ui.plot(3).chart().heatmap->contours);
    }

    void aProfileFitsWhatItShows() {
        WindowDriver ui(scenarioWith("split"));
        ui.chooseView(3, View::DensityProfile);
        for (const double time : {0.99, 0.01}) {
            WindowDriver::moveMouse(ui.plot(0), ui.pixelOf(0, time, ui.plot(0).chart().y.range.centre()));
            const double filled = ui.plotted(3, "Density").maxCoeff() / ui.plot(3).chart().y.range.max;
            QVERIFY(filled > 0.4 && filled <= 1);
        }
    }
};

MFG_TEST(SearchTest)

} // namespace mfg::test

#include "search_test.moc"

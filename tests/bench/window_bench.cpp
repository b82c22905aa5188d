#include "tests/driver/window_driver.h"
#include "tests/support/fixtures.h"
#include "tests/support/random_market.h"

#include <QApplication>
#include <QElapsedTimer>
#include <QSlider>
#include <QTest>
#include <benchmark/benchmark.h>

namespace mfg::test {
namespace {

/// Holds a slider of a 1920 × 1080 window, and counts the pictures that reach the screen.
class HeldSlider : public QObject {
public:
    explicit HeldSlider(const Scenario& scenario) : ui(scenario), slider_(ui.slider("eta")) {
        ui.window.setGeometry(0, 0, 1920, 1080);
        QTest::qWait(200);
        ui.plot(3).installEventFilter(this);
        QTest::mousePress(&slider_, Qt::LeftButton, {}, WindowDriver::along(slider_, 0.17));
    }

    void move() {
        WindowDriver::moveMouse(
            slider_, WindowDriver::along(slider_, 0.2 + std::abs(++moves_ % 60 - 30) / 50.0), Qt::LeftButton);
    }
    void release() { QTest::mouseRelease(&slider_, Qt::LeftButton); }

    bool showsTheAnswer() {
        return ui.session().runner.state() == ui::SolveRunner::State::Solved &&
               painted_ == ui.session().runner.frame();
    }

    WindowDriver ui;
    int framesPainted = 0;

protected:
    bool eventFilter(QObject* /*watched*/, QEvent* event) override {
        if (event->type() == QEvent::Paint && painted_ != ui.session().runner.frame()) {
            painted_ = ui.session().runner.frame();
            ++framesPainted;
        }
        return false;
    }

private:
    QSlider& slider_;
    ui::FramePtr painted_;
    int moves_ = 0;
};

/// A reference market, with a slider that scales its supply.
Scenario withASlider(const QString& name) {
    if (name == "carbon-price") { // Its slider is that price.
        Scenario scenario = scenarioWith(dataPath("parties/carbon-price.toml"));
        scenario.parameters = {{"eta", 60, 0, 160}};
        scenario.carbonPrice = "eta";
        return scenario;
    }
    Scenario scenario = richMarket(name);
    scenario.parameters = {{"eta", 1, 0.9, 1.1}};
    scenario.supply.scale = "eta";
    return scenario;
}

void dragToPaint(benchmark::State& state, const QString& name) {
    HeldSlider held(name.isEmpty() ? presets().front().scenario : withASlider(name));
    for ([[maybe_unused]] auto round : state) {
        held.move();
        waitUntil([&] { return held.showsTheAnswer(); });
        if (!held.ui.frame().report->solution.summary.converged())
            state.SkipWithError("The market did not clear");
    }
    state.counters["frames_per_move"] = {1.0 * held.framesPainted, benchmark::Counter::kAvgIterations};
    held.release();
}

/// Drags for two seconds with a mouse that reports at 125 Hz, lets go, waits for the full solve, and replays
/// an iteration.
void largeGridDrag(benchmark::State& state) {
    for ([[maybe_unused]] auto round : state) {
        HeldSlider held(scenarioWith("seasonal", {"solver.space_steps=4000", "solver.time_steps=1000"}));
        QElapsedTimer sinceBeat;
        qint64 longestStall = 0;
        QTimer beat;
        QObject::connect(&beat, &QTimer::timeout,
                         [&] { longestStall = std::max(longestStall, sinceBeat.restart()); });
        QTimer mouse;
        QObject::connect(&mouse, &QTimer::timeout, [&] { held.move(); });
        sinceBeat.start();
        beat.start(1);
        mouse.start(8);
        const QDeadlineTimer end(2000);
        waitUntil([&] { return end.hasExpired(); });
        mouse.stop();
        state.counters["preview_fps"] = held.framesPainted / 2.0;
        held.release();
        waitUntil([&] { return held.showsTheAnswer(); });
        held.ui.press(Qt::Key_PageDown);
        QTest::qWait(50);
        state.counters["longest_stall_ms"] = static_cast<double>(longestStall);
    }
}

/// From letting go of a slider to the refined answer, on 41 of the hard random markets.
void releaseToRefined(benchmark::State& state) {
    WindowDriver ui;
    std::vector<double> times;
    for ([[maybe_unused]] auto round : state) {
        for (unsigned seed = 200; seed < 241; ++seed) {
            ui.session().document.open(randomMarket(seed), {});
            QSlider& slider = ui.slider("c");
            QTest::mousePress(&slider, Qt::LeftButton, {}, WindowDriver::along(slider, 0.3));
            WindowDriver::moveMouse(slider, WindowDriver::along(slider, 0.2), Qt::LeftButton);
            waitUntil([&] { return !ui.session().runner.isBusy(); });
            if (ui.frame().fidelity == ui::Fidelity::Full)
                state.SkipWithError("The slider was not dragged");
            QElapsedTimer clock;
            clock.start();
            QTest::mouseRelease(&slider, Qt::LeftButton);
            waitUntil([&] {
                return !ui.session().runner.isBusy() || clock.elapsed() > 1000;
            }); // Only the median is wanted.
            times.push_back(static_cast<double>(clock.elapsed()));
        }
    }
    std::ranges::sort(times);
    state.counters["median_ms"] = times[times.size() / 2];
}

void measureCurve(benchmark::State& state) {
    Scenario scenario = scenarioWith("merit-order");
    scenario.lesson = {};
    WindowDriver ui(scenario);
    for ([[maybe_unused]] auto round : state) {
        ui.session().analyses.forget();
        ui.pane(1).setView(View::Measure);
        ui.settleAnalyses();
        if (ui.session().analyses.curve.state().result->points.size() != 21)
            state.SkipWithError("The curve is not whole");
    }
}

/// The slider's own curve is on show, and is still filling in as the drag begins.
void dragBesideACurve(benchmark::State& state) {
    HeldSlider held([] {
        Scenario scenario = withASlider("merit-order");
        scenario.window.views = {View::Price, View::Measure};
        return scenario;
    }());
    for ([[maybe_unused]] auto round : state) {
        held.move();
        waitUntil([&] { return held.showsTheAnswer(); });
    }
    held.release();
}

BENCHMARK(measureCurve)->Name("measure_curve")->UseRealTime();
BENCHMARK(dragBesideACurve)->Name("drag_to_paint/beside-a-curve")->UseRealTime();
BENCHMARK(releaseToRefined)->Name("release_to_refined")->UseRealTime()->Iterations(1);
BENCHMARK_CAPTURE(dragToPaint, opening, "")->Name("drag_to_paint")->UseRealTime()->MinTime(2);
BENCHMARK_CAPTURE(dragToPaint, merit_order, "merit-order")->Name("drag_to_paint/merit-order")->UseRealTime();
BENCHMARK_CAPTURE(dragToPaint, carbon_price, "carbon-price")
    ->Name("drag_to_paint/carbon-price")
    ->UseRealTime();
BENCHMARK_CAPTURE(dragToPaint, two_groups, "two-groups")->Name("drag_to_paint/two-groups")->UseRealTime();
BENCHMARK_CAPTURE(dragToPaint, price_band, "price-band")->Name("drag_to_paint/price-band")->UseRealTime();
BENCHMARK_CAPTURE(dragToPaint, commute, "commute")->Name("drag_to_paint/commute")->UseRealTime();
BENCHMARK_CAPTURE(dragToPaint, power_limit, "power-limit")->Name("drag_to_paint/power-limit")->UseRealTime();
BENCHMARK_CAPTURE(dragToPaint, hotelling, "hotelling")->Name("drag_to_paint/hotelling")->UseRealTime();

BENCHMARK_CAPTURE(dragToPaint, harvest, "harvest")->Name("drag_to_paint/harvest")->UseRealTime();
BENCHMARK(largeGridDrag)->Name("large_grid_drag")->UseRealTime()->Iterations(1);

} // namespace
} // namespace mfg::test

#include "tests/driver/window_driver.h"
#include "tests/support/fixtures.h"
#include "tests/support/registry.h"
#include "ui/session/analysis.h"
#include "ui/session/solve_runner.h"

#include <latch>

namespace mfg::test {

class RunnerTest : public QObject {
    Q_OBJECT

    using State = ui::SolveRunner::State;

    static Scenario large() {
        return scenarioWith("split", {"solver.space_steps=3000", "solver.time_steps=800"});
    }

private slots:
    void anUnexpectedExceptionIsShownAsAFailure() {
        const auto fail = [](const ui::FramePtr&, const ui::Watch&) -> int {
            throw std::logic_error("a slip");
        };
        ui::Analysis<int> analysis(ui::Cadence::EveryFrame, fail, [] {});
        const auto frame =
            ui::answerOf(std::make_shared<const Report>(solveScenario(scenarioWith("seasonal"))));
        analysis.follow(frame);
        waitUntil([&] { return !analysis.isRunning(); });
        VERIFY_CONTAINS(analysis.state().failure, "a slip");
    }

    void aNewerJobReplacesAWaitingOne() {
        std::vector<int> ran;
        std::latch started(1);
        std::latch release(1);
        std::latch posted(1);
        ui::Lane lane;
        lane.submit(
            [&](const ui::Lane::Job& job) {
                started.count_down();
                release.wait();
                return [&ran, number = job.stop.stop_requested() ? -1 : 1] { ran.push_back(number); };
            },
            ui::Lane::Policy::Queue);
        started.wait();
        for (const int number : {2, 3})
            lane.submit(
                [&ran, number](const ui::Lane::Job&) { return [&ran, number] { ran.push_back(number); }; },
                ui::Lane::Policy::Follow);
        release.count_down();
        waitUntil([&] { return !lane.isBusy(); });
        QCOMPARE(ran, (std::vector{1, 3}));

        lane.submit(
            [&](const ui::Lane::Job& job) {
                job.post([&ran] { ran.push_back(4); });
                posted.count_down();
                return ui::Lane::Delivery();
            },
            ui::Lane::Policy::Interrupt);
        posted.wait(); // Its result is on its way, and must still be dropped.
        lane.submit([&ran](const ui::Lane::Job&) { return [&ran] { ran.push_back(5); }; },
                    ui::Lane::Policy::Interrupt);
        waitUntil([&] { return !lane.isBusy(); });
        QCOMPARE(ran, (std::vector{1, 3, 5}));
    }

    void onlyTheLastOfManyRequestsIsShown() {
        ui::SolveRunner runner;
        std::vector<Scenario> shown;
        connect(&runner, &ui::SolveRunner::frameChanged, [&] { shown.push_back(runner.frame()->scenario); });
        Scenario scenario;
        for (int n = 0; n < 200; ++n) {
            scenario = scenarioWith("seasonal", {"eta=" + std::to_string(n)});
            runner.solve(scenario, false);
        }
        waitUntil([&] { return runner.state() == State::Solved; });
        QCOMPARE(std::ranges::count(shown, scenario), std::ssize(shown));
    }

    void aLongSolveShowsItsIterations() {
        ui::SolveRunner runner;
        std::vector<int> iterations;
        connect(&runner, &ui::SolveRunner::frameChanged,
                [&] { iterations.push_back(runner.frame()->position.iteration); });
        runner.solve(large(), false);
        waitUntil([&] { return iterations.size() >= 4 || runner.state() == State::Solved; });
        QVERIFY(iterations.size() >= 3);
        QVERIFY(std::ranges::is_sorted(iterations));
    }

    void framesKeepComingWhileADragOutrunsTheSolver() {
        ui::SolveRunner runner;
        int frames = 0;
        connect(&runner, &ui::SolveRunner::frameChanged, [&] { ++frames; });
        const Scenario scenario = large();
        waitUntil([&] {
            runner.solve(scenario, true);
            return frames >= 5;
        });
        QCOMPARE(runner.frame()->fidelity, ui::Fidelity::Preview);
    }

    void stoppingIsNoFailure() {
        ui::SolveRunner runner;
        runner.solve(large(), false);
        runner.stop();
        QCOMPARE(runner.state(), State::Stopped);
        QVERIFY(!runner.refusal());
        runner.solve(scenarioWith("seasonal"), false);
        waitUntil([&] { return runner.state() == State::Solved; });
        runner.show({0});
        waitUntil([&] { return runner.frame()->position.iteration == 0; });
    }
};

MFG_TEST(RunnerTest)

} // namespace mfg::test

#include "runner_test.moc"

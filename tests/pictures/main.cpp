// Takes the manual's pictures by working the real window. With --survey it instead pictures every view in
// every size and theme, for checking by eye that nothing is clipped.
#include "tests/driver/window_driver.h"
#include "tests/support/fixtures.h"
#include "ui/plots/figure.h"
#include "ui/plots/views.h"

#include <QAbstractButton>
#include <QApplication>
#include <QDir>
#include <QTest>

namespace mfg::test {
namespace {

void save(WindowDriver& ui, const QString& path) {
    ui.settleAnalyses();
    waitUntil([&] { return !ui.frame().position.phase || ui.session().playback.reveal() == 1; });
    QTest::qWait(50);
    if (!ui.window.grab().save(path))
        qFatal("Could not write %s", qPrintable(path));
}

/// Also in a presentation, whatever the size of the screen.
void resize(WindowDriver& ui, QSize size) {
    ui.window.showNormal();
    QTest::qWait(50);
    ui.window.resize(size);
    QTest::qWait(50);
}

void takeTeachingPictures(const QDir& folder) {
    WindowDriver ui(scenarioWith("clearing"));
    const auto draw = [&] {
        WindowDriver::drag(ui.plot(0),
                           {ui.pixelOf(0, 0.001, 2), ui.pixelOf(0, 0.25, 1.4), ui.pixelOf(0, 0.5, 1.8),
                            ui.pixelOf(0, 0.7, 2.5), ui.pixelOf(0, 0.99, 2.3)});
    };
    draw();
    ui.click("Try");
    save(ui, folder.filePath("guess.png"));
    draw();
    save(ui, folder.filePath("auction.png"));
    ui.click("Lessons");
    QWidget* gallery = QApplication::activeModalWidget();
    const QAbstractButton* last = &ui.button("Explaining prices", gallery);
    waitUntil([last, blank = last->icon().cacheKey()] { return last->icon().cacheKey() != blank; });
    if (!gallery->grab().save(folder.filePath("gallery.png")))
        qFatal("Could not write the gallery's picture");
}

void drawBookFigures(const QDir& folder) {
    struct BookFigure {
        const char* chapter;
        const char* market;
        const char* step;
        std::array<View, 2> views;
    };
    for (const BookFigure& figure :
         {BookFigure{"price", "cross", "", {View::Cross, View::Price}},
          {"backward", "backward", "spike=2", {View::Value, View::Rate}},
          {"forward", "forward", "k=3", {View::Density, View::DensityProfile}},
          {"equilibrium", "n-agents", "", {View::AgentDemand, View::AgentMiss}},
          {"by-hand", "paper-1", "", {View::Price, View::Market}},
          {"planner", "tax", "on_sellers=1", {View::Cross, View::Gains}},
          {"scheme", "paper-1", "", {View::ErrorByStep, View::Convergence}},
          {"markets", "battery-profit", "fleet=1", {View::Price, View::Measure}}}) {
        const auto solved = [](const Scenario& scenario) {
            return ui::answerOf(std::make_shared<const Report>(solveScenario(scenario)));
        };
        const Scenario start = scenarioWith(figure.market);
        ui::Picture picture{.frame = solved(afterStep(start, {figure.step})),
                            .cursor = figure.views[1] == View::DensityProfile ? 1 : 0.5};
        if (picture.frame->scenario != start)
            picture.ghosts = {{solved(start), "Baseline"}};
        ui::Figure page;
        for (const View view : figure.views) {
            picture.findings = ui::findNow(ui::needOf(view), picture.frame);
            page.charts.push_back(ui::buildChart(view, picture));
        }
        if (!ui::renderFigure(page, {{175, 62}, 200})
                 .save(folder.filePath(QString("book-%1.png").arg(figure.chapter))))
            qFatal("Could not write a figure of the book");
    }
}

void takeManualPictures(const QDir& folder) {
    drawBookFigures(folder);
    takeTeachingPictures(folder);
    {
        WindowDriver ui(scenarioWith("merit-order"));
        ui.type("sun", "0.7");
        save(ui, folder.filePath("markets.png"));
    }
    {
        Scenario scenario = scenarioWith("fit");
        scenario.lesson = {};
        WindowDriver ui(scenario);
        ui.click("Fit…");
        ui.click("Fit");
        if (!QApplication::activeModalWidget()->grab().save(folder.filePath("fit.png")))
            qFatal("Could not write the fit's picture");
    }
    {
        WindowDriver ui(richMarket("harvest", {"supply.path=poor/good"}));
        save(ui, folder.filePath("news.png"));
    }
    {
        WindowDriver ui;
        save(ui, folder.filePath("window.png"));
        ui.click("Pin as baseline");
        ui.click("Drag a shock onto the supply");
        WindowDriver::drag(ui.plot(1), {ui.pixelOf(1, 0.5, 0), ui.pixelOf(1, 0.5, -1)});
        ui.click("Show the change since the baseline", &ui.pane(3));
        QTest::mouseClick(&ui.plot(2), Qt::LeftButton, {}, ui.pixelOf(2, 0.1, 0.9));
        save(ui, folder.filePath("baseline.png"));
    }
    WindowDriver ui(scenarioWith("split"));
    ui.window.setOptions({.dark = true, .presenting = true});
    resize(ui, {1280, 720});
    for (int n = 0; n < 3; ++n)
        ui.click("Step forward");
    save(ui, folder.filePath("presentation.png"));
}

void survey(const QDir& folder) {
    const std::array<std::array<View, 4>, 5> pages{
        {overviewViews,
         {View::Rate, View::DensityProfile, View::ValueProfile, View::RateProfile},
         {View::PriceByIteration, View::Convergence, View::Split, View::PriceAgainstSupply},
         {View::Response, View::Price, View::Density, View::Value},
         {View::Cross, View::Trades, View::Gains, View::Price}}};
    WindowDriver ui;
    ui.click("Pin as baseline");
    ui.type("tau", "0.6");
    for (const QSize size : {QSize(1280, 720), QSize(1920, 1080)}) {
        for (const bool dark : {false, true}) {
            for (const bool presenting : {false, true}) {
                ui.window.setOptions({.dark = dark, .presenting = presenting});
                resize(ui, size);
                for (int page = 0; const auto& views : pages) {
                    ui.window.panes().setViews(views);
                    ui.session().view.setPane(2, {views[2], 0, ++page == 4});
                    save(ui,
                         folder.filePath(QString("%1-%2-%3-%4.png")
                                             .arg(size.height())
                                             .arg(dark ? "dark" : "light", presenting ? "present" : "edit")
                                             .arg(page)));
                }
            }
        }
    }
}

} // namespace
} // namespace mfg::test

int main(int argc, char** argv) {
    const mfg::test::Sandbox sandbox;
    const QApplication application(argc, argv);
    mfg::ui::Appearance::instance().apply({});
    const QStringList arguments = QApplication::arguments();
    const bool surveying = arguments.value(1) == "--survey";
    const QDir folder(surveying ? arguments.value(2, "survey") : MFG_SOURCE_DIR "/docs/pictures");
    folder.mkpath(".");
    (surveying ? mfg::test::survey : mfg::test::takeManualPictures)(folder);
}

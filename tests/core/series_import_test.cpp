#include "core/edits/time_rescaling.h"
#include "core/files/scenario_file.h"
#include "core/import/measurements.h"
#include "tests/support/fixtures.h"
#include "tests/support/registry.h"

namespace mfg::test {

class SeriesImportTest : public QObject {
    Q_OBJECT

    static Series priceOf(const Scenario& scenario) {
        return solveQuickly(std::make_shared<const Market>(buildMarket(scenario))).solution.log.last().price;
    }

    static Imported imported(const TimeSeries& series, SeriesRole role, ImportTarget target) {
        const Scenario present = scenarioWith("seasonal");
        const Measurements data = measurementsOf(series);
        return applySeries(data, {usualStretchOf(data), role, target}, present, buildMarket(present));
    }

    /// Quarter hours, with a peak at seven each evening.
    static TimeSeries madeUpDays(int days, const std::string& unit) {
        TimeSeries series;
        for (int n = 0; n < 96 * days; ++n) {
            series.times.push_back(n / 4.0);
            series.values.push_back(2000 + 1500 * std::exp(-std::pow(n % 96 / 4.0 - 19, 2)));
        }
        series.dated = true;
        series.startDate = {2024, 2, 28};
        series.startTime = {0, 0};
        series.unit = unit;
        return series;
    }

private slots:
    void aMarketThatIsRescaledInTimeKeepsItsPrice() {
        for (Scenario scenario :
             {scenarioWith("paper-2", {"solver.update=accelerated", "solver.tolerance=1e-7"}),
              scenarioWith("noise"), scenarioWith("news"), richMarket("harvest"), richMarket("commute"),
              scenarioWith("flat-tariff"),
              marketWith({"agents.potential=2t x² - |x - t|", "agents.impact=3a^2 + a"})}) {
            scenario.solver.spaceSteps = 100;
            const Series before = priceOf(scenario);
            const double horizon = buildGrid(scenario).horizon;
            rescaleTime(scenario, horizon, 24 * horizon);
            VERIFY_BELOW(relativeError(priceOf(scenario), before), 1e-4);
        }
    }

    void aColumnBecomesANamedSeries() {
        TimeSeries series = madeUpDays(3, "MW");
        series.plan.column = "Wind onshore [MW]";
        const Scenario present = scenarioWith("battery-profit");
        const ImportPlan plan{.range = {24, 0},
                              .role = SeriesRole::Named,
                              .scale = 1e-4,
                              .form = SeriesForm::Steps,
                              .limitOf = PartyId{PartyKind::Producer, 99}};
        const Scenario scenario =
            applySeries(measurementsOf(series), plan, present, buildMarket(present)).scenario;
        QCOMPARE(scenario.producers.back().limit, "wind(t)");
        QCOMPARE(scenario.series.at(0).times.get().size(), 97U);
        VERIFY_BELOW(std::abs(solveScenario(scenario).sales.of({PartyKind::Producer, 2})[80] - 0.35), 1e-9);
    }

    void aLoadIsDearestAtItsPeakInEitherMarket() {
        for (const ImportTarget target : {ImportTarget::FreshMarket, ImportTarget::PresentMarket}) {
            const Scenario scenario = imported(madeUpDays(1, "MW"), SeriesRole::Load, target).scenario;
            QCOMPARE(parseScenario(formatScenario(scenario)), scenario);
            const Report report = solveScenario(scenario);
            Eigen::Index peak = 0;
            report.solution.log.last().price.maxCoeff(&peak);
            VERIFY_BELOW(std::abs(report.market().timeline.t(static_cast<int>(peak)) - 19), 0.3);
            QVERIFY(report.warnings.empty() && momentsOf(report.solution, 100).variance > 0.01);
        }
    }

    void weeksKeepTheirPeaksAndALongFileIsCut() {
        const Market market = buildMarket(
            imported(madeUpDays(21, "MWh"), SeriesRole::Load, ImportTarget::FreshMarket).scenario);
        QCOMPARE(market.timeline.timeSteps, 2015);
        QCOMPARE(std::ranges::max(market.scenario.series.at(0).values.get()), 4 * 3500.0);
        QVERIFY(market.scenario.units.flow == "MW" && market.scenario.units.start == "2024-02-28 00:00");
        QCOMPARE(
            imported(madeUpDays(300, "MW"), SeriesRole::Supply, ImportTarget::FreshMarket).scenario.horizon,
            "336");
    }

    void observedPricesAreLinedUpByTheCalendar() {
        const Scenario scenario = marketWith({"market.horizon=3", "units.start=2024-02-29 18:00"});
        const TimeSeries series = madeUpDays(3, "");
        const Measurements data = measurementsOf(series);
        const ObservedPrice observed =
            applySeries(data, {{startOfMarketIn(data, scenario), 0}, SeriesRole::ObservedPrice}, scenario,
                        buildMarket(scenario))
                .scenario.observedPrice;
        QVERIFY(observed.times.get().size() == 13 && observed.times.get()[4] == 1 &&
                observed.values.get()[4] == 3500);
        VERIFY_CONTAINS(
            refusalOf([&] {
                applySeries(data, {{500, 0}, SeriesRole::ObservedPrice}, scenario, buildMarket(scenario));
            }),
            "within the market's horizon");
    }

    void calendarTimesAreReadAndWritten() {
        for (const char* text : {"1969-12-31 23:59:30", "2024-02-29 06:05", "18:30"})
            QCOMPARE(CalendarTime::parse(text).value().text(), text);
        QCOMPARE(CalendarTime::parse("2023-12-31").value().after(25).text(), "2024-01-01 01:00");
        for (const std::string text : {"2023-02-29", "24:00", "2024-1", "noon", "2024-01-01 5"})
            VERIFY_CONTAINS(refusalOf([&] { buildMarket(marketWith({"units.start=" + text})); }),
                            "units.start");
    }
};

MFG_TEST(SeriesImportTest)

} // namespace mfg::test

#include "series_import_test.moc"

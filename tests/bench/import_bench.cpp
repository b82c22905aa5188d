#include "core/import/measurements.h"
#include "core/import/table_import.h"
#include "tests/support/fixtures.h"

#include <QDateTime>
#include <benchmark/benchmark.h>

namespace mfg::test {
namespace {

/// From the bytes of a dated, European-style table to a market's supply.
void importAMillionRows(benchmark::State& state) {
    constexpr int rows = 1'000'000;
    QByteArray bytes = "Date;Time;Wind;Sun\n";
    for (int minute = 0; minute < rows; ++minute)
        bytes += QDate(2020, 1, 1).addDays(minute / 1440).toString("dd.MM.yyyy").toLatin1() +
                 QString::asprintf(";%02d:%02d;1.%03d,25;0,5\n", minute / 60 % 24, minute % 60, minute % 997)
                     .toLatin1();
    const Market market = buildMarket(marketWith({}));
    for ([[maybe_unused]] auto round : state) {
        const TimeSeries series = Table::parse(bytes, {"Wind"}).series();
        benchmark::DoNotOptimize(
            applySeries(measurementsOf(series), {{0, series.times.back()}}, market.scenario, market));
        if (series.times.size() != rows)
            state.SkipWithError("Rows were lost");
    }
}

BENCHMARK(importAMillionRows)->Name("import_million_rows");

} // namespace
} // namespace mfg::test

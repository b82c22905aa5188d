#pragma once

#include "core/analysis/report.h"
#include "core/import/qt_bytes.h"

#include <QStringList>

namespace mfg::test {

/// A preset or file with settings such as "solver.space_steps=100" applied.
Scenario scenarioWith(const QString& source, std::initializer_list<std::string> settings = {});

/// The default market, with a gently oscillating supply and the settings applied.
Scenario marketWith(std::initializer_list<std::string> settings);

QString dataPath(const QString& name);
QByteArray contentsOf(const QString& path);
void writeFile(const QString& path, std::string_view bytes);

/// A plain CSV file with a header and numbers below it.
struct NumberTable {
    QStringList header;
    Field numbers;

    Series column(const QString& name) const { return numbers.col(header.indexOf(name)); }
};
NumberTable readNumberTable(const QString& path);

/// The relative error of a solution's price at the times of a file with the columns t and price.
double errorAgainst(const QString& priceFile, const Solution& solution);

/// One of the reference markets with groups, limits, producers, a band or discounting.
Scenario richMarket(const QString& name, std::initializer_list<std::string> settings = {});

/// No crowd: firms whose cost is 1 + q, and homes whose worth is 3 − q.
Scenario textbookMarket(std::initializer_list<std::string> settings = {});

/// The scenario with `count` news at even times, each of which adds or takes `size` from then on.
Scenario withEvenNews(Scenario scenario, int count, double size);

struct Moments {
    double mean;
    double variance;
};

/// Of the holdings at a time step, an open boundary's padding included.
Moments momentsOf(const Solution& solution, int step);

/// Infinite, so that it fails every bound, if the two cannot be compared.
inline double largestDifference(const Series& a, const Series& b) {
    if (a.size() != b.size() || a.size() == 0 || !a.allFinite() || !b.allFinite())
        return std::numeric_limits<double>::infinity();
    return (a - b).abs().maxCoeff();
}

/// mean |error| / mean |truth|, and likewise infinite.
inline double meanError(const Series& computed, const Series& truth) {
    const double largest = largestDifference(computed, truth);
    return std::isfinite(largest) ? (computed - truth).abs().mean() / truth.abs().mean() : largest;
}

/// All of them, one on each line.
QString warningsOf(const Report& report);

} // namespace mfg::test

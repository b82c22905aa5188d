#include "tests/support/fixtures.h"

#include "core/files/file_batch.h"
#include "core/files/presets.h"
#include "core/files/scenario_file.h"

namespace mfg::test {
namespace {

Scenario withSettings(Scenario scenario, std::initializer_list<std::string> settings) {
    for (const std::string& setting : settings)
        applySetting(scenario, setting);
    return scenario;
}

} // namespace

Scenario scenarioWith(const QString& source, std::initializer_list<std::string> settings) {
    return withSettings(loadScenario(source.toStdString()), settings);
}

Scenario marketWith(std::initializer_list<std::string> settings) {
    return withSettings(parseScenario("[supply]\nformula = '0.5*sin(3*pi*t) - 0.1'"), settings);
}

Scenario richMarket(const QString& name, std::initializer_list<std::string> settings) {
    return scenarioWith(dataPath("rich/" + name + ".toml"), settings);
}

Scenario textbookMarket(std::initializer_list<std::string> settings) {
    Scenario scenario = parseScenario("producers.firms.cost = '1 + q'\nconsumers.homes.worth = '3 - q'");
    for (const std::string& setting : settings)
        applySetting(scenario, setting);
    return scenario;
}

Scenario withEvenNews(Scenario scenario, int count, double size) {
    scenario.news.clear();
    for (int n = 1; n <= count; ++n)
        scenario.news.push_back({'(' + scenario.horizon + ")*" + formatNumber(n / (count + 1.0)),
                                 {{"up", "0.6", formatNumber(size)}, {"down", "0.4", formatNumber(-size)}}});
    return scenario;
}

Moments momentsOf(const Solution& solution, int step) {
    const Grid& grid = solution.log.market->agents().grid;
    const Series mass = solution.fields->density.row(step) * grid.dx();
    const Series holdings = grid.holdings(solution.fields->padding);
    const double mean = (mass * holdings).sum();
    return {mean, (mass * (holdings - mean).square()).sum()};
}

QString warningsOf(const Report& report) {
    QStringList all;
    for (const std::string& warning : report.warnings)
        all << QString::fromStdString(warning);
    return all.join('\n');
}

QString dataPath(const QString& name) {
    return MFG_SOURCE_DIR "/tests/data/" + name;
}

QByteArray contentsOf(const QString& path) {
    return QByteArray::fromStdString(readFile(path.toStdString(), qint64{1} << 30));
}

void writeFile(const QString& path, std::string_view bytes) {
    writeFileAtomically(path.toStdString(), bytes);
}

NumberTable readNumberTable(const QString& path) {
    const QStringList lines = QString(contentsOf(path)).split('\n', Qt::SkipEmptyParts);
    NumberTable table{lines.front().trimmed().split(','), {}};
    table.numbers.resize(lines.size() - 1, table.header.size());
    for (qsizetype row = 1; row < lines.size(); ++row) {
        const QStringList cells = lines[row].split(',');
        for (qsizetype column = 0; column < table.header.size(); ++column)
            table.numbers(row - 1, column) = parseNumber(cells.value(column).toStdString()).value();
    }
    return table;
}

double errorAgainst(const QString& priceFile, const Solution& solution) {
    const NumberTable reference = readNumberTable(priceFile);
    const Series steps = (reference.column("t") / solution.log.market->timeline.dt()).round();
    return relativeError(solution.log.last().price(steps.cast<int>()), reference.column("price"));
}

} // namespace mfg::test

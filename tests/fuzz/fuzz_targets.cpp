// libFuzzer targets. The build makes one program for each by defining MFG_FUZZ_TARGET.
// A refusal is fine; any other exception, a crash or a broken promise is a finding.
#include "core/io/scenario_file.h"
#include "core/io/table_import.h"
#include "core/scenario/formula.h"
#include "core/scenario/parameter_use.h"

#include <algorithm>
#include <cmath>

namespace mfg::fuzz {

void require(bool promise) {
    if (!promise)
        std::abort();
}

/// Whatever is accepted can be evaluated.
void formula(const QByteArray& bytes) {
    Scenario market;
    market.parameters = {{"c", 2.0}, {"η", -0.5}};
    market.group(0).potential = bytes.toStdString();
    parametersIn(market, Key::Potential);
    try {
        require(std::isfinite(Evaluator(Formula(Key::Potential, market))(0.3, 0.7)));
    } catch (const InputError& error) {
        require(!error.rule().starts_with("The formula cannot be evaluated"));
    }
}

/// What opens can be saved, and opens again unchanged.
void scenario(const QByteArray& bytes) {
    std::string saved;
    try {
        saved = formatScenario(parseScenario(bytes));
    } catch (const InputError&) {
        return;
    }
    require(formatScenario(parseScenario(QByteArray::fromStdString(saved))) == saved);
}

/// A series has finite values at strictly increasing times.
void table(const QByteArray& bytes) {
    try {
        const Table parsed = Table::parse(bytes);
        const std::vector<std::string>& columns = parsed.outline().valueColumns;
        const TimeSeries series = parsed.series({.column = columns.empty() ? "" : columns.back(),
                                                 .dateOrder = static_cast<DateOrder>(bytes.size() % 3)});
        const auto finite = [](double number) { return std::isfinite(number); };
        require(series.times.size() >= 2 && series.times.size() == series.values.size());
        require(std::ranges::all_of(series.times, finite) && std::ranges::all_of(series.values, finite));
        require(std::ranges::adjacent_find(series.times, std::greater_equal<>()) == series.times.end());
    } catch (const InputError&) {
    }
}

} // namespace mfg::fuzz

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
    mfg::fuzz::MFG_FUZZ_TARGET(QByteArray(data, static_cast<qsizetype>(size)));
    return 0;
}

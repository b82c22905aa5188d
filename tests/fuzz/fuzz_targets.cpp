// libFuzzer targets. The build makes one program for each by defining MFG_FUZZ_TARGET.
// A refusal is fine; any other exception, a crash or a broken promise is a finding.
#include "core/files/link.h"
#include "core/files/packing.h"
#include "core/files/scenario_file.h"
#include "core/import/qt_bytes.h"
#include "core/import/table_import.h"
#include "core/scenario/formula.h"
#include "core/scenario/parameter_use.h"

#include <zip.h>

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
        saved = formatScenario(parseScenario(viewOf(bytes)));
    } catch (const InputError&) {
        return;
    }
    require(formatScenario(parseScenario(saved)) == saved);
}

/// What opens can be shared again. The bytes are also tried as what is packed, or the checksum would stop
/// them all.
void link(const QByteArray& bytes) {
    for (const std::string& text :
         {"#1/" + bytes.toStdString(),
          (bytes.size() % 2 == 0 ? "#1/merit-order/" : "#1//") + packForAddress(viewOf(bytes))}) {
        Scenario opened;
        try {
            opened = scenarioInLink(text);
        } catch (const InputError&) {
            continue;
        }
        const std::optional<std::string> fragment = fragmentOf(opened);
        require(!fragment || fragmentOf(scenarioInLink('#' + *fragment)).has_value());
    }
}

/// A series has finite values at strictly increasing times.
void table(const QByteArray& bytes) {
    const auto line = static_cast<std::size_t>(bytes.size() % 16);
    const auto heading = line < 3 ? std::optional(HeadingRows{line, line}) : std::nullopt;
    try {
        const Table parsed = Table::parse(bytes, {.heading = heading});
        const std::vector<std::string>& columns = parsed.outline().valueColumns;
        const TimeSeries series = parsed
                                      .under({.column = columns.empty() ? "" : columns.back(),
                                              .dateOrder = static_cast<DateOrder>(bytes.size() % 4),
                                              .heading = heading})
                                      .series();
        const auto finite = [](double number) { return std::isfinite(number); };
        require(series.times.size() >= 2 && series.times.size() == series.values.size());
        require(std::ranges::all_of(series.times, finite) && std::ranges::all_of(series.values, finite));
        require(std::ranges::adjacent_find(series.times, std::greater_equal<>()) == series.times.end());
    } catch (const InputError&) {
    }
}

QByteArray zipped(const std::vector<std::pair<const char*, QByteArray>>& parts) {
    zip_source_t* file = zip_source_buffer_create(nullptr, 0, 0, nullptr);
    zip_source_keep(file);
    zip_t* archive = zip_open_from_source(file, ZIP_TRUNCATE, nullptr);
    for (const auto& [name, bytes] : parts)
        zip_file_add(
            archive, name,
            zip_source_buffer(archive, bytes.constData(), static_cast<zip_uint64_t>(bytes.size()), 0), 0);
    zip_stat_t packed;
    require(zip_close(archive) == 0 && zip_source_stat(file, &packed) == 0 && zip_source_open(file) == 0);
    QByteArray bytes(static_cast<qsizetype>(packed.size), '\0');
    zip_source_read(file, bytes.data(), packed.size);
    zip_source_close(file);
    zip_source_free(file);
    return bytes;
}

/// The same for the XML inside a workbook, which checksums would keep the fuzzer from reaching. One text is
/// the sheet, the styles and the strings at once.
void workbook(const QByteArray& xml) {
    table(zipped({{"content.xml", xml}}));
    table(zipped({{"xl/workbook.xml", R"(<sheet name="a" id="1"/>)"},
                  {"xl/_rels/workbook.xml.rels", R"(<a><Relationship Id="1" Type="worksheet" Target="a"/>)"
                                                 R"(<Relationship Type="styles" Target="a"/>)"
                                                 R"(<Relationship Type="sharedStrings" Target="a"/></a>)"},
                  {"xl/a", xml}}));
}

} // namespace mfg::fuzz

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
    mfg::fuzz::MFG_FUZZ_TARGET(QByteArray(data, static_cast<qsizetype>(size)));
    return 0;
}

#include "core/import/sheets/workbook.h"

#include "core/import/sheets/zip_archive.h"
#include "core/scenario/limits.h"

#include <array>
#include <charconv>
#include <cmath>

namespace mfg::tables {

std::optional<Workbook> openWorkbook(const QByteArray& bytes, const Stage& stage) {
    if (bytes.startsWith("\xD0\xCF\x11\xE0"))
        return openXls(bytes);
    if (!bytes.startsWith("PK\x03\x04"))
        return std::nullopt;
    const auto archive = std::make_shared<ZipArchive>(bytes);
    if (archive->has("xl/workbook.xml"))
        return openXlsx(archive, stage);
    if (archive->has("content.xml"))
        return openOds(*archive, stage);
    throw InputError("This zip archive is no .xlsx or .ods workbook. Unpack it, or save its table as CSV.");
}

std::string cellOfNumber(double number) {
    if (!std::isfinite(number))
        return {};
    std::array<char, 64> digits{};
    const bool moderate = number == 0 || (std::abs(number) > 1e-9 && std::abs(number) < 1e19);
    std::string text(digits.data(),
                     std::to_chars(digits.data(), digits.data() + digits.size(), number,
                                   moderate ? std::chars_format::fixed : std::chars_format::scientific)
                         .ptr);
    const std::size_t point = text.find('.');
    if (moderate && point <= 4 && point + 4 == text.size())
        text += '0';
    return text;
}

std::string cellOfText(const QString& text) {
    return text.left(4000).simplified().toStdString();
}

void CellBudget::spend(std::size_t cells, std::size_t bytes, std::size_t repeats) {
    cells_ += static_cast<double>(cells) * static_cast<double>(repeats);
    bytes_ += static_cast<double>(bytes) * static_cast<double>(repeats);
    if (cells_ > limits::importCells || bytes_ > limits::importBytes)
        throw InputError("The file unpacks to more than " + std::to_string(limits::importCells / 1'000'000) +
                         " million cells or " + std::to_string(limits::importBytes / 1024 / 1024) +
                         " MB, the limit for an imported table.");
}

} // namespace mfg::tables

#include "core/import/sheets/workbook.h"

#include "core/import/sheets/zip_archive.h"
#include "core/scenario/limits.h"

#include <algorithm>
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
    if (auto workbook = openXlsx(archive, stage))
        return workbook;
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

Cells withRangesFilled(Cells cells, std::vector<MergedRange> ranges, CellBudget& budget) {
    if (ranges.empty())
        return cells;
    std::ranges::sort(ranges, {}, &MergedRange::top);
    std::vector<std::pair<MergedRange, std::string_view>> open;
    Cells filled;
    for (std::size_t row = 0, next = 0; row < cells.rows(); ++row) {
        for (; next < ranges.size() && ranges[next].top <= cells.line(row); ++next)
            if (const std::string_view cell = cells.at(row, ranges[next].left);
                ranges[next].top == cells.line(row) && !cell.empty())
                open.emplace_back(ranges[next], cell);
        std::erase_if(open, [&](const auto& entry) { return entry.first.bottom < cells.line(row); });
        std::vector<std::string_view> line(cells.width(row));
        for (std::size_t column = 0; column < line.size(); ++column)
            line[column] = cells.at(row, column);
        for (const auto& [range, cell] : open) {
            const std::size_t end =
                1 + (kindOf(cell) == CellKind::Number ? std::max(range.left, range.right) : range.left);
            budget.spend(end - std::min(range.left, line.size()), cell.size() * (end - range.left));
            line.resize(std::max(line.size(), end));
            std::fill(line.data() + range.left, line.data() + end, cell);
        }
        for (const std::string_view cell : line)
            filled.add(cell);
        filled.endRow(cells.line(row));
    }
    return filled;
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

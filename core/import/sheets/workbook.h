#pragma once

#include "core/import/tables/cells.h"

// Files whose cells have types. Each becomes the text that the later stages cannot take for anything else.
namespace mfg::tables {

/// Stands for a formula whose result the file does not hold.
inline constexpr std::string_view uncalculatedCell = "=?";

struct Workbook {
    std::vector<std::string> sheets;
    std::function<Cells(std::size_t sheet, const Stage&)> cellsOf;
    std::set<std::size_t> hidden = {};
    bool hasTwins =
        false; ///< Its sheets are in no order that an author chose, so the first of two alike has no claim.
};

/// Empty if the bytes are no .xlsx, .ods or .xls.
std::optional<Workbook> openWorkbook(const QByteArray& bytes, const Stage& stage);

class ZipArchive;
/// Empty if the archive has no such workbook.
std::optional<Workbook> openXlsx(const std::shared_ptr<ZipArchive>& archive, const Stage& stage);
Workbook openOds(const ZipArchive& archive, const Stage& stage);
Workbook openXls(const QByteArray& bytes);

/// Each table in it is a sheet, the longest first. Empty if the text does not begin as JSON does.
std::optional<Workbook> openJson(const QByteArray& text, const Stage& stage);

/// With a point that cannot pass for a thousands separator.
std::string cellOfNumber(double number);

/// A cell's text on one line.
std::string cellOfText(const QString& text);

/// Refuses a file whose few bytes stand for more cells than a table may have.
class CellBudget {
public:
    void spend(std::size_t cells, std::size_t bytes, std::size_t repeats = 1);

private:
    double cells_ = 0;
    double bytes_ = 0;
};

/// Lines count from 1 and columns from 0, and both ends are inside.
struct MergedRange {
    std::size_t top = 0;
    std::size_t bottom = 0;
    std::size_t left = 0;
    std::size_t right = 0;
};

/// Copies each range's first cell down it, and a number across it too. Words across columns are a title or a
/// heading.
Cells withRangesFilled(Cells cells, std::vector<MergedRange> ranges, CellBudget& budget);

} // namespace mfg::tables

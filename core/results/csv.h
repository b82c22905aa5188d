#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace mfg {

enum class CsvDialect {
    Standard, ///< Commas and decimal points.
    ExcelEu,  ///< Semicolons, decimal commas and a byte-order mark.
    Cells,    ///< Tabs and decimal points, for the clipboard.
    CellsEu,  ///< Tabs and decimal commas.
};

/// Builds CSV text cell by cell.
class CsvWriter {
public:
    explicit CsvWriter(CsvDialect dialect);

    /// The shortest text that reads back to the same double. A number that is not finite is left blank.
    CsvWriter& operator<<(double number);

    /// In full, where the shortest text would be 1e+05.
    CsvWriter& operator<<(int count);

    /// Quoted where needed, and never left in a form that a spreadsheet would run as a formula.
    CsvWriter& operator<<(std::string_view text);

    void endRow();

    /// A whole row of names.
    void addHeader(const std::vector<std::string_view>& names);

    std::size_t size() const { return text_.size(); }

    /// The text since the last call.
    std::string take();

private:
    void beginCell();

    CsvDialect dialect_;
    std::string text_;
    bool rowIsEmpty_ = true;
};

} // namespace mfg

#include "core/results/csv.h"

#include "core/formula/text.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace mfg {

CsvWriter::CsvWriter(CsvDialect dialect)
    : dialect_(dialect), text_(dialect == CsvDialect::ExcelEu ? "\xEF\xBB\xBF" : "") {}

void CsvWriter::beginCell() {
    if (std::exchange(rowIsEmpty_, false))
        return;
    switch (dialect_) {
    case CsvDialect::Standard: text_ += ','; break;
    case CsvDialect::ExcelEu: text_ += ';'; break;
    case CsvDialect::Cells:
    case CsvDialect::CellsEu: text_ += '\t'; break;
    }
}

CsvWriter& CsvWriter::operator<<(double number) {
    beginCell();
    const auto start = std::ssize(text_);
    if (std::isfinite(number))
        appendNumber(text_, number);
    if (dialect_ == CsvDialect::ExcelEu || dialect_ == CsvDialect::CellsEu)
        std::replace(text_.begin() + start, text_.end(), '.', ',');
    return *this;
}

CsvWriter& CsvWriter::operator<<(int count) {
    beginCell();
    text_ += std::to_string(count);
    return *this;
}

CsvWriter& CsvWriter::operator<<(std::string_view text) {
    beginCell();
    const bool quoted = text.find_first_of(",;\t\"\r\n") != std::string_view::npos;
    if (quoted)
        text_ += '"';
    if (trimmed(text).find_first_of("=+-@") == 0)
        text_ += '\'';
    for (const char c : text)
        text_.append(c == '"' ? 2 : 1, c);
    if (quoted)
        text_ += '"';
    return *this;
}

void CsvWriter::addHeader(const std::vector<std::string_view>& names) {
    for (const std::string_view name : names)
        *this << name;
    endRow();
}

void CsvWriter::endRow() {
    text_ += '\n';
    rowIsEmpty_ = true;
}

std::string CsvWriter::take() {
    return std::exchange(text_, {});
}

} // namespace mfg

#include "core/io/files.h"
#include "core/io/sheets/workbook.h"

#include <QTemporaryDir>
#include <freexl.h>

namespace mfg::tables {
namespace {

void checkXls(int status) {
    if (status != FREEXL_OK)
        throw InputError("This workbook is damaged, protected by a password, or no .xls file. Open it in a "
                         "spreadsheet and save it as .xlsx or CSV.");
}

/// FreeXL cuts the fraction off the seconds, so a full hour can come out one second early.
std::string roundedToMinute(const QString& stamp) {
    if (!stamp.endsWith(":59"))
        return stamp.toStdString();
    const QTime clock = QTime::fromString(stamp.right(8), Qt::ISODate).addSecs(1);
    return (stamp.chopped(std::min<qsizetype>(8, stamp.size())) +
            (clock == QTime(0, 0) ? "24:00:00" : clock.toString(Qt::ISODate)))
        .toStdString();
}

std::string cellOfXls(const FreeXL_CellValue& cell) {
    switch (cell.type) {
    case FREEXL_CELL_INT: return std::to_string(cell.value.int_value);
    case FREEXL_CELL_DOUBLE: return cellOfNumber(cell.value.double_value);
    case FREEXL_CELL_DATETIME:
    case FREEXL_CELL_TIME: return roundedToMinute(cell.value.text_value);
    case FREEXL_CELL_DATE:
    case FREEXL_CELL_TEXT:
    case FREEXL_CELL_SST_TEXT: return cellOfText(cell.value.text_value);
    default: return {};
    }
}

Cells cellsOfXls(const void* book, std::size_t sheet, const Stage& stage) {
    unsigned int rows = 0;
    unsigned short columns = 0;
    checkXls(freexl_select_active_worksheet(book, static_cast<unsigned short>(sheet)));
    checkXls(freexl_worksheet_dimensions(book, &rows, &columns));
    Cells cells;
    CellBudget budget;
    for (unsigned int row = 0; row < rows; ++row) {
        stage.tick(row, rows);
        for (unsigned short column = 0; column < columns; ++column) {
            FreeXL_CellValue value{};
            checkXls(freexl_get_cell_value(book, row, column, &value));
            const std::string cell = cellOfXls(value);
            budget.spend(1, cell.size());
            cells.add(cell);
        }
        cells.endRow(row + 1);
    }
    return cells;
}

} // namespace

Workbook openXls(const QByteArray& bytes) {
    // FreeXL opens only files, and holds the whole workbook once it has.
    const auto folder = std::make_shared<QTemporaryDir>();
    if (!folder->isValid())
        throw FileError("Could not create a temporary folder: " + folder->errorString().toStdString() + '.');
    writeFileAtomically(folder->filePath("table.xls"), viewOf(bytes));
    const void* handle = nullptr;
    const int status = freexl_open(QFile::encodeName(folder->filePath("table.xls")).constData(), &handle);
    const std::shared_ptr<const void> book(handle, [folder](const void* open) { freexl_close(open); });
    checkXls(status);
    unsigned int protection = 0;
    unsigned int count = 0;
    checkXls(freexl_get_info(handle, FREEXL_BIFF_PASSWORD, &protection));
    checkXls(protection == FREEXL_BIFF_OBFUSCATED ? FREEXL_INVALID_HANDLE
                                                  : freexl_get_info(handle, FREEXL_BIFF_SHEET_COUNT, &count));
    Workbook workbook;
    for (unsigned int sheet = 0; sheet < count; ++sheet) {
        const char* name = nullptr;
        checkXls(freexl_get_worksheet_name(handle, static_cast<unsigned short>(sheet), &name));
        workbook.sheets.push_back(cellOfText(name));
    }
    workbook.cellsOf = [book](std::size_t sheet, const Stage& stage) {
        return cellsOfXls(book.get(), sheet, stage);
    };
    return workbook;
}

} // namespace mfg::tables

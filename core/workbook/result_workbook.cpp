#include "core/workbook/result_workbook.h"

#include "core/results/result_files.h"
#include "core/workbook/sheet_names.h"
#include "core/workbook/workbook_xml.h"
#include "core/workbook/zip_writer.h"

namespace mfg {

WorkbookFile workbookOfTables(const std::vector<ResultTable>& tables, const ExportOptions& options) {
    WorkbookFile workbook;
    ZipWriter archive;
    std::vector<std::string> sheets;
    const double share = 1 / static_cast<double>(tables.size() + 1); // The last is for packing.
    for (int done = 0; const ResultTable& table : tables) {
        const ExportOptions part = options.part(done * share, (done + 1) * share);
        ++done;
        part.reportProgress(0);
        if (!fitsOnASheet(table, options.layout)) {
            workbook.warnings.push_back("The workbook lacks " + table.fileName() +
                                        ": a sheet holds at most 1,048,576 rows and 16,384 columns. Use the "
                                        "other layout, or the CSV file.");
            continue;
        }
        sheets.push_back(sheetNameFor(table.name, sheets));
        archive.begin(sheetPartName(sheets.size()));
        writeSheetXml(table, part, [&](std::string_view xml) { archive.write(xml); });
    }
    for (const auto& [name, xml] : indexPartsFor(sheets)) {
        archive.begin(name);
        archive.write(xml);
    }
    workbook.bytes = archive.pack(options.stop);
    return workbook;
}

WorkbookFile workbookOfResults(const Report& report, const ExportOptions& options) {
    return workbookOfTables(resultTables(report, options.part(0, 0.2)), options.part(0.2, 1));
}

} // namespace mfg

#pragma once

#include "core/files/files.h"
#include "core/results/export_options.h"
#include "core/results/result_table.h"

namespace mfg {

bool fitsOnASheet(const ResultTable& table, FieldLayout layout);

/// Throws Cancelled.
void writeSheetXml(const ResultTable& table, const ExportOptions& options, const TextSink& sink);

/// A sheet's name in the archive. They are numbered from 1.
std::string sheetPartName(std::size_t number);

struct WorkbookPart {
    std::string name;
    std::string xml;
};

/// The parts that tie together the sheets of these names.
std::vector<WorkbookPart> indexPartsFor(const std::vector<std::string>& sheets);

} // namespace mfg

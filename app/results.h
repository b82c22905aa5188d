#pragma once

#include "app/command_line.h"
#include "core/analysis/report.h"
#include "core/files/file_batch.h"
#include "core/results/table_csv.h"
#include "ui/plots/figure.h"

namespace mfg::app {

/// Writes what `solve` writes, as its flags say.
class ResultWriter {
public:
    static QStringList options() { return {"out", "set", "measure", "layout", "dialect", "figures"}; }
    static QStringList switches() { return {"workbook"}; }

    /// Checks the flags. Throws InputError.
    explicit ResultWriter(const CommandLine& command);

    const QString& folder() const { return folder_; }
    /// Adds the files to the batch, commits it, and prints the outcome. Throws FileError.
    ExitStatus write(FileBatch& batch, const std::shared_ptr<const Report>& report) const;

private:
    QString folder_;
    ExportOptions options_;
    std::vector<ui::FigureFormat> formats_;
    bool workbook_;
};

} // namespace mfg::app

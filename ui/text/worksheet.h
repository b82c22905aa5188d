#pragma once

#include "core/teaching/homework.h"
#include "ui/plots/chart.h"

#include <QStringList>

namespace mfg::ui {

/// A lesson for paper, with its measures filled in.
struct Worksheet {
    Scenario lesson;
    QString question;
    QString predict;
    QString explanation;
    std::vector<Chart> blankAxes;
    std::vector<Chart> answers; ///< The same, uncovered.
    std::vector<WorkedExercise> exercises;
};

struct WorksheetFile {
    std::string name;
    std::string bytes;
};

inline const QStringList worksheetFileNames{"worksheet.pdf", "key.pdf", "student.mfg.toml", "questions.gift"};

/// Solves all that it needs. Throws InputError, also for any fault in the lesson, or Cancelled.
Worksheet prepareWorksheet(const Scenario& lesson, const std::stop_token& stop = {});
/// Call it on the GUI thread.
std::vector<WorksheetFile> printWorksheet(const Worksheet& sheet);
/// Throws FileError.
void writeWorksheet(const std::vector<WorksheetFile>& files, const std::string& folder);

} // namespace mfg::ui

#pragma once

#include "core/analysis/report.h"
#include "core/io/files.h"
#include "core/io/grid_csv.h"

#include <QStringList>

namespace mfg {

/// Adds the tables of the N agents and of a random supply's fan, if the scenario has them.
/// Throws FileError, InputError or Cancelled.
void addExperimentFiles(FileBatch& batch, const Report& report, const QString& folder,
                        const ExportOptions& options);

/// "density.csv", or "density_cars.csv" for a group with a name.
QString csvNameFor(const QString& stem, const GroupSpec& group);

QStringList experimentFileNames(const Scenario& scenario);
QStringList allExperimentFileNames();

} // namespace mfg

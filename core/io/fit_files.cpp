#include "core/io/fit_files.h"

#include <QDir>
#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>

namespace mfg {

void addFitFiles(FileBatch& batch, const Fit& fit, const QString& folder, CsvDialect dialect) {
    QJsonObject parameters;
    for (const std::string& name : fit.free)
        parameters[QString::fromStdString(name)] = fit.scenario().findParameter(name)->value.value();
    QJsonArray warnings;
    for (const std::string& warning : fit.warnings)
        warnings.append(QString::fromStdString(warning));
    QJsonObject json{{"parameters", parameters}, {"rmse", fit.agreement.rmse}, {"warnings", warnings}};
    if (fit.agreement.rSquared)
        json["r_squared"] = *fit.agreement.rSquared;
    batch.add(QDir(folder).filePath("fit.json"), viewOf(QJsonDocument(json).toJson()));

    CsvWriter csv(dialect);
    csv.addHeader({"t", "observed_price", "price", "left_over"});
    const Series modelled =
        fit.observed.modelled(fit.report->market().timeline, fit.report->solution.history.last().price);
    for (Eigen::Index n = 0; n < modelled.size(); ++n)
        (csv << fit.observed.times[n] << fit.observed.values[n] << modelled[n] << fit.agreement.leftOver[n])
            .endRow();
    batch.add(QDir(folder).filePath("fit.csv"), csv.take());
}

} // namespace mfg

#include "core/results/fit_files.h"

#include "core/results/json.h"
#include "core/results/table_csv.h"

namespace mfg {

void addFitFiles(FileBatch& batch, const Fit& fit, const std::string& folder, CsvDialect dialect) {
    JsonObject parameters;
    for (const std::string& name : fit.free)
        parameters[name] = fit.scenario().findParameter(name)->value.value();
    JsonObject json{{"parameters", parameters}, {"rmse", fit.agreement.rmse}, {"warnings", fit.warnings}};
    if (fit.agreement.rSquared)
        json["r_squared"] = *fit.agreement.rSquared;
    batch.add(pathIn(folder, "fit.json"), formatJson(json));

    const Series modelled =
        fit.observed.modelled(fit.report->market().timeline, fit.report->solution.log.last().price);
    const ResultColumns columns{{"t", fit.observed.times},
                                {"observed_price", fit.observed.values},
                                {"price", modelled},
                                {"left_over", fit.agreement.leftOver}};
    addCsvFile(batch, {"fit", columns}, folder, {dialect});
}

} // namespace mfg

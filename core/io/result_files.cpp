#include "core/io/result_files.h"

#include "core/io/scenario_file.h"
#include "core/model/cancellation.h"

#include <QDir>
#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>

namespace mfg {
namespace {

std::string formatPrices(const Report& report, CsvDialect dialect) {
    const Market& market = report.market();
    const Iteration& answer = report.solution.history.last();
    CsvWriter csv(dialect);
    csv << "t"
        << "price"
        << "supply"
        << "demand";
    if (report.exact)
        csv << "exact_price";
    csv.endRow();
    for (int k = 0; k < market.grid.timeSteps; ++k) {
        csv << market.grid.t(k) << answer.price[k] << market.supply.total[k] << answer.demand[k];
        if (report.exact)
            csv << report.exact->price()[k];
        csv.endRow();
    }
    return csv.take();
}

std::string formatIterations(const History& history, CsvDialect dialect) {
    CsvWriter csv(dialect);
    (csv << "iteration"
         << "clearing_residual"
         << "price_change")
        .endRow();
    for (int n = 0; n < history.size(); ++n)
        (csv << std::to_string(n + 1) << history[n].clearingResidual << history[n].priceChange).endRow();
    return csv.take();
}

struct NamedField {
    const char* name;
    const Field& field;
};

/// `done` is the share of the whole export before and after this field.
void writeField(FileBatch& batch, const Report& report, NamedField named, const ExportOptions& options,
                Interval done) {
    constexpr std::size_t chunkBytes = 1 << 20;
    const Grid& grid = report.market().grid;
    const auto window = report.solution.fields->window(named.field);
    const bool matrix = options.layout == FieldLayout::Matrix;
    CsvWriter csv(options.dialect);
    csv << "t";
    if (matrix) {
        for (const double x : grid.holdings())
            csv << x;
    } else {
        csv << "x" << named.name;
    }
    csv.endRow();
    for (int k = 0; k < window.rows(); ++k) {
        throwIfStopped(options.stop);
        if (matrix) {
            csv << grid.t(k);
            for (const double value : window.row(k))
                csv << value;
            csv.endRow();
        } else {
            for (int i = 0; i < window.cols(); ++i)
                (csv << grid.t(k) << grid.x(i) << window(k, i)).endRow();
        }
        if (csv.size() > chunkBytes) {
            batch.write(csv.take());
            if (options.onProgress)
                options.onProgress(done.min + done.width() * k / static_cast<double>(window.rows()));
        }
    }
    batch.write(csv.take());
}

QByteArray formatSummary(const Report& report) {
    const Summary& summary = report.solution.summary;
    QJsonArray warnings;
    for (const std::string& warning : report.warnings)
        warnings.append(QString::fromStdString(warning));
    QJsonObject json{{"status", summary.converged() ? "converged" : "not_converged"},
                     {"iterations", report.solution.history.size()},
                     {"clearing_residual", summary.clearingResidual},
                     {"exploitability", summary.exploitability},
                     {"mass_error", summary.massError},
                     {"storage_error", summary.storageError},
                     {"solve_seconds", summary.seconds},
                     {"warnings", warnings}};
    if (report.errors) {
        json["errors"] = QJsonObject{{"price", report.errors->price},
                                     {"value", report.errors->value},
                                     {"density", report.errors->density}};
        json["closed_form"] = report.market().isOpen() ? "exact" : "whole line only: it ignores the walls";
    }
    return QJsonDocument(json).toJson();
}

} // namespace

QStringList existingResultFiles(const QString& folder) {
    return QDir(folder).entryList({"price.csv", "density.csv", "value.csv", "control.csv", "iterations.csv",
                                   "scenario.toml", "summary.json"});
}

void addResultFiles(FileBatch& batch, const Report& report, const QString& folder,
                    const ExportOptions& options) {
    const auto add = [&](const char* name, std::string_view text) {
        batch.begin(QDir(folder).filePath(name));
        batch.write(text);
    };
    add("price.csv", formatPrices(report, options.dialect));
    add("iterations.csv", formatIterations(report.solution.history, options.dialect));
    add("scenario.toml", formatScenario(report.market().scenario));
    const Fields& fields = *report.solution.fields;
    double done = 0;
    for (const NamedField& named :
         {NamedField{"density", fields.density}, {"value", fields.value}, {"control", fields.control}}) {
        batch.begin(QDir(folder).filePath(QString(named.name) + ".csv"));
        writeField(batch, report, named, options, {done, done + 1.0 / 3});
        done += 1.0 / 3;
    }
    add("summary.json", viewOf(formatSummary(report)));
}

} // namespace mfg

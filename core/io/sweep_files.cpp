#include "core/io/sweep_files.h"

#include "core/formula/text.h"
#include "core/io/scenario_file.h"

#include <QDir>
#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>

namespace mfg {
namespace {

QByteArray formatOutcomes(const Sweep& sweep) {
    QJsonArray points;
    for (const SweepPoint& point : sweep.points) {
        QJsonArray messages;
        for (const std::string& message : point.messages)
            messages.append(QString::fromStdString(message));
        const char* failure = point.outcome == SweepPoint::Outcome::Refused ? "refused" : "not_converged";
        points.append(QJsonObject{{"value", point.value},
                                  {"status", point.converged() ? "converged" : failure},
                                  {"messages", messages}});
    }
    return QJsonDocument(
               QJsonObject{{"parameter", QString::fromStdString(sweep.plan.parameter)}, {"values", points}})
        .toJson();
}

} // namespace

std::string formatSweepCsv(const Sweep& sweep, CsvDialect dialect) {
    CsvWriter csv(dialect);
    (csv << sweep.plan.parameter << "t"
         << "price")
        .endRow();
    for (const SweepPoint& point : sweep.points)
        for (int k = 0; k < point.price.size(); ++k)
            (csv << point.value << point.grid.t(k) << point.price[k]).endRow();
    return csv.take();
}

std::string formatSweepWelfare(const Sweep& sweep, CsvDialect dialect) {
    CsvWriter csv(dialect);
    csv << sweep.plan.parameter;
    for (const GroupSpec& group : sweep.scenario.groups)
        csv << "group_" + group.label();
    csv.addHeader({"fixed_supply", "response", "authority", "total"});
    for (const SweepPoint& point : sweep.points) {
        if (!point.welfare)
            continue;
        csv << point.value;
        for (const Welfare::OfGroup& group : point.welfare->groups)
            csv << group.gain;
        (csv << point.welfare->fixedSupply << point.welfare->response << point.welfare->authority
             << point.welfare->total())
            .endRow();
    }
    return csv.take();
}

void addSweepFiles(FileBatch& batch, const Sweep& sweep, const QString& folder, CsvDialect dialect) {
    batch.add(QDir(folder).filePath("sweep.csv"), formatSweepCsv(sweep, dialect));
    batch.add(QDir(folder).filePath("sweep_welfare.csv"), formatSweepWelfare(sweep, dialect));
    batch.add(QDir(folder).filePath("sweep.json"), viewOf(formatOutcomes(sweep)));
    batch.add(QDir(folder).filePath("scenario.toml"), formatScenario(sweep.scenario));
}

std::vector<std::string> failuresOf(const Sweep& sweep) {
    std::vector<std::string> failures;
    for (const SweepPoint& point : sweep.points)
        if (!point.converged())
            failures.push_back(sweep.plan.parameter + " = " + formatNumber(point.value) + " failed. " +
                               point.messages.at(0));
    return failures;
}

} // namespace mfg

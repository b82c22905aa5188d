#pragma once

#include <QJsonObject>
#include <QStringList>

#include <optional>
#include <string>
#include <vector>

// Two ways in which JSON says what a bare list of values stands for.
namespace mfg::tables {

/// The times of values that come with a start and an interval, such as "5m" or "PT1H".
struct EvenTimes {
    double start = 0; ///< Seconds since 1970 on the file's clock, or a plain number.
    double step = 0;
    int months = 0; ///< In place of the step.
    bool dated = false;

    /// From the object's own members, or those of an object within it that holds no lists, such as "meta".
    static std::optional<EvenTimes> in(const QJsonObject& object);
    std::string cellAt(std::size_t index) const;

    /// Whether a member is a time itself, which then beats these.
    bool areOverruledBy(const QString& key, const QJsonValue& value) const;
};

struct Dimension {
    QString name;
    QStringList categories;
    bool isTime = false;
};

/// Those of a JSON-stat dataset, whose values run through the last one fastest. Empty for any other object.
std::vector<Dimension> dimensionsIn(const QJsonObject& dataset);

} // namespace mfg::tables

#include "core/import/sheets/json_axes.h"

#include "core/import/sheets/number_formats.h"
#include "core/import/sheets/workbook.h"
#include "core/import/tables/calendar.h"
#include "core/import/tables/stamps.h"
#include "core/import/tables/words.h"

#include <QJsonArray>
#include <QRegularExpression>

namespace mfg::tables {
namespace {

/// From a count and its unit. A bare number has its unit in its key, or is seconds if it is too large for
/// minutes.
void readInterval(const std::string& key, const QString& text, EvenTimes& times) {
    static const QRegularExpression form(R"(^(PT?)?(\d+\.?\d*)? ?([A-Za-z]*)$)");
    const QRegularExpressionMatch parts = form.match(text);
    const double count = parts.captured(2).isEmpty() ? 1 : parts.captured(2).toDouble();
    const std::string unit = parts.captured(3).isEmpty() ? key : parts.captured(3).toStdString();
    if (!parts.hasMatch() || count > 1e9)
        return;
    const bool monthly = (unit == "M" && parts.captured(1) != "PT" && count <= 3) || unit == "MS" ||
                         hasWordAmong(unit, " mo month months monthly ");
    if (monthly || hasWordAmong(unit, " y year years yearly annual ")) {
        times.months = static_cast<int>(std::min(count, 1000.0)) * (monthly ? 1 : 12);
        return;
    }
    times.step = parts.captured(3).isEmpty() && (count > 60 || !times.dated) ? count : 0;
    for (const auto& [seconds, words] : {std::pair{1e-3, " ms "},
                                         {1, " s sec second seconds "},
                                         {60, " m t min mins minute minutes "},
                                         {3600, " h hr hour hours hourly "},
                                         {86'400, " d day days daily "},
                                         {604'800, " w week weeks weekly "}})
        if (hasWordAmong(unit, words))
            times.step = count * seconds;
}

using JsonMembers = std::vector<std::pair<std::string, QJsonValue>>;

/// The plain values of an object and then, if asked for, those of the objects within that hold no lists.
JsonMembers scalarsOf(const QJsonObject& object, bool withNested) {
    JsonMembers own;
    JsonMembers nested;
    for (auto member = object.begin(); member != object.end(); ++member) {
        const QJsonObject inner = member->toObject();
        if (!member->isObject() && !member->isArray())
            own.emplace_back(member.key().toStdString(), *member);
        else if (withNested &&
                 std::none_of(inner.begin(), inner.end(), [](const auto& each) { return each.isArray(); }))
            std::ranges::move(scalarsOf(inner, false), std::back_inserter(nested));
    }
    std::ranges::move(nested, std::back_inserter(own));
    return own;
}

} // namespace

std::optional<EvenTimes> EvenTimes::in(const QJsonObject& object) {
    const JsonMembers members = scalarsOf(object, true);
    std::optional<EvenTimes> times;
    double perSecond = 1;
    for (const auto& [key, value] : members) {
        if (times || (key != "t0" && !hasWordAmong(key, " start begin from first ")))
            continue;
        const auto stamp = readStamp(value.toString().toStdString());
        if (const auto day = stamp && !stamp->orderOpen ? dayNumber(stamp->year, stamp->month, stamp->day)
                                                        : std::nullopt) {
            times = {.start = *day * secondsPerDay + stamp->clock.value_or(0), .dated = true};
        } else if (const double number = value.toDouble(); value.isDouble() && std::abs(number) < 4e12) {
            perSecond = number > 4e9 ? 1000 : 1;
            times = {.start = number / perSecond, .dated = number > 6e8};
        }
    }
    for (const auto& [key, value] : members) {
        if (!times || !hasWordAmong(key, " interval step resolution freq frequency granularity period dt "))
            continue;
        readInterval(key,
                     value.isDouble() ? QString::number(value.toDouble() / perSecond, 'f') : value.toString(),
                     *times);
        if (times->step > 0 || (times->months > 0 && times->dated))
            return times;
    }
    return std::nullopt;
}

std::string EvenTimes::cellAt(std::size_t index) const {
    constexpr double daysFrom1900To1970 = 25'569;
    const double time = start + step * static_cast<double>(index);
    if (months > 0)
        return dateOfDay(dayOf(start))
            .addMonths(months * static_cast<int>(std::min<std::size_t>(index, 100'000)))
            .toString(Qt::ISODate)
            .toStdString();
    // Even steps know no change of the clocks.
    const std::string cell =
        NumberFormats().cellOf(time / secondsPerDay + daysFrom1900To1970, NumberFormats::Shown::Date);
    return dated ? cell + 'Z' : cellOfNumber(time);
}

bool EvenTimes::areOverruledBy(const QString& key, const QJsonValue& value) const {
    const bool isTheStart = dated && (value.toDouble() == start || value.toDouble() == 1000 * start);
    return isTheStart || readStamp(value.toString().toStdString()) ||
           (key != "data" && timeWordOf(key.toStdString()) != TimeWord::None);
}

std::vector<Dimension> dimensionsIn(const QJsonObject& dataset) {
    const QJsonObject described = dataset[u"dimension"].toObject();
    const QJsonObject lists =
        described.contains(u"id") ? described : dataset; // The first version kept them inside.
    std::vector<Dimension> dimensions;
    for (const QJsonValue id : dataset.contains(u"value") ? lists[u"id"].toArray() : QJsonArray()) {
        const QJsonValue category = described[id.toString()][u"category"];
        const QJsonObject places = category[u"index"].toObject();
        QStringList codes =
            category[u"index"].isArray() ? category[u"index"].toVariant().toStringList() : places.keys();
        std::ranges::stable_sort(codes, {}, [&](const QString& code) { return places[code].toInt(); });
        if (codes.isEmpty())
            codes = category[u"label"].toObject().keys();
        if (codes.isEmpty())
            return {};
        dimensions.push_back({id.toString(), codes,
                              lists[u"role"][u"time"].toArray().contains(id) ||
                                  timeWordOf(id.toString().toStdString()) != TimeWord::None});
    }
    return dimensions;
}

} // namespace mfg::tables

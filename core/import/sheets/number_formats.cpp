#include "core/import/sheets/number_formats.h"

#include "core/import/sheets/workbook.h"

#include <QRegularExpression>

#include <cmath>

namespace mfg::tables {
namespace {

using Shown = NumberFormats::Shown;

Shown shownByBuiltIn(int id) {
    if (id == 22 || id == 46)
        return Shown::Elapsed;
    if ((id >= 18 && id <= 21) || (id >= 45 && id <= 47) || id == 32 || id == 33)
        return Shown::Clock;
    const bool date = (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58);
    return date ? Shown::Date : Shown::Number;
}

Shown shownByCode(const QString& code) {
    static const QRegularExpression literals(R"("[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general|am/pm)");
    const QString letters = code.left(300).toLower().remove(literals);
    // Some programs leave a unit unquoted, as in 0.0 MWh. A date has placeholders only after its seconds.
    static const QRegularExpression placeholder(R"(^[^s]*[0#])");
    if (letters.contains(placeholder))
        return Shown::Number;
    const bool clock = letters.contains('h') || letters.contains('s');
    if (letters.contains('y') || letters.contains('d') || (letters.contains('m') && !clock))
        return clock ? Shown::Elapsed : Shown::Date;
    if (!clock)
        return Shown::Number;
    return letters.contains('[') ? Shown::Elapsed : Shown::Clock;
}

} // namespace

void NumberFormats::addFormat(int id, const QString& code) {
    custom_[id] = shownByCode(code);
}

void NumberFormats::addStyle(int formatId) {
    styles_.push_back(custom_.value(formatId, shownByBuiltIn(formatId)));
}

std::string NumberFormats::cellOf(double number, Shown shown) const {
    if (shown == Shown::Number || !(number >= 0 && number < 2.9e6))
        return cellOfNumber(number);
    // Times filled down by a formula drift by some milliseconds.
    const double exact = number * 86'400;
    const qint64 milliseconds =
        std::abs(exact - std::round(exact)) < 0.05 ? 1000 * std::llround(exact) : std::llround(1000 * exact);
    const QTime clock = QTime::fromMSecsSinceStartOfDay(static_cast<int>(milliseconds % 86'400'000));
    const QString time = clock.toString(clock.msec() == 0 ? Qt::ISODate : Qt::ISODateWithMs);
    // No series is from the calendar's first year, so those days are a time since its start.
    if (number < 400 && shown == Shown::Clock)
        return time.toStdString();
    if (number < (shown == Shown::Elapsed ? 400 : 1))
        return QString("%1").arg(milliseconds / 3'600'000, 2, 10, QChar('0')).toStdString() +
               time.mid(2).toStdString();
    const QString date = dayZero_.addDays(milliseconds / 86'400'000).toString(Qt::ISODate);
    return (milliseconds % 86'400'000 == 0 ? date : date + ' ' + time).toStdString();
}

} // namespace mfg::tables

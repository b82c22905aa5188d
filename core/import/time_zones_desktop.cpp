#include "core/import/time_zones.h"

#include <QTimeZone>

namespace mfg {

std::vector<ZoneTransition> transitionsOf(const char* zone, double from, double to) {
    const QTimeZone rules(zone);
    const auto moment = [](double seconds) {
        return QDateTime::fromSecsSinceEpoch(qRound64(seconds), QTimeZone::utc());
    };
    std::vector<ZoneTransition> found;
    for (const QTimeZone::OffsetData& change : rules.transitions(moment(from), moment(to)))
        found.push_back({static_cast<double>(change.atUtc.toSecsSinceEpoch()),
                         1.0 * rules.offsetFromUtc(change.atUtc.addSecs(-1)), 1.0 * change.offsetFromUtc});
    return found;
}

} // namespace mfg

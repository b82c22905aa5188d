#include "core/market/data_events.h"

#include "core/market/cancellation.h"
#include "core/market/tolerances.h"
#include "core/scenario/limits.h"
#include "core/scenario/scenario.h"

#include <algorithm>

namespace mfg {
namespace {

/// A step is halved where ∫|signal − chord| dt over it exceeds this share of a row times the signal's
/// variation. A sine then gets at least ten steps a period.
constexpr double largestBulge = 0.05;

/// A jump below this share of the variation is left to the step's mean.
constexpr double smallestJump = 1e-3;

/// Places count rows.
class EventSearch {
public:
    EventSearch(const Signal& signal, const Timeline& timeline, const std::stop_token& stop)
        : signal_(signal), timeline_(timeline),
          probes_(DataEvents::probesPerRow * std::min(timeline.timeSteps, DataEvents::mostRowsProbed)),
          spacing_(timeline.timeSteps / static_cast<double>(probes_.size())) {
        for (Eigen::Index i = 0; i < probes_.size(); ++i)
            probes_[i] = placeOf(i);
        constexpr Eigen::Index atOnce = 8192;
        for (Eigen::Index first = 0; first < probes_.size(); first += atOnce) {
            throwIfStopped(stop);
            evaluate(
                {probes_.data() + first, static_cast<std::size_t>(std::min(atOnce, probes_.size() - first))});
        }
        // The mean deviation, unlike the range, is not set by one tall spike that would hide the others.
        variation_ = (probes_ - probes_.mean()).abs().mean() + 1e-3 * probes_.abs().mean();
    }

    /// The jumps, and the cuts between them. `leniency` multiplies both thresholds.
    std::vector<TimeCut> cuts(double leniency) const {
        std::vector<TimeCut> found;
        const auto change = [&](Eigen::Index i) {
            return i < 0 || i + 1 >= probes_.size() ? 0 : std::abs(probes_[i + 1] - probes_[i]);
        };
        for (Eigen::Index i = 0; i + 1 < probes_.size(); ++i)
            if (change(i) > leniency * smallestJump * variation_ &&
                change(i) > 2 * std::min(change(i - 1), change(i + 1)))
                if (const std::optional<TimeCut> jump = jumpAfter(i))
                    found.push_back(*jump);
        const std::size_t jumps = found.size();
        TimeCut from{0, Join::Jump};
        for (std::size_t next = 0; from.place < timeline_.timeSteps;) {
            TimeCut to{std::floor(from.place) + 1, Join::Continuous};
            if (next < jumps && found[next].place <= to.place)
                to = found[next++];
            halve(from, to, leniency * largestBulge * variation_, found);
            from = to;
        }
        return found;
    }

private:
    double placeOf(Eigen::Index probe) const { return (static_cast<double>(probe) + 0.5) * spacing_; }

    /// Turns places into values. Where the formula has none, whoever samples it says so.
    void evaluate(std::span<double> places) const {
        Eigen::Map<Series> values(places.data(), std::ssize(places));
        values = timeline_.horizon * values / timeline_.timeSteps;
        signal_(places);
        values = (values.abs() <= limits::magnitude).select(values, 0);
    }

    double at(double place) const {
        evaluate({&place, 1});
        return place;
    }

    /// Bisects toward the larger change. That of a smooth function halves each time, and that of a jump
    /// stays.
    std::optional<TimeCut> jumpAfter(Eigen::Index probe) const {
        Interval places{placeOf(probe), placeOf(probe + 1)};
        const Interval outer{probes_[probe], probes_[probe + 1]};
        Interval values = outer;
        for (int halving = 0; halving < 30; ++halving) {
            const double middle = at(places.centre());
            const bool early = std::abs(middle - values.min) > std::abs(values.max - middle);
            (early ? places.max : places.min) = places.centre();
            (early ? values.max : values.min) = middle;
            if (halving < 5 && std::abs(values.width()) < 0.3 * std::abs(outer.width()))
                return std::nullopt;
        }
        // The flank of a narrow hill is steep too, but goes on rising to either side.
        const auto changeWithin = [&](double reach) {
            return std::abs(at(places.max + reach) - at(places.max - reach));
        };
        if (changeWithin(1.5 * tolerance::shortestStep) > 1.5 * changeWithin(0.5 * tolerance::shortestStep))
            return std::nullopt;
        const double row = std::round(places.max);
        if (std::abs(places.max - row) >= tolerance::shortestStep)
            return TimeCut{places.max, Join::Jump};
        return TimeCut{row, std::abs(at(row) - outer.min) < 0.25 * std::abs(outer.width()) ? Join::JumpAfter
                                                                                           : Join::Jump};
    }

    /// The probes in a span or, in a short one, fresh values. An event may reach into it from a probe just
    /// outside, so those count too unless a jump lies between.
    Series valuesBetween(TimeCut from, TimeCut to) const {
        constexpr int fewest = 8;
        const auto probeAfter = [&](double place) {
            return static_cast<Eigen::Index>(std::ceil(place / spacing_ - 0.5));
        };
        if (probeAfter(to.place) - probeAfter(from.place) < fewest) {
            Series values = Series::LinSpaced(fewest, from.place + tolerance::shortestStep,
                                              to.place - tolerance::shortestStep);
            evaluate({values.data(), fewest});
            return values;
        }
        const Eigen::Index first =
            std::max<Eigen::Index>(probeAfter(from.place) - (from.join == Join::Continuous ? 1 : 0), 0);
        const Eigen::Index end =
            std::min(probeAfter(to.place) + (to.join == Join::Continuous ? 1 : 0), probes_.size());
        return probes_.segment(first, end - first);
    }

    void halve(TimeCut from, TimeCut to, double allowed, std::vector<TimeCut>& found) const {
        const double width = to.place - from.place;
        if (width < 4 * tolerance::shortestStep)
            return;
        const Series values = valuesBetween(from, to);
        if (width * (values - Series::LinSpaced(values.size(), values[0], values[values.size() - 1]))
                        .abs()
                        .mean() <=
            allowed)
            return;
        const TimeCut middle = found.emplace_back(TimeCut{from.place + width / 2, Join::Continuous});
        halve(from, middle, allowed, found);
        halve(middle, to, allowed, found);
    }

    const Signal& signal_;
    const Timeline& timeline_;
    Series probes_;
    double spacing_;
    double variation_;
};

} // namespace

void DataEvents::follow(const Signal& signal, bool movesPriceAtOnce, const Timeline& timeline,
                        const std::stop_token& stop) {
    const EventSearch search(signal, timeline, stop);
    std::vector<TimeCut> found = search.cuts(1);
    for (int doublings = 1; std::ssize(found) > std::int64_t{mostCutsPerRow} * timeline.timeSteps;
         ++doublings) {
        throwIfStopped(stop);
        tooMany = true;
        found = search.cuts(std::exp2(doublings));
    }
    for (const TimeCut& cut : found)
        if (cut.place > 0 && cut.place < timeline.timeSteps)
            cuts.push_back({cut.place, movesPriceAtOnce ? cut.join : Join::Continuous});
    std::ranges::stable_sort(cuts, {}, &TimeCut::place);
}

bool DataEvents::areDense(const Timeline& timeline) const {
    constexpr double rowsApart = 4;
    const auto close = [](const TimeCut& a, const TimeCut& b) {
        return b.place - a.place >= tolerance::shortestStep && b.place - a.place < rowsApart;
    };
    return tooMany || (!cuts.empty() && (cuts.front().place < rowsApart ||
                                         timeline.timeSteps - cuts.back().place < rowsApart ||
                                         std::ranges::adjacent_find(cuts, close) != cuts.end()));
}

} // namespace mfg

#include "core/market/step_tree.h"

#include "core/market/tolerances.h"

#include <algorithm>
#include <numeric>

namespace mfg {
namespace {

using tolerance::shortestStep;

/// Where each news cuts the timeline, and last its end. A cut is never moved across the start of a row.
std::vector<double> placesOf(const News& news, const Timeline& timeline) {
    std::vector<double> places;
    for (const Fork& fork : news.forks) {
        double place = fork.time / timeline.dt();
        const double row = std::floor(place + 1e-9);
        if (place - row < 1e-9)
            place = row;
        else
            place = place - row > 1 - shortestStep ? row + 1 : std::max(place, row + shortestStep);
        place = std::min(place, timeline.timeSteps - shortestStep);
        places.push_back(!places.empty() && place - places.back() < shortestStep / 2 ? places.back() : place);
    }
    places.push_back(timeline.timeSteps);
    return places;
}

} // namespace

std::vector<StepTree::Stretch> StepTree::stretchesOf(const Timeline& timeline,
                                                     const std::vector<double>& newsPlaces, int timeSteps,
                                                     std::span<const TimeCut> cuts) {
    const int even = std::min(timeSteps, timeline.timeSteps);
    std::vector<double> fixed = newsPlaces;
    for (int k = 0; k < even; ++k)
        fixed.push_back(1.0 * k * timeline.timeSteps / even);
    std::ranges::inplace_merge(fixed, fixed.begin() + std::ssize(newsPlaces));
    fixed.erase(std::unique(fixed.begin(), fixed.end()), fixed.end());

    // A cut that is too near another boundary passes its join on to that.
    std::vector<TimeCut> boundaries;
    auto cut = cuts.begin();
    for (const double place : fixed) {
        TimeCut own{place, Join::Continuous};
        for (; cut != cuts.end() && cut->place < place + shortestStep / 2; ++cut) {
            if (cut->place > place - shortestStep / 2)
                own.join = std::max(own.join, cut->join);
            else if (cut->place < boundaries.back().place + shortestStep)
                boundaries.back().join = std::max(boundaries.back().join, cut->join);
            else
                boundaries.push_back(*cut);
        }
        boundaries.push_back(own);
    }

    std::vector<Stretch> stretches;
    for (std::size_t n = 0; n + 1 < boundaries.size(); ++n) {
        const double length = boundaries[n + 1].place - boundaries[n].place;
        const int parts = std::clamp(static_cast<int>(length / shortestStep), 1, timeSteps / even);
        for (int part = 0; part < parts; ++part)
            stretches.push_back({boundaries[n].place + length * part / parts, length / parts,
                                 part == 0 ? boundaries[n].join : Join::Continuous});
    }
    return stretches;
}

double StepTree::sizeFor(const Timeline& timeline, const News& news, int timeSteps,
                         std::span<const TimeCut> cuts) {
    double rows = 0;
    double branches = 1;
    const std::vector<double> places = placesOf(news, timeline);
    for (std::size_t n = 0; n < places.size(); ++n) {
        const double from = n > 0 ? places[n - 1] : 0;
        const auto cutsBefore = [&](double place) {
            return std::ranges::lower_bound(cuts, place, {}, &TimeCut::place);
        };
        const auto withinRows =
            std::count_if(cutsBefore(from), cutsBefore(places[n]),
                          [](const TimeCut& cut) { return cut.place != std::floor(cut.place); });
        rows += branches * (std::ceil(places[n]) - std::floor(from) + static_cast<double>(withinRows));
        branches *= n < news.forks.size() ? static_cast<double>(news.forks[n].outcomes.size()) : 1;
    }
    return rows * timeSteps / timeline.timeSteps;
}

StepTree::StepTree(const Timeline& timeline, const News& news, int timeSteps, std::span<const TimeCut> cuts)
    : timeline_(timeline) {
    const std::vector<double> places = placesOf(news, timeline);
    std::vector<int> paths(news.paths.size());
    std::iota(paths.begin(), paths.end(), 0);
    std::vector<Step> ends(paths.size());
    grow(news, places, stretchesOf(timeline, places, timeSteps, cuts), {}, paths, ends);
    size_ = static_cast<int>(steps_.size());
    steps_.insert(steps_.end(), ends.begin(), ends.end());
}

void StepTree::grow(const News& news, const std::vector<double>& newsPlaces,
                    const std::vector<Stretch>& stretches, Step next, const std::vector<int>& paths,
                    std::vector<Step>& ends) {
    const auto fork = static_cast<std::size_t>(next.known);
    next.path = paths.front();
    if (next.place < newsPlaces[fork])
        branches_.push_back({static_cast<int>(steps_.size()), 0});
    while (next.place < newsPlaces[fork]) {
        const auto depth = static_cast<std::size_t>(next.depth);
        next.length = stretches[depth].length;
        next.join = stretches[depth].join;
        steps_.push_back(next);
        next.parent = static_cast<int>(steps_.size()) - 1;
        branches_.back().end = next.parent + 1;
        next.place = depth + 1 < stretches.size() ? stretches[depth + 1].place : newsPlaces.back();
        next.row = static_cast<int>(next.place);
        ++next.depth;
    }
    if (fork == news.forks.size()) {
        steps_.back().isLast = true;
        ends[static_cast<std::size_t>(next.path)] = next;
        return;
    }
    const std::vector<Fork::Outcome>& outcomes = news.forks[fork].outcomes;
    if (next.parent >= 0 && outcomes.size() > 1)
        steps_[static_cast<std::size_t>(next.parent)].forks = true;
    for (int outcome = 0; outcome < std::ssize(outcomes); ++outcome) {
        std::vector<int> left = paths;
        std::erase_if(left, [&](int path) { return news.path(path).outcomes[fork] != outcome; });
        Step child = next;
        child.chance *= outcomes[static_cast<std::size_t>(outcome)].chance;
        ++child.known;
        grow(news, newsPlaces, stretches, child, left, ends);
    }
}

std::vector<Interval> StepTree::spans() const {
    std::vector<Interval> all;
    for (const int index : stepsOf(0))
        all.push_back(spanOf(index));
    return all;
}

std::vector<int> StepTree::stepsOf(int path) const {
    const Step& end = (*this)[endOf(path)];
    std::vector<int> steps(static_cast<std::size_t>(end.depth));
    for (int index = end.parent; index >= 0; index = (*this)[index].parent)
        steps[static_cast<std::size_t>((*this)[index].depth)] = index;
    return steps;
}

std::vector<int> StepTree::rowsOf(int path) const {
    std::vector<int> steps = stepsOf(path);
    std::erase_if(steps, [this](int index) { return !(*this)[index].startsRow(); });
    return steps;
}

// Two news that are very close may be one cut here and two there. The branch before then stands in.
Branch StepTree::branchLike(const Step& other) const {
    const auto branchOf = [this](int index) {
        return *std::ranges::upper_bound(branches_, index, {}, &Branch::end);
    };
    Branch branch = branchOf((*this)[endOf(std::min(other.path, pathCount() - 1))].parent);
    while ((*this)[branch.first].known > other.known && (*this)[branch.first].parent >= 0)
        branch = branchOf((*this)[branch.first].parent);
    return branch;
}

int StepTree::stepAt(Branch branch, double place) const {
    const auto after = std::ranges::upper_bound(steps_.begin() + branch.first + 1,
                                                steps_.begin() + branch.end, place, {}, &Step::place);
    return static_cast<int>(after - steps_.begin()) - 1;
}

Series StepTree::weights(bool centred) const {
    return Series::NullaryExpr(size_, [&](Eigen::Index k) {
        const Step& step = (*this)[static_cast<int>(k)];
        return step.chance * step.length *
               timeline_.discountOver(timeAt(step.place + (centred ? step.length / 2 : 0)));
    });
}

void StepTree::addToRows(int step, double value, Series& rows) const {
    const Step& own = (*this)[step];
    for (int row = own.row; row < own.end() && row < rows.size(); ++row)
        rows[row] += (std::min(own.end(), row + 1.0) - std::max<double>(own.place, row)) * value;
}

Series StepTree::expectedOnRows(const Series& onSteps) const {
    Series mean = Series::Zero(timeline_.timeSteps);
    for (int k = 0; k < size_; ++k)
        addToRows(k, (*this)[k].chance * onSteps[k], mean);
    return mean;
}

Series StepTree::meansOverRows(const Series& onSteps, int path) const {
    Series mean = Series::Zero(timeline_.timeSteps);
    for (const int k : stepsOf(path))
        addToRows(k, onSteps[k], mean);
    return mean;
}

Series StepTree::meansAlongPaths(const Series& onSteps) const {
    Series sums(sizeWithEnds());
    for (int k = 0; k < sizeWithEnds(); ++k) {
        const Step& step = (*this)[k];
        sums[k] = (step.parent < 0 ? 0 : sums[step.parent]) + (k < size_ ? step.length * onSteps[k] : 0);
    }
    return sums.tail(pathCount()) / timeline_.timeSteps;
}

Series StepTree::spreadByDepth(const Series& onSpans) const {
    return Series::NullaryExpr(size_,
                               [&](Eigen::Index k) { return onSpans[(*this)[static_cast<int>(k)].depth]; });
}

Series StepTree::spread(const Series& onRows) const {
    return Series::NullaryExpr(size_,
                               [&](Eigen::Index k) { return onRows[(*this)[static_cast<int>(k)].row]; });
}

} // namespace mfg

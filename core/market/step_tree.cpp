#include "core/market/step_tree.h"

#include <algorithm>
#include <numeric>

namespace mfg {
namespace {

/// A shorter step would weigh too little for its price to be found.
constexpr double shortestStep = 1e-3;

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

double countSteps(const News& news, const std::vector<double>& places) {
    double steps = std::ceil(places.front());
    double branches = 1;
    for (std::size_t n = 0; n < news.forks.size(); ++n) {
        branches *= static_cast<double>(news.forks[n].outcomes.size());
        steps += branches * (std::ceil(places[n + 1]) - std::floor(places[n]));
    }
    return steps;
}

} // namespace

StepTree::StepTree(const Timeline& timeline, const News& news, double mostSteps) : timeline_(timeline) {
    const std::vector<double> places = placesOf(news, timeline);
    if (const double count = countSteps(news, places); count > mostSteps)
        throw InputError(Key::TimeSteps, std::to_string(timeline.timeSteps),
                         "The news branches them into " + roughly(count, 9) +
                             " steps, which with the space steps pass the limit of 20 million grid nodes. "
                             "Use fewer steps or histories.");
    std::vector<int> paths(news.paths.size());
    std::iota(paths.begin(), paths.end(), 0);
    std::vector<Step> ends(paths.size());
    grow(news, places, {}, paths, ends);
    size_ = static_cast<int>(steps_.size());
    steps_.insert(steps_.end(), ends.begin(), ends.end());
}

void StepTree::grow(const News& news, const std::vector<double>& places, Step next,
                    const std::vector<int>& paths, std::vector<Step>& ends) {
    const auto fork = static_cast<std::size_t>(next.known);
    next.path = paths.front();
    if (next.place < places[fork])
        branches_.push_back({static_cast<int>(steps_.size()), 0});
    while (next.place < places[fork]) {
        const double end = std::min(next.row + 1.0, places[fork]);
        next.length = end - next.place;
        steps_.push_back(next);
        next.parent = static_cast<int>(steps_.size()) - 1;
        branches_.back().end = next.parent + 1;
        next.place = end;
        next.row = static_cast<int>(end);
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
        grow(news, places, child, left, ends);
    }
}

std::vector<Interval> StepTree::spans() const {
    std::vector<Interval> all;
    for (const int index : stepsOf(0))
        all.push_back({timeAt((*this)[index].place), timeAt((*this)[index].place + (*this)[index].length)});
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

Series StepTree::weights(bool centred) const {
    return Series::NullaryExpr(size_, [&](Eigen::Index k) {
        const Step& step = (*this)[static_cast<int>(k)];
        const double discount = timeline_.discount;
        return step.chance * step.length *
               (discount == 0 ? 1
                              : std::exp(-discount * timeAt(step.place + (centred ? step.length / 2 : 0))));
    });
}

Series StepTree::expectedOnRows(const Series& onSteps) const {
    Series mean = Series::Zero(timeline_.timeSteps);
    for (int k = 0; k < size_; ++k)
        mean[(*this)[k].row] += (*this)[k].chance * (*this)[k].length * onSteps[k];
    return mean;
}

Series StepTree::meansAlongPaths(const Series& atStarts) const {
    Series sums(sizeWithEnds());
    for (int k = 0; k < sizeWithEnds(); ++k) {
        const Step& step = (*this)[k];
        sums[k] =
            (step.parent < 0 ? 0 : sums[step.parent]) + (k < size_ && step.startsRow() ? atStarts[k] : 0);
    }
    return sums.tail(pathCount()) / timeline_.timeSteps;
}

Series StepTree::spread(const Series& onRows) const {
    return Series::NullaryExpr(size_,
                               [&](Eigen::Index k) { return onRows[(*this)[static_cast<int>(k)].row]; });
}

} // namespace mfg

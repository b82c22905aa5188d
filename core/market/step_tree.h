#pragma once

#include "core/market/data_events.h"
#include "core/market/news.h"

#include <span>

namespace mfg {

/// A time, with what is known by then: so many news, as they turn out in one history.
struct Instant {
    double time = 0;
    int known = 0;
    int path = 0;

    bool operator==(const Instant&) const = default;
};

/// One step in time, or the end of a history. Places and lengths count rows.
struct Step {
    int parent = -1;
    int row = 0; ///< The one in which it starts.
    double place = 0;
    double length = 1;
    Join join = Join::Continuous; ///< With the step before.
    double chance = 1;
    int depth = 0; ///< How many steps come before it.
    int known = 0; ///< How many news have come.
    int path = 0;  ///< The first history that passes through it.
    bool forks = false;
    bool isLast = false;

    Instant at(double time) const { return {time, known, path}; }
    bool startsRow() const { return place == row; }
    double end() const { return place + length; }
};

/// The steps from one news to the next, in one history so far.
struct Branch {
    int first;
    int end;
};

/// Steps in time. They are even, except that news and `cuts` divide those in which they fall. With news each
/// history so far has its own. A parent comes before its children, and a branch's steps follow each other.
/// After all steps comes one entry for the end of each history.
class StepTree {
public:
    /// The rows themselves, cut only by the news.
    explicit StepTree(const Timeline& timeline, const News& news = {})
        : StepTree(timeline, news, timeline.timeSteps, {}) {}

    /// With more `timeSteps` than rows, each step of the rows' tree, cuts included, is divided alike.
    StepTree(const Timeline& timeline, const News& news, int timeSteps, std::span<const TimeCut> cuts);

    /// About how many steps that would make, without taking their memory.
    static double sizeFor(const Timeline& timeline, const News& news, int timeSteps,
                          std::span<const TimeCut> cuts);

    int size() const { return size_; }
    int sizeWithEnds() const { return static_cast<int>(steps_.size()); }
    const Step& operator[](int index) const { return steps_[static_cast<std::size_t>(index)]; }
    int endOf(int path) const { return size_ + path; }
    int pathCount() const { return sizeWithEnds() - size_; }
    int newsCount() const { return steps_.back().known; }
    const Timeline& timeline() const { return timeline_; }
    const std::vector<Branch>& branches() const { return branches_; }

    double longestStep() const { return std::ranges::max(steps_, {}, &Step::length).length; }
    double timeAt(double place) const { return timeline_.horizon * place / timeline_.timeSteps; }
    double dtOf(int index) const { return timeline_.dt() * (*this)[index].length; }
    Interval spanOf(int index) const { return {timeAt((*this)[index].place), timeAt((*this)[index].end())}; }

    Instant startOf(int index) const { return (*this)[index].at(timeAt((*this)[index].place)); }
    /// The time that the steps of each depth cover.
    std::vector<Interval> spans() const;

    /// A history's steps, in order.
    std::vector<int> stepsOf(int path) const;

    /// Of those, the ones that start a row.
    std::vector<int> rowsOf(int path) const;

    /// The branch in which as much is known, and the same, as in a step of another tree of the same news.
    Branch branchLike(const Step& other) const;

    /// The step of a branch that holds a place, or else the nearest.
    int stepAt(Branch branch, double place) const;

    /// What money that flows in each step counts for: its chance, its length and the discount.
    Series weights(bool centred) const;

    /// The expected mean over each row.
    Series expectedOnRows(const Series& onSteps) const;

    /// The mean over each row in one history.
    Series meansOverRows(const Series& onSteps, int path) const;

    /// For each history, the mean over time.
    Series meansAlongPaths(const Series& onSteps) const;

    /// Each step gets the value of the row in which it starts, …
    Series spread(const Series& onRows) const;

    /// … or that of its depth.
    Series spreadByDepth(const Series& onSpans) const;

private:
    struct Stretch {
        double place;
        double length;
        Join join;
    };

    static std::vector<Stretch> stretchesOf(const Timeline& timeline, const std::vector<double>& newsPlaces,
                                            int timeSteps, std::span<const TimeCut> cuts);
    void grow(const News& news, const std::vector<double>& newsPlaces, const std::vector<Stretch>& stretches,
              Step next, const std::vector<int>& paths, std::vector<Step>& ends);
    void addToRows(int step, double value, Series& rows) const;

    Timeline timeline_;
    std::vector<Step> steps_;
    std::vector<Branch> branches_;
    int size_ = 0;
};

} // namespace mfg

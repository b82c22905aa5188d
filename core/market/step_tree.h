#pragma once

#include "core/market/news.h"

namespace mfg {

/// One of the scheme's steps, or the end of a history. Places and lengths count the timeline's steps.
struct Step {
    int parent = -1;
    int row = 0; ///< The timeline's step that it lies in.
    double place = 0;
    double length = 1; ///< Less than 1 where news cuts a row.
    double chance = 1;
    int depth = 0; ///< How many steps come before it.
    int known = 0; ///< How many news have come.
    int path = 0;  ///< The first history that passes through it.
    bool forks = false;
    bool isLast = false;

    bool startsRow() const { return place == row; }
};

/// The steps from one news to the next, in one history so far.
struct Branch {
    int first;
    int end;
};

/// The steps on which the scheme works. Without news they are the timeline's own. With news each history so
/// far has its own, and a step is cut in two where news falls within it. A parent comes before its children,
/// and a branch's steps follow each other. After all steps comes one entry for the end of each history.
class StepTree {
public:
    /// Throws InputError, before it takes the memory, if there would be more than `mostSteps`.
    explicit StepTree(const Timeline& timeline, const News& news = {}, double mostSteps = 1e9);

    int size() const { return size_; }
    int sizeWithEnds() const { return static_cast<int>(steps_.size()); }
    const Step& operator[](int index) const { return steps_[static_cast<std::size_t>(index)]; }
    int endOf(int path) const { return size_ + path; }
    int pathCount() const { return sizeWithEnds() - size_; }
    int newsCount() const { return steps_.back().known; }
    /// Whether they are just the timeline's steps.
    bool isTimeline() const { return newsCount() == 0; }
    const Timeline& timeline() const { return timeline_; }
    const std::vector<Branch>& branches() const { return branches_; }

    double lengthBefore(int index) const {
        return (*this)[index].parent < 0 ? 1 : (*this)[(*this)[index].parent].length;
    }
    double timeAt(double place) const { return timeline_.horizon * place / timeline_.timeSteps; }
    /// The time that the steps of each depth cover.
    std::vector<Interval> spans() const;

    /// A history's steps, in order.
    std::vector<int> stepsOf(int path) const;
    /// Of those, the ones that start a row.
    std::vector<int> rowsOf(int path) const;
    /// The branch in which as much is known, and the same, as in a step of another tree of the same news.
    Branch branchLike(const Step& other) const;

    /// What money that flows in each step counts for: its chance, its length and the discount.
    Series weights(bool centred) const;
    /// The expected mean over each row.
    Series expectedOnRows(const Series& onSteps) const;
    /// For each history, the mean over its rows of values that hold at the steps' starts.
    Series meansAlongPaths(const Series& atStarts) const;
    /// Each step gets its row's value.
    Series spread(const Series& onRows) const;

private:
    void grow(const News& news, const std::vector<double>& places, Step next, const std::vector<int>& paths,
              std::vector<Step>& ends);

    Timeline timeline_;
    std::vector<Step> steps_;
    std::vector<Branch> branches_;
    int size_ = 0;
};

} // namespace mfg

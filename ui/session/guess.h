#pragma once

#include "core/edits/sketch.h"

#include <map>

namespace mfg::ui {

/// A curve that the class has drawn on a covered plot.
class Guess {
public:
    /// `across` is the plot's horizontal range.
    explicit Guess(Interval across) : across_(across) {}

    /// Draws over whatever was between the two points.
    void draw(SketchPoint from, SketchPoint to);

    Series x() const;
    Series y() const;

    /// From 0 to 100, over the part that was drawn. It is 0 where the mean gap to the answer reaches half of
    /// `span`.
    double score(const Series& answerX, const Series& answerY, double span) const;

    /// The share of the plot's width that was drawn.
    double extent() const { return static_cast<double>(values_.size()) / (cells + 1); }

private:
    static constexpr int cells = 120;

    Interval across_;
    std::map<int, double> values_;
};

} // namespace mfg::ui

#include "ui/session/guess.h"

namespace mfg::ui {

void Guess::draw(SketchPoint from, SketchPoint to) {
    const auto cellOf = [this](double x) {
        return static_cast<int>(
            std::lround(std::clamp((x - across_.min) / across_.width(), 0.0, 1.0) * cells));
    };
    const int first = cellOf(from.time);
    const int last = cellOf(to.time);
    for (int cell = std::min(first, last); cell <= std::max(first, last); ++cell)
        values_[cell] =
            first == last ? to.value : std::lerp(from.value, to.value, 1.0 * (cell - first) / (last - first));
}

Series Guess::x() const {
    Series positions(std::ssize(values_));
    std::ranges::transform(values_, positions.begin(), [this](const auto& entry) {
        return across_.min + across_.width() * entry.first / cells;
    });
    return positions;
}

Series Guess::y() const {
    Series heights(std::ssize(values_));
    std::ranges::transform(values_, heights.begin(), [](const auto& entry) { return entry.second; });
    return heights;
}

double Guess::score(const Series& answerX, const Series& answerY, double span) const {
    const auto count = static_cast<std::size_t>(answerX.size());
    const Polyline answer{{answerX.data(), count}, {answerY.data(), count}};
    const double gap = (y() - x().unaryExpr([&](double at) { return answer.at(at); })).abs().mean();
    return 100 * std::max(0.0, 1 - 2 * gap / span);
}

} // namespace mfg::ui

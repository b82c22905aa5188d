#include "core/edits/sketch.h"

#include "core/edits/experiments.h"
#include "core/edits/plain_numbers.h"
#include "core/edits/rounding.h"
#include "core/edits/shapes.h"
#include "core/scenario/parameter_use.h"

#include <utility>

namespace mfg {
namespace {

int stepAt(const Grid& grid, double time) {
    return static_cast<int>(std::lround(std::clamp(time / grid.dt(), 0.0, grid.timeSteps - 1.0)));
}

/// Values on the grid's times, overwritten wherever the pen passes.
class Trace {
public:
    Trace(const Grid& grid, Series values) : grid_(grid), values_(std::move(values)) {}

    const Series& extendTo(SketchPoint point) {
        const SketchPoint from = last_.value_or(point);
        const int first = stepAt(grid_, from.time);
        const int last = stepAt(grid_, point.time);
        for (int k = std::min(first, last); k <= std::max(first, last); ++k)
            values_[k] = roundToDigits(
                first == last ? point.value
                              : std::lerp(from.value, point.value, 1.0 * (k - first) / (last - first)),
                4);
        // Nobody can start or end a stroke on the very edge, and what it missed would stand as a spike.
        const int margin = grid_.timeSteps * 3 / 100;
        if (last <= margin)
            values_.head(last).setConstant(values_[last]);
        if (const int after = grid_.timeSteps - 1 - last; after <= margin)
            values_.tail(after).setConstant(values_[last]);
        last_ = point;
        return values_;
    }

private:
    Grid grid_;
    Series values_;
    std::optional<SketchPoint> last_;
};

class PriceDrawing final : public Sketch {
public:
    PriceDrawing(const Grid& grid, const Series& price) : grid_(grid), trace_(grid, price) {}

    void moveTo(SketchPoint point, Scenario& scenario) override {
        postPrice(scenario, grid_, trace_.extendTo(point));
    }

private:
    Grid grid_;
    Trace trace_;
};

class Drawing final : public Sketch {
public:
    explicit Drawing(std::shared_ptr<const Market> market)
        : market_(std::move(market)), scale_(market_->supply.scale == 0 ? 1 : market_->supply.scale),
          trace_(market_->agents().grid, market_->supply.expected / scale_) {}

    void moveTo(SketchPoint point, Scenario& scenario) override {
        const Grid& grid = market_->agents().grid;
        // News and surprises stay on top of what is drawn.
        const Series& base = trace_.extendTo(
            {point.time, (point.value - market_->supply.deviation()[stepAt(grid, point.time)]) / scale_});
        const Scenario before = scenario;
        const Series times = grid.times(grid.timeSteps);
        scenario.supply.form = SupplyForm::Samples;
        scenario.supply.times = NumberList({times.begin(), times.end()});
        scenario.supply.values = NumberList({base.begin(), base.end()});
        scenario.supply.shock = "0"; // It is part of the samples now.
        if (scenario.supply.volatility == "0")
            scenario.supply.reversion = SupplySpec{}.reversion;
        if (market_->supply.scale == 0)
            scenario.supply.scale = "1";
        dropOrphans(before, scenario);
    }

private:
    std::shared_ptr<const Market> market_;
    double scale_;
    Trace trace_;
};

class ShockDrag final : public Sketch {
public:
    explicit ShockDrag(std::shared_ptr<const Market> market) : market_(std::move(market)) {}

    void moveTo(SketchPoint point, Scenario& scenario) override {
        const Grid& grid = market_->agents().grid;
        if (!hasBell(scenario))
            addBell(scenario);
        const std::vector<std::string> names = bellSliders(scenario);
        const int step = stepAt(grid, point.time);
        const double calm =
            market_->supply.scale * market_->supply.base[step] + market_->supply.deviation()[step];
        scenario.findParameter(names[0])->assign(roundToDigits(point.value - calm, 3));
        scenario.findParameter(names[1])->assign(roundToDigits(grid.t(step), 4));
    }

private:
    /// Size, time and length, if the shock ends in a bell; the order is that of the formula.
    static std::vector<std::string> bellSliders(const Scenario& scenario) {
        const std::string& shock = scenario.supply.shock;
        const std::vector<std::string> used = parametersIn(scenario, Key::Shock);
        for (std::size_t i = 0; i + 2 < used.size(); ++i)
            if (const std::string bell = used[i] + "*exp(-((t - " + used[i + 1] + ")/" + used[i + 2] + ")^2)";
                shock == bell || shock.ends_with(" + " + bell))
                return {used[i], used[i + 1], used[i + 2]};
        return {};
    }

    static bool hasBell(const Scenario& scenario) { return !bellSliders(scenario).empty(); }

    /// A shock that the user wrote stays, and the bell is added to it.
    void addBell(Scenario& scenario) const {
        const std::string own = std::exchange(scenario.supply.shock, "0");
        applyShape(scenario, *std::ranges::find(allShapes(), Key::Shock, &Shape::key),
                   market_->agents().grid);
        if (trimmed(own) != "0")
            scenario.supply.shock = '(' + own + ") + " + scenario.supply.shock;
    }

    std::shared_ptr<const Market> market_;
};

class BoundDrag final : public Sketch {
public:
    BoundDrag(Key bound, Interval band, double span) : bound_(bound), band_(band), span_(span) {}

    void moveTo(SketchPoint point, Scenario& scenario) override {
        const double price = roundedFinerThan(span_ / 50, point.value);
        const Scenario before = scenario;
        assignNumber(scenario, *scenario.formula(bound_),
                     bound_ == Key::PriceCap ? std::max(price, band_.min) : std::min(price, band_.max));
        dropOrphans(before, scenario);
    }

private:
    Key bound_;
    Interval band_;
    double span_;
};

class ForkDrag final : public Sketch {
public:
    ForkDrag(int news, const Timeline& timeline) : news_(news), timeline_(timeline) {}

    void moveTo(SketchPoint point, Scenario& scenario) override {
        const double time = std::clamp(point.time, 0.0, 0.98 * timeline_.horizon);
        const Scenario before = scenario;
        assignNumber(scenario, scenario.newsAt(news_).time, roundedFinerThan(timeline_.horizon / 100, time));
        dropOrphans(before, scenario);
    }

private:
    int news_;
    Timeline timeline_;
};

} // namespace

std::unique_ptr<Sketch> beginMovingFork(int news, const Timeline& timeline) {
    return std::make_unique<ForkDrag>(news, timeline);
}

std::unique_ptr<Sketch> beginMovingBound(Key bound, Interval band, double span) {
    return std::make_unique<BoundDrag>(bound, band, span);
}

std::unique_ptr<Sketch> beginDrawing(std::shared_ptr<const Market> market) {
    return std::make_unique<Drawing>(std::move(market));
}

std::unique_ptr<Sketch> beginDrawingPrice(const Grid& grid, const Series& price) {
    return std::make_unique<PriceDrawing>(grid, price);
}

std::unique_ptr<Sketch> beginShock(std::shared_ptr<const Market> market) {
    return std::make_unique<ShockDrag>(std::move(market));
}

} // namespace mfg

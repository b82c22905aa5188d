#include "core/solve/characteristics/fan.h"

#include "core/market/cancellation.h"
#include "core/solve/characteristics/hermite.h"

#include <utility>

namespace mfg::characteristics {
namespace {

constexpr double fanAccuracy = 1e-7;
constexpr std::array pathCounts{17, 97, 385};

/// One row for each path: holdings, marginal cost, value.
using Paths = Eigen::Array<double, Eigen::Dynamic, 3>;

enum class Shortfall { None, Left, Right, Detail, Runaway };

class FanTracer {
public:
    FanTracer(const Market& market, const Marginals& marginals, const std::stop_token& stop)
        : grid_(market.agents().grid), marginals_(marginals), stop_(stop), costs_(market),
          supply_(*market.supplyCurve), range_{grid_.x(-market.agents().padding().left),
                                               grid_.x(grid_.spaceSteps + market.agents().padding().right)} {}

    std::optional<Fan> trace() {
        for (Shortfall shortfall = attempt(); shortfall != Shortfall::None; shortfall = attempt()) {
            if (shortfall == Shortfall::Detail)
                ++level_;
            else if (shortfall == Shortfall::Left)
                range_.min -= grid_.domain.min - range_.min;
            else if (shortfall == Shortfall::Right)
                range_.max += range_.max - grid_.domain.max;
            if (shortfall == Shortfall::Runaway ||
                range_.width() > 4 * widestPaddingInWindows * grid_.domain.width())
                return std::nullopt;
        }
        return std::move(fan_);
    }

private:
    Shortfall attempt() {
        const Series ends = Series::LinSpaced(pathCounts[level_], range_.min, range_.max);
        paths_.resize(ends.size(), 3);
        for (Eigen::Index i = 0; i < ends.size(); ++i) {
            const Jet cost = costs_.terminal(ends[i]);
            paths_.row(i) << ends[i], cost.slope, cost.value;
        }
        fan_.moments.assign(static_cast<std::size_t>(grid_.timeSteps) + 1, {});
        velocity_.reset();
        time_ = step_ = grid_.horizon;
        panel_ = marginals_.mesh.panels() - 1;
        for (int k = grid_.timeSteps; k >= 0; --k) {
            while (time_ > grid_.t(k) + 1e-14 * grid_.horizon) {
                auto& handovers =
                    fan_.moments[static_cast<std::size_t>(std::min(k + 1, grid_.timeSteps))].before;
                if (!stepBackToward(grid_.t(k)) && !dropFastestEnd(handovers))
                    return Shortfall::Runaway;
                if (const Shortfall shortfall = coverage(); shortfall != Shortfall::None)
                    return shortfall;
                handOverIfSpread(handovers);
            }
            if (level_ + 1 < pathCounts.size() && interpolationError() > fanAccuracy)
                return Shortfall::Detail;
            fan_.moments[static_cast<std::size_t>(k)].front = front();
        }
        return Shortfall::None;
    }

    Front front() const { return {paths_.col(0), paths_.col(1), paths_.col(2)}; }
    static Series gaps(const Paths& paths) {
        return paths.col(0).tail(paths.rows() - 1) - paths.col(0).head(paths.rows() - 1);
    }
    Interval covered() const { return {paths_(0, 0), paths_(paths_.rows() - 1, 0)}; }
    double marginalScale() const { return paths_.col(1).abs().maxCoeff() + std::abs(price_) + 1e-100; }

    Shortfall coverage() const {
        if (covered().min > grid_.domain.min)
            return Shortfall::Left;
        return covered().max < grid_.domain.max ? Shortfall::Right : Shortfall::None;
    }

    double interpolationError() const {
        const Eigen::Index n = paths_.rows() - 4;
        const auto fourthDifference = [&](int column) {
            const auto v = paths_.col(column);
            return (v.head(n) - 4 * v.segment(1, n) + 6 * v.segment(2, n) - 4 * v.segment(3, n) + v.tail(n))
                .abs()
                .maxCoeff();
        };
        return (fourthDifference(0) / range_.width() + fourthDifference(1) / marginalScale()) / 384;
    }

    void handOverIfSpread(std::vector<Fan::Handover>& handovers) {
        const Interval kept{std::max(covered().min, range_.min), std::min(covered().max, range_.max)};
        if (covered().width() > 1.15 * kept.width() ||
            gaps(paths_).maxCoeff() > 2 * kept.width() / pathCounts[level_])
            handOver(kept, handovers);
    }

    /// A path that cannot be followed does no harm if it is outside the window.
    bool dropFastestEnd(std::vector<Fan::Handover>& handovers) {
        const Series speeds = velocity(paths_, time_).col(0).abs();
        const bool left = !(speeds[0] < speeds[speeds.size() - 1]);
        Interval kept = covered();
        double& end = left ? kept.min : kept.max;
        const double edge = left ? grid_.domain.min : grid_.domain.max;
        if (std::abs(end - edge) < 0.02 * grid_.domain.width() || !paths_.allFinite() || ++drops_ > 50)
            return false;
        end = (end + edge) / 2;
        handOver(kept, handovers);
        step_ = grid_.horizon;
        return true;
    }

    void handOver(Interval kept, std::vector<Fan::Handover>& handovers) {
        const Front old = front();
        const Series fresh = Series::LinSpaced(paths_.rows(), kept.min, kept.max);
        paths_.col(0) = fresh;
        old.sample(fresh, paths_.col(2), paths_.col(1));
        velocity_.reset();
        handovers.push_back({fresh, old.holdings});
    }

    /// x′ = a, p′ = −V′ and u′ = −(l + price·a + V), at a time just inside the present panel.
    Paths velocity(const Paths& paths, double time) {
        const Interval panel = marginals_.mesh.panel(panel_);
        const double inset = std::min(1e-14 * grid_.horizon, panel.width() / 4);
        time = std::clamp(time, panel.min + inset, panel.max - inset);
        if (std::exchange(pricedAt_, time) != time)
            price_ = costs_.clearingPrice(marginals_.at(time), marginals_.shares, supply_(time));
        Paths change(paths.rows(), 3);
        for (Eigen::Index i = 0; i < paths.rows(); ++i) {
            const Trade trade = costs_.bestTrade(-price_ - paths(i, 1));
            const Jet potential = costs_.potential(paths(i, 0), time);
            change(i, 0) = trade.rate;
            change(i, 1) = -potential.slope;
            change(i, 2) = trade.gain + paths(i, 1) * trade.rate - potential.value;
        }
        return change;
    }

    /// One classical Runge–Kutta step. A fifth stage estimates its error and so chooses its length. False if
    /// none works.
    bool stepBackToward(double target) {
        const TimeMesh& mesh = marginals_.mesh;
        for (; panel_ > 0 && time_ <= mesh.panel(panel_).min + 1e-15 * grid_.horizon; --panel_)
            velocity_.reset();
        const Interval panel = mesh.panel(panel_);
        const double left = time_ - std::max(target, panel.min);
        const double longest = panel.width() / std::clamp(2048 / mesh.panels(), 1, 16);
        const Paths first = velocity_ ? *velocity_ : velocity(paths_, time_);
        for (;;) {
            throwIfStopped(stop_);
            const double h = left / std::ceil(0.999 * left / std::min(step_, longest));
            const double end = h == left ? std::max(target, panel.min) : time_ - h;
            const Paths second = velocity(paths_ - h / 2 * first, time_ - h / 2);
            const Paths third = velocity(paths_ - h / 2 * second, time_ - h / 2);
            const Paths fourth = velocity(paths_ - h * third, end);
            const Paths next = paths_ - h / 6 * (first + 2 * (second + third) + fourth);
            Paths fifth = velocity(next, end);
            const Paths miss = h / 6 * (fifth - fourth).abs();
            const bool sound = miss.allFinite() && next.allFinite() && gaps(next).minCoeff() > 0;
            const double error =
                sound ? miss.col(0).maxCoeff() / range_.width() + miss.col(1).maxCoeff() / marginalScale()
                      : 1;
            // An impact such as |a|³ gives every path a cusp, which no affordable step resolves.
            const double allowed = h < grid_.horizon / 1000 ? 300 * fanAccuracy : fanAccuracy;
            const double growth = std::clamp(0.85 * std::pow(allowed / error, 0.25), 0.2, 3.0);
            step_ = error <= allowed && growth > 1 ? std::max(step_, h * growth) : h * growth;
            if (++steps_ > 100'000 + 10 * std::int64_t{grid_.timeSteps} ||
                (error > allowed && h < 1e-11 * grid_.horizon))
                return false;
            if (error <= allowed) {
                paths_ = next;
                time_ = end;
                velocity_ = std::move(fifth);
                return true;
            }
        }
    }

    const Grid& grid_;
    const Marginals& marginals_;
    const std::stop_token& stop_;
    SmoothCosts costs_;
    SupplyCurve supply_;
    Interval range_; ///< Paths beyond it are dropped.
    std::size_t level_ = 0;
    Fan fan_;
    Paths paths_;
    std::optional<Paths> velocity_; ///< Of paths_, if the last step left it behind.
    double time_ = 0;
    double step_ = 0;
    int panel_ = 0;
    int drops_ = 0;
    std::int64_t steps_ = 0;
    double pricedAt_ = -1;
    double price_ = 0;
};

} // namespace

void Front::sample(const Series& at, Eigen::Ref<Series>&& valuesThere,
                   Eigen::Ref<Series>&& marginalsThere) const {
    interpolateHermite(holdings, values, marginals, at, valuesThere);
    interpolateHermite(holdings, marginals, slopesByIndex(marginals) / risingSlopesByIndex(holdings), at,
                       marginalsThere);
}

std::optional<Fan> traceFan(const Market& market, const Marginals& marginals, const std::stop_token& stop) {
    return FanTracer(market, marginals, stop).trace();
}

} // namespace mfg::characteristics

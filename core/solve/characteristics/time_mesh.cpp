#include "core/solve/characteristics/time_mesh.h"

#include "core/market/cancellation.h"
#include "core/scenario/formula.h"
#include "core/solve/characteristics/gauss_rule.h"
#include "core/solve/search.h"

namespace mfg::characteristics {
namespace {

constexpr int mostPanelsForData = 10'000;

/// P_0 … P_stages, shifted to [0, 1].
Eigen::Matrix<double, stages + 1, 1> legendreAt(double place) {
    Eigen::Matrix<double, stages + 1, 1> values;
    values[0] = 1;
    values[1] = 2 * place - 1;
    for (int m = 1; m < stages; ++m)
        values[m + 1] = ((2 * m + 1) * values[1] * values[m] - m * values[m - 1]) / (m + 1);
    return values;
}

Collocation buildCollocation() {
    const GaussRule rule = legendreRule(stages);
    Collocation table{rule.points, rule.weights, {}, {}, {}};
    const StageVector norms = StageVector::LinSpaced(1, 2 * stages - 1);
    for (int i = 0; i < stages; ++i)
        table.toLegendre.col(i) =
            table.weights[i] * norms.cwiseProduct(legendreAt(table.nodes[i]).head<stages>());
    for (int i = 0; i < stages; ++i) {
        table.fromStart.row(i) = table.integralTo(table.nodes[i]);
        table.toEnd.row(i) = table.weights.transpose() - table.fromStart.row(i);
    }
    return table;
}

/// A function of time that the panels must follow.
class MeshSignal {
public:
    MeshSignal(std::function<double(double)> function, const Market& market)
        : function_(std::move(function)) {
        // The probes catch a short shock that falls between a panel's nodes.
        const Timeline& grid = market.timeline;
        const int count = std::clamp(grid.timeSteps, 211, 20'000);
        const std::vector<TimeCut>& cuts = market.events.cuts;
        times_ = Series::Zero(count + std::max<Eigen::Index>(std::ssize(cuts) - 1, 0));
        times_.head(count) = Series::LinSpaced(count, 0.37, count - 0.63) * (grid.horizon / count);
        for (std::size_t n = 1; n < cuts.size(); ++n)
            times_[count + static_cast<Eigen::Index>(n) - 1] =
                grid.dt() * std::lerp(cuts[n - 1].place, cuts[n].place, 0.47);
        std::sort(times_.begin(), times_.end());
        values_ = times_.unaryExpr([this](double time) { return function_(time); });
        scale_ = values_.abs().maxCoeff() * grid.horizon;
    }

    bool isFollowedOn(Interval panel, double accuracy) const {
        const Collocation& table = collocation();
        const auto at = [&](double place) { return function_(panel.min + place * panel.width()); };
        const StageVector values = table.nodes.unaryExpr(at);
        double misfit = 0;
        for (const double end : {1e-9, 1 - 1e-9})
            misfit = std::max(misfit, std::abs(table.valueAt(end).dot(values) - at(end)));
        for (auto n = std::lower_bound(times_.begin(), times_.end(), panel.min) - times_.begin();
             n < times_.size() && times_[n] < panel.max; ++n)
            misfit =
                std::max(misfit, std::abs(table.valueAt((times_[n] - panel.min) / panel.width()).dot(values) -
                                          values_[n]));
        return !(misfit * panel.width() >
                 accuracy * std::max(scale_, values.cwiseAbs().maxCoeff() * panel.width()));
    }

private:
    std::function<double(double)> function_;
    Series times_;
    Series values_;
    double scale_;
};

std::vector<double> cornersOfSupply(const Market& market) {
    const double horizon = market.timeline.horizon;
    std::vector<double> corners{0};
    if (market.scenario.supply.form == SupplyForm::Samples)
        for (const double time : market.scenario.supply.times.get())
            if (time > corners.back() + 1e-12 * horizon && time < horizon * (1 - 1e-12))
                corners.push_back(time);
    corners.push_back(horizon);
    return corners;
}

} // namespace

StageVector Collocation::valueAt(double place) const {
    return toLegendre.transpose() * legendreAt(place).head<stages>();
}

StageVector Collocation::integralTo(double place) const {
    const auto values = legendreAt(place);
    StageVector integrals;
    integrals[0] = place;
    for (int m = 1; m < stages; ++m)
        integrals[m] = (values[m + 1] - values[m - 1]) / (4 * m + 2);
    return toLegendre.transpose() * integrals;
}

const Collocation& collocation() {
    static const Collocation table = buildCollocation();
    return table;
}

double TimeMesh::timeOf(int node) const {
    const Interval span = panel(node / stages);
    return span.min + collocation().nodes[node % stages] * span.width();
}

TimeMesh::Place TimeMesh::locate(double time) const {
    const auto index =
        static_cast<int>(std::upper_bound(edges.begin() + 1, edges.end() - 1, time) - edges.begin()) - 1;
    return {index, (time - panel(index).min) / panel(index).width()};
}

TimeMesh TimeMesh::split(const std::vector<int>& which) const {
    TimeMesh finer = *this;
    for (const int index : which)
        finer.edges.push_back(panel(index).centre());
    std::inplace_merge(finer.edges.begin(), finer.edges.begin() + panels() + 1, finer.edges.end());
    return finer;
}

TimeMesh meshForData(const Market& market, SupplyCurve& supply, double accuracy,
                     const std::stop_token& stop) {
    const Grid& grid = market.agents().grid;
    Differentiator potential(market.agents().potential);
    std::vector<MeshSignal> signals{{[&](double time) { return supply(time); }, market}};
    if (market.agents().potential.dependsOnTime())
        for (const double share : {0.1, 0.45, 0.9})
            signals.emplace_back([&, x = grid.domain.min + share * grid.domain.width()](
                                     double time) { return potential(x, time).slope; },
                                 market);

    TimeMesh mesh{{0}};
    std::vector<double> ahead = cornersOfSupply(market);
    std::ranges::reverse(ahead);
    ahead.pop_back();
    while (!ahead.empty()) {
        throwIfStopped(stop);
        if (mesh.panels() + std::ssize(ahead) > mostPanelsForData)
            throw methodRefusal(
                market, "The supply or the holding cost is too rough in time for this method, which follows "
                        "at most 10,000 samples or smooth stretches.");
        const Interval panel{mesh.edges.back(), ahead.back()};
        const auto followed = [&](const MeshSignal& signal) { return signal.isFollowedOn(panel, accuracy); };
        if (panel.width() < 1e-13 * grid.horizon ||
            (panel.width() < 0.3 * grid.horizon && std::ranges::all_of(signals, followed))) {
            mesh.edges.push_back(panel.max);
            ahead.pop_back();
        } else {
            ahead.push_back(panel.centre());
        }
    }
    return mesh;
}

} // namespace mfg::characteristics

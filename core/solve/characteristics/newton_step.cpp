#include "core/solve/characteristics/newton_step.h"

#include "core/market/cancellation.h"

#include <Eigen/LU>

namespace mfg::characteristics {
namespace {

using Eigen::MatrixXd;
using Eigen::VectorXd;

/// A change that depends on the changes δx of all holdings at a panel's start and δp of all marginal costs at
/// its end: constant + perHoldings·δx + perMarginal·δp.
struct Affine {
    VectorXd constant;
    MatrixXd perHoldings;
    MatrixXd perMarginal;
};

/// One panel with its inner unknowns eliminated.
class Panel {
public:
    Panel(const Crowd& crowd, const Linearisation& linear, int index)
        : width_(crowd.mesh().panel(index).width()), offset_(stages, crowd.agents()),
          byHoldings_(stages, crowd.agents()), byMarginal_(stages, crowd.agents()) {
        const Collocation& table = collocation();
        curvatures_ = rowsOf(crowd.potentialCurvatures, index).cwiseMax(0).cwiseMin(1e100);
        pulls_ = width_ * table.toEnd * curvatures_;
        StageMatrix market = StageMatrix::Zero();
        for (int j = 0; j < crowd.agents(); ++j) {
            StageMatrix block =
                width_ * width_ * table.toEnd * curvatures_.col(j).asDiagonal() * table.fromStart;
            block.diagonal() += rowsOf(linear.stiffness, index).col(j);
            const StageMatrix& response = alone_.emplace_back(block.inverse());
            offset_.col(j) = response * rowsOf(linear.residuals, index).col(j);
            byHoldings_.col(j) = response * pulls_.col(j);
            byMarginal_.col(j) = response.rowwise().sum();
            market += crowd.shares()[j] * response;
        }
        const VectorXd shares = crowd.shares();
        const MatrixXd toPrice = -market.inverse();
        const VectorXd shortfall = rowsOf(crowd.supply, index) - rowsOf(crowd.rates, index) * shares;
        price_ = {toPrice * (shortfall + offset_ * shares), toPrice * byHoldings_ * shares.asDiagonal(),
                  toPrice * byMarginal_ * shares.asDiagonal()};
    }

    Affine holdingsAtEnd() const {
        Affine change = integralOfRates(MatrixXd::Ones(stages, offset_.cols()), byMarginal_);
        change.perHoldings.diagonal().array() += 1;
        return change;
    }

    Affine marginalsAtStart() const {
        Affine change = integralOfRates(pulls_, byHoldings_);
        change.perHoldings.diagonal() += width_ * curvatures_.transpose() * collocation().weights;
        change.perMarginal.diagonal().array() += 1;
        return change;
    }

    void expand(const VectorXd& holdings, const VectorXd& marginals, int index, NewtonStep& step) const {
        const StageVector price =
            price_.constant + price_.perHoldings * holdings + price_.perMarginal * marginals;
        rowsOf(step.price, index) = price;
        for (Eigen::Index j = 0; j < holdings.size(); ++j)
            rowsOf(step.rates, index).col(j) =
                -(offset_.col(j) + byHoldings_.col(j) * holdings[j] + byMarginal_.col(j) * marginals[j] +
                  alone_[static_cast<std::size_t>(j)] * price);
    }

private:
    /// ∫ factor·δa over the panel, for each agent. `response` is that agent's inverse block times the factor;
    /// Gauss collocation makes the blocks self-adjoint, so it also says how the price enters.
    Affine integralOfRates(const MatrixXd& factor, const MatrixXd& response) const {
        const VectorXd weights = -width_ * collocation().weights;
        const auto own = [&](const MatrixXd& part) -> VectorXd {
            return factor.cwiseProduct(part).transpose() * weights;
        };
        const MatrixXd byPrice = response.transpose() * weights.asDiagonal();
        Affine sum{own(offset_) + byPrice * price_.constant, byPrice * price_.perHoldings,
                   byPrice * price_.perMarginal};
        sum.perHoldings.diagonal() += own(byHoldings_);
        sum.perMarginal.diagonal() += own(byMarginal_);
        return sum;
    }

    // Agent j's rates change by −(offset + byHoldings·δx + byMarginal·δp + alone·δprice), with column j of
    // each.
    double width_;
    std::vector<StageMatrix> alone_;
    MatrixXd offset_;
    MatrixXd byHoldings_;
    MatrixXd byMarginal_;
    MatrixXd curvatures_;
    MatrixXd pulls_; ///< The change in p at each node for a unit of holdings throughout the panel.
    Affine price_;
};

/// δp = slope·δx + offset
struct Feedback {
    MatrixXd slope;
    VectorXd offset;
};

} // namespace

Linearisation linearise(const Crowd& crowd, const VectorXd& price, SmoothCosts& costs,
                        const std::stop_token& stop) {
    const NodeMatrix marginalValues = -(crowd.nodeMarginals.colwise() + price);
    Linearisation linear{crowd.impactSlopes - marginalValues, crowd.impactCurvatures};
    const double typical = costs.typicalCurvature();
    for (int j = 0; j < crowd.agents(); ++j) {
        throwIfStopped(stop);
        for (int node = 0; node < marginalValues.rows(); ++node) {
            const double rate = crowd.rates(node, j);
            const double residual = linear.residuals(node, j);
            const double excess = rate - costs.bestTrade(marginalValues(node, j)).rate;
            // Where l″ falls away, as for |a|^(4/3), the tangent overshoots; the secant to the best rate does
            // not.
            double& stiffness = linear.stiffness(node, j);
            if (std::abs(excess) > 1e-4 * std::abs(rate) && !(stiffness > residual / excess))
                stiffness = residual / excess;
            stiffness =
                std::isnan(stiffness) ? typical : std::clamp(stiffness, 1e-8 * typical, 1e100 * typical);
            linear.regret += crowd.shares()[j] * crowd.mesh().panel(node / stages).width() *
                             collocation().weights[node % stages] * std::abs(residual * excess);
        }
    }
    return linear;
}

NewtonStep newtonStep(const Crowd& crowd, const Linearisation& linear, const std::stop_token& stop) {
    const int agents = crowd.agents();
    std::vector<Panel> panels;
    std::vector<Feedback> atEnds; // δp at a panel's end, from δx at its start.
    Feedback later{crowd.terminalCurvatures.cwiseMax(0).cwiseMin(1e100).asDiagonal(), VectorXd::Zero(agents)};
    for (int index = crowd.mesh().panels() - 1; index >= 0; --index) {
        throwIfStopped(stop);
        const Panel& panel = panels.emplace_back(crowd, linear, index);
        const Affine holdings = panel.holdingsAtEnd();
        const Eigen::PartialPivLU<MatrixXd> loop(MatrixXd::Identity(agents, agents) -
                                                 later.slope * holdings.perMarginal);
        atEnds.push_back({loop.solve(later.slope * holdings.perHoldings),
                          loop.solve(later.slope * holdings.constant + later.offset)});
        const Affine marginals = panel.marginalsAtStart();
        later = {marginals.perHoldings + marginals.perMarginal * atEnds.back().slope,
                 marginals.constant + marginals.perMarginal * atEnds.back().offset};
    }

    NewtonStep step{NodeMatrix(crowd.rates.rows(), agents), VectorXd(crowd.rates.rows())};
    VectorXd holdings = VectorXd::Zero(agents);
    for (int index = 0; !panels.empty(); ++index, panels.pop_back(), atEnds.pop_back()) {
        panels.back().expand(holdings, atEnds.back().slope * holdings + atEnds.back().offset, index, step);
        holdings +=
            crowd.mesh().panel(index).width() * rowsOf(step.rates, index).transpose() * collocation().weights;
    }
    return step;
}

} // namespace mfg::characteristics

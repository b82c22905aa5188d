#include "core/solve/characteristics/crowd.h"

#include "core/market/cancellation.h"

namespace mfg::characteristics {

Series Marginals::at(double time) const {
    const TimeMesh::Place place = mesh.locate(time);
    const StageVector rest =
        mesh.panel(place.panel).width() * (collocation().weights - collocation().integralTo(place.share));
    return atPanelEnds.row(place.panel) + rest.transpose().lazyProduct(rowsOf(potentialSlopes, place.panel));
}

void Crowd::follow(SmoothCosts& costs, const std::stop_token& stop) {
    const Collocation& table = collocation();
    const TimeMesh& times = mesh();
    for (NodeMatrix* matrix :
         {&marginals.potentialSlopes, &nodeMarginals, &impactSlopes, &impactCurvatures, &potentialCurvatures})
        matrix->resizeLike(rates);
    marginals.atPanelEnds.resize(times.panels(), agents());
    terminalCurvatures.resize(agents());
    cost = costSize = 0;
    const auto charge = [this](double weight, double amount) {
        cost += weight * amount;
        costSize += weight * std::abs(amount);
    };

    for (int j = 0; j < agents(); ++j) {
        throwIfStopped(stop);
        double holdings = starts[j];
        for (int panel = 0; panel < times.panels(); ++panel) {
            const Interval span = times.panel(panel);
            const StageVector bought = span.width() * rowsOf(rates, panel).col(j);
            const StageVector gained = table.fromStart * bought;
            for (int i = 0, node = stages * panel; i < stages; ++i, ++node) {
                const Jet impact = costs.impact(rates(node, j));
                const Jet potential =
                    costs.potential(holdings + gained[i], span.min + table.nodes[i] * span.width());
                impactSlopes(node, j) = impact.slope;
                impactCurvatures(node, j) = impact.curvature;
                marginals.potentialSlopes(node, j) = potential.slope;
                potentialCurvatures(node, j) = potential.curvature;
                charge(shares()[j] * span.width() * table.weights[i], impact.value);
                charge(shares()[j] * span.width() * table.weights[i], potential.value);
            }
            holdings += table.weights.dot(bought);
        }
        const Jet terminal = costs.terminal(holdings);
        charge(shares()[j], terminal.value);
        terminalCurvatures[j] = terminal.curvature;
        double marginal = terminal.slope;
        for (int panel = times.panels() - 1; panel >= 0; --panel) {
            const StageVector pull =
                times.panel(panel).width() * rowsOf(marginals.potentialSlopes, panel).col(j);
            marginals.atPanelEnds(panel, j) = marginal;
            rowsOf(nodeMarginals, panel).col(j) = (table.toEnd * pull).array() + marginal;
            marginal += table.weights.dot(pull);
        }
    }
    if (!std::isfinite(cost) || !nodeMarginals.allFinite() || !impactSlopes.allFinite())
        cost = std::numeric_limits<double>::infinity();
}

Crowd evenCrowd(const GaussRule& agents, TimeMesh mesh, SupplyCurve& supply) {
    Eigen::VectorXd atNodes(mesh.nodes());
    for (int node = 0; node < mesh.nodes(); ++node)
        atNodes[node] = supply(mesh.timeOf(node));
    return {{std::move(mesh), agents.weights, {}, {}},
            agents.points,
            atNodes,
            atNodes.replicate(1, agents.size())};
}

Crowd onMesh(const Crowd& crowd, TimeMesh mesh, SupplyCurve& supply) {
    // What an agent trades beyond the supply stays smooth where the supply jumps.
    const NodeMatrix extra = crowd.rates.colwise() - crowd.supply;
    Crowd finer = evenCrowd({crowd.starts, crowd.shares()}, std::move(mesh), supply);
    for (int node = 0; node < finer.mesh().nodes(); ++node) {
        const TimeMesh::Place place = crowd.mesh().locate(finer.mesh().timeOf(node));
        finer.rates.row(node) +=
            collocation().valueAt(place.share).transpose().lazyProduct(rowsOf(extra, place.panel));
    }
    return finer;
}

Crowd amongAgents(const Crowd& crowd, const GaussRule& agents) {
    NodeMatrix rates(crowd.rates.rows(), agents.size());
    for (int j = 0, below = 0; j < agents.size(); ++j) {
        while (below + 2 < crowd.agents() && crowd.starts[below + 1] < agents.points[j])
            ++below;
        const int above = std::min(below + 1, crowd.agents() - 1);
        const double gap = crowd.starts[above] - crowd.starts[below];
        const double share =
            gap > 0 ? std::clamp((agents.points[j] - crowd.starts[below]) / gap, -4.0, 5.0) : 0;
        rates.col(j) = (1 - share) * crowd.rates.col(below) + share * crowd.rates.col(above);
    }
    const Eigen::VectorXd shortfall = crowd.supply - rates * agents.weights.matrix();
    rates.colwise() += shortfall;
    return {{crowd.mesh(), agents.weights, {}, {}}, agents.points, crowd.supply, std::move(rates)};
}

} // namespace mfg::characteristics

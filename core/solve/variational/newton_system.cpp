#include "core/solve/variational/newton_system.h"

#include "core/market/cancellation.h"
#include "core/solve/variational/sparse_ldl.h"

#include <array>

namespace mfg::variational {

/// Numbers the unknowns by nested dissection, which keeps the factor sparse. Each sum comes straight after
/// the last of its edges, so no pivot is zero.
class Dissection {
public:
    Dissection(int steps, int edges) : ofEdge(steps, edges), ofSum(steps) { dissect({0, steps, 0, edges}); }

    Eigen::ArrayXXi ofEdge;
    Eigen::ArrayXi ofSum;
    int count = 0;

private:
    struct Block {
        int top;
        int bottom;
        int left;
        int right;
    };

    void dissect(Block block) {
        const auto [top, bottom, left, right] = block;
        const int height = bottom - top;
        const int width = right - left;
        if (height <= 2 && width <= 4) {
            number(block);
        } else if (height > 2 && 2 * height >= width) {
            const int cut = top + height / 2;
            dissect({top, cut, left, right});
            dissect({cut + 1, bottom, left, right});
            number({cut, cut + 1, left, right});
        } else {
            // An edge's cost joins its two neighbours, so this cut is two edges wide.
            const int cut = left + width / 2 - 1;
            dissect({top, bottom, left, cut});
            dissect({top, bottom, cut + 2, right});
            numberEdges({top, bottom, cut, cut + 2});
            numberSums(block);
        }
    }

    void number(Block block) {
        numberEdges(block);
        numberSums(block);
    }

    void numberEdges(Block block) {
        for (int k = block.top; k < block.bottom; ++k)
            for (int j = block.left; j < block.right; ++j)
                ofEdge(k, j) = count++;
    }

    void numberSums(Block block) {
        if (block.right - block.left == ofEdge.cols())
            for (int k = block.top; k < block.bottom; ++k)
                ofSum[k] = count++;
    }
};

struct NewtonSystem::Factorisation {
    using Matrix = SparseLdl::Matrix;

    Factorisation(int steps, int edges, const std::stop_token& stop)
        : order(steps, edges), upper(order.count, order.count), ldl(layOutPattern(stop), stop) {}

    const Matrix& layOutPattern(const std::stop_token& stop) {
        const int steps = static_cast<int>(order.ofEdge.rows());
        const int edges = static_cast<int>(order.ofEdge.cols());
        Eigen::VectorXi room = Eigen::VectorXi::Constant(order.count, 15);
        room(order.ofSum).setConstant(edges);
        upper.reserve(room);
        for (int k = 0; k < steps; ++k) {
            throwIfStopped(stop);
            for (int j = 0; j < edges; ++j) {
                insertNeighbours(k + 1, j);
                upper.insert(order.ofEdge(k, j), order.ofSum[k]) = 1;
            }
        }
        upper.makeCompressed();
        return upper;
    }

    void insertNeighbours(int time, int edge) {
        const int column = unknownAt(time, edge);
        for (int k = time - 1; k <= std::min<Eigen::Index>(time + 1, order.ofEdge.rows()); ++k)
            for (int j = edge - 2; j <= edge + 2; ++j)
                if (const int row = unknownAt(k, j); row >= 0 && row <= column)
                    upper.insert(row, column) = 0;
    }

    /// The unknown at a time and an edge; −1 where the potential is given.
    int unknownAt(int time, int edge) const {
        return time > 0 && edge >= 0 && edge < order.ofEdge.cols() ? order.ofEdge(time - 1, edge) : -1;
    }

    /// Adds weight·(Σ factor·unknown)².
    template <std::size_t Size>
    void addSquare(double weight, const std::array<int, Size>& unknowns,
                   const std::array<double, Size>& factors) {
        for (std::size_t a = 0; a < Size; ++a)
            for (std::size_t b = 0; b < Size; ++b)
                if (unknowns[a] >= 0 && unknowns[a] <= unknowns[b])
                    upper.coeffRef(unknowns[a], unknowns[b]) += weight * factors[a] * factors[b];
    }

    void assemble(const Stiffness& stiffness, const std::stop_token& stop) {
        upper.coeffs().setZero();
        for (const int sum : order.ofSum)
            for (Matrix::InnerIterator entry(upper, sum); entry; ++entry)
                entry.valueRef() = 1;
        for (int k = 0; k < stiffness.edge.rows(); ++k) {
            throwIfStopped(stop);
            for (int j = 0; j < stiffness.edge.cols(); ++j) {
                const double drift = stiffness.move(k, j) / 4;
                addSquare<6>(stiffness.edge(k, j),
                             {unknownAt(k, j - 1), unknownAt(k, j), unknownAt(k, j + 1),
                              unknownAt(k + 1, j - 1), unknownAt(k + 1, j), unknownAt(k + 1, j + 1)},
                             {drift, 1, -drift, drift, -1, -drift});
            }
            for (int i = 0; i < stiffness.cell.cols(); ++i)
                addSquare<2>(stiffness.cell(k, i), {unknownAt(k + 1, i - 1), unknownAt(k + 1, i)}, {-1, 1});
        }
        // Keeps the pivots clear of rounding where empty cells are far stiffer than full ones.
        for (const int edge : order.ofEdge.reshaped())
            upper.coeffRef(edge, edge) *= 1 + 1e-15;
    }

    Dissection order;
    Matrix upper;
    SparseLdl ldl;
};

NewtonSystem::NewtonSystem(int steps, int edges, std::stop_token stop)
    : factorisation_(std::make_unique<Factorisation>(steps, edges, stop)), stop_(std::move(stop)) {}

NewtonSystem::~NewtonSystem() = default;

bool NewtonSystem::factorise(const Stiffness& stiffness) {
    factorisation_->assemble(stiffness, stop_);
    return factorisation_->ldl.factorise(factorisation_->upper);
}

Unknowns NewtonSystem::solve(const Unknowns& rightSide) const {
    const Dissection& order = factorisation_->order;
    Eigen::VectorXd packed(order.count);
    for (int k = 0; k < order.ofEdge.rows(); ++k) {
        packed[order.ofSum[k]] = rightSide.sums[k];
        for (int j = 0; j < order.ofEdge.cols(); ++j)
            packed[order.ofEdge(k, j)] = rightSide.edges(k, j);
    }
    packed = factorisation_->ldl.solve(packed);
    const auto unpack = [&](int index) { return packed[index]; };
    return {order.ofEdge.unaryExpr(unpack), order.ofSum.unaryExpr(unpack)};
}

} // namespace mfg::variational

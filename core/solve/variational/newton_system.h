#pragma once

#include "core/market/grid.h"

#include <memory>
#include <stop_token>

namespace mfg::variational {

/// The quadratic form Σ edge·(Δflux − move·ΔedgeMass)² + Σ cell·Δmass², in the change of the potential.
struct Stiffness {
    Field edge;
    Field move;
    Field cell; ///< At every time but the first, where the mass is given.
};

/// One number for each edge and one for their sum, at every time but the first.
struct Unknowns {
    Field edges;
    Series sums;
};

/// The sparse saddle-point system [stiffness, Sᵀ; S, 0], where S sums the potential at each time.
class NewtonSystem {
public:
    /// Throws Cancelled.
    NewtonSystem(int steps, int edges, std::stop_token stop);
    ~NewtonSystem();

    /// False if the matrix is singular to rounding. Throws Cancelled, after which the system is unusable.
    bool factorise(const Stiffness& stiffness);

    Unknowns solve(const Unknowns& rightSide) const;

private:
    struct Factorisation;
    std::unique_ptr<Factorisation> factorisation_;
    std::stop_token stop_;
};

} // namespace mfg::variational

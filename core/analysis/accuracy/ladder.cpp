#include "core/analysis/accuracy/ladder.h"

#include "core/market/cancellation.h"
#include "core/market/in_background.h"
#include "core/scenario/limits.h"
#include "core/solve/semi_lagrangian/rows.h"
#include "core/solve/semi_lagrangian/semi_lagrangian.h"

#include <chrono>

namespace mfg {
namespace {

/// Nodes times iterations, for one solve: about ten seconds.
constexpr double mostWork = 1e9;

int patienceAfter(const IterationLog& log) {
    return std::clamp(log.size() / 2, 20, 60);
}

/// Steps that do not share the rows misread the few at which the price jumps, however fine they are.
Series withoutOutliers(const Series& gaps) {
    Series sizes = gaps.abs();
    const auto usual = sizes.begin() + sizes.size() * 4 / 5;
    std::nth_element(sizes.begin(), usual, sizes.end());
    return gaps.min(2 * *usual).max(-2 * *usual);
}

/// The room that an open boundary needed on one grid need not be found again on the next.
std::shared_ptr<const SampledCosts> latticeAsWideAs(const Rung& near, const Group& agents,
                                                    const std::stop_token& stop) {
    const Padding had = near.working.costs(agents.index)->padding;
    if (had == near.working.market->group(agents.index).costs->padding)
        return agents.costs;
    const auto scaled = [&](int cells) {
        return static_cast<int>(std::int64_t{cells} * agents.grid.spaceSteps / near.grid().spaceSteps);
    };
    const Padding wide{std::max(scaled(had.left), agents.costs->padding.left),
                       std::max(scaled(had.right), agents.costs->padding.right)};
    if (agents.nodes(wide) > limits::gridNodes)
        throw oversizedGrid(agents.grid, "too many nodes.");
    return std::make_shared<const SampledCosts>(
        sampleCostsOn(agents.potential, agents.terminal, agents.grid, wide, agents.centred, stop));
}

} // namespace

double Rung::nodes() const {
    double sum = 0;
    for (const auto& costs : working.lattices)
        sum += static_cast<double>(working.market->agents().nodes(costs->padding));
    return sum;
}

Ladder::Ladder(const Solution& first, std::stop_token stop)
    : market_(first.log.market), settings_(market_->scenario.solver), stop_(std::move(stop)),
      patience_(patienceAfter(first.log)) {
    settings_.pace.clear();
    settings_.timing = market_->agents().centred ? Timing::Centred : Timing::Paper;
    const Rung solved{first.log.scheme(),
                      {first.summary, {}},
                      first.log.working ? priceOnRows(*first.log.working, *market_) : first.log.last().price};
    first_ = measured({settings_.spaceSteps, settings_.timeSteps}, solved, [&] { return Rung(solved); });
}

Ladder::Ladder(std::shared_ptr<const Market> market, std::stop_token stop)
    : market_(std::move(market)), stop_(std::move(stop)) {
    const Size size{
        std::clamp(market_->scenario.solver.spaceSteps, settings_.spaceSteps, 4 * settings_.spaceSteps),
        std::clamp(market_->timeline.timeSteps, settings_.timeSteps, 20 * settings_.timeSteps)};
    const Rung solved = solveOn(settings_, size, nullptr, 150);
    patience_ = patienceAfter(solved.working);
    first_ = measured(size, solved, [&] { return Rung(solved); });
}

Rung Ladder::solveOn(SolverSettings settings, Size size, const Rung* near, int mostIterations,
                     double effort) const {
    const auto start = std::chrono::steady_clock::now();
    Scenario scenario = market_->scenario;
    scenario.solver = std::move(settings);
    scenario.solver.spaceSteps = size.space;
    scenario.solver.timeSteps = size.time;
    const auto market = std::make_shared<const Market>(buildMarket(scenario, stop_));
    if (market->plain != market_->plain)
        throw InputError("Limits or usage change within a time step. Use more time steps.");
    Rung rung{{market, {}, {}}, {}, {}};
    for (const Group& group : market->groups)
        rung.working.lattices.push_back(near ? latticeAsWideAs(*near, group, stop_) : group.costs);
    SolveOptions options{.stop = stop_,
                         .mostIterations =
                             std::min(mostIterations, static_cast<int>(effort * mostWork / rung.nodes()))};
    if (near) {
        options.warmStart = near->working.stepPrice();
        options.bent = near->result.summary.priceMovedByBend > 0;
    }
    rung.result = searchOnSteps(rung.working, options);
    rung.result.summary.seconds =
        std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    rung.price = priceOnRows(rung.working, *market_);
    return rung;
}

PriceGap Ladder::gapBetween(const Series& a, const Series& b) const {
    if (!market_->news)
        return PriceGap::between(a, b);
    const StepTree& steps = *market_->steps;
    const double usual = std::max(steps.expectedOnRows(a.abs()).mean(), 1e-3 * market_->priceLevel);
    const Series sizes = (steps.meansAlongPaths(a.abs()) / usual).max(0.1);
    return {(steps.meansAlongPaths((a - b).abs()) / sizes).maxCoeff(), maxNorm(a - b)};
}

double Ladder::workOn(Size size) const {
    return 1.0 * size.space * size.time * market_->groupCount() * market_->steps->size() /
           market_->timeline.timeSteps;
}

Series Ladder::loosePriceOn(Size size, const Rung& near) const {
    if (size.space == near.grid().spaceSteps && size.time == near.grid().timeSteps)
        return near.price;
    const double tolerance = market_->accuracy > 0 ? std::min(1e-5, market_->accuracy / 100) : 1e-5;
    return solveOn({.tolerance = tolerance, .timing = settings_.timing}, size, &near, patience_).price;
}

// The distance to a grid of half the steps is the error if that is of first order, and three times it if of
// second. Most are in between; a weight of 0.7 is at worst 30% low.
Ladder::Probe Ladder::probe(Size size, int Size::*halved, int extra, const Rung& near) const {
    const auto priceOn = [&](int steps) {
        Size other = size;
        other.*halved = steps;
        return loosePriceOn(other, near);
    };
    const bool inTime = halved == &Size::time;
    // Noise reflects at a wall with an error of order one half, which a coarser grid hardly shows.
    const bool reflects = inTime && std::ranges::any_of(market_->groups, [](const Group& group) {
                              return group.noise && !group.isOpen();
                          });
    try {
        if (reflects && 4 * workOn(size) > 1e7)
            return {priceOn(size.time / 2 + 1), 2.4};
        if (size.*halved >= 8 && !reflects)
            return {priceOn(size.*halved / 2 + extra), inTime && settings_.timing == Timing::Paper ? 1 : 0.7};
    } catch (const InputError&) {
        // The coarser grid misses the density altogether, or overfills the walls.
    }
    return {priceOn(4 * size.*halved + extra), 2};
}

// A grid moves a kink in the costs onto its nearest node, and the grid of half the steps may share that node.
// One step more puts its nodes in between.
Rung Ladder::measured(Size size, const Rung& near, const std::function<Rung()>& solve) const {
    // Two large grids at once would take too much memory.
    const bool large = workOn(size) > 4e6;
    auto inSpace = inBackground(
        [&] {
            return std::array{probe(size, &Size::space, 0, near), probe(size, &Size::space, 1, near)};
        },
        large ? std::launch::deferred : std::launch::async);
    Rung rung = solve();
    const auto errorBy = [&](const Probe& other) {
        return gapBetween(rung.price, other.price) * other.weight;
    };
    const bool timeIsKnown = size.time == near.grid().timeSteps && size.space != near.grid().spaceSteps &&
                             near.timeError.mean < near.spaceError.mean / 30;
    rung.timeError = timeIsKnown ? near.timeError : errorBy(probe(size, &Size::time, 0, rung));
    for (const Probe& other : inSpace.get())
        rung.spaceError = rung.spaceError.atLeast(errorBy(other));
    return rung;
}

// Two grids can agree by chance, as when a jump in the supply falls alike on both. So a rung that seems good
// enough meets one more number of time steps and, while that is cheap, a finer lattice.
Rung Ladder::confirmed(Rung rung, double allowed) const {
    const Size size{rung.grid().spaceSteps, rung.grid().timeSteps};
    const auto gapTo = [&](Size other, PriceGap known) {
        try {
            if (known.mean <= allowed / 10)
                return PriceGap{};
            return gapBetween(rung.price,
                              rung.price + withoutOutliers(loosePriceOn(other, rung) - rung.price));
        } catch (const InputError&) {
            return PriceGap{};
        }
    };
    auto inSpace = inBackground([&] {
        return rung.below ? PriceGap{} : gapTo({2 * size.space + 1, size.time}, rung.spaceError);
    });
    const PriceGap inTime = gapTo({size.space, size.time * 5 / 8 + 1}, rung.timeError);
    rung.spaceError = rung.spaceError.atLeast(inSpace.get());
    rung.timeError = rung.timeError.atLeast(inTime * 0.7);
    return rung;
}

std::optional<Rung> Ladder::refined(const Rung& rung, int inSpace, int inTime) const {
    if (rung.nodes() * inSpace * inTime > static_cast<double>(limits::gridNodes))
        return std::nullopt;
    const Size size{rung.grid().spaceSteps * inSpace, rung.grid().timeSteps * inTime};
    try {
        Rung finer = measured(size, rung, [&] { return solveOn(settings_, size, &rung, patience_); });
        // Searches that stall where they started agree all too well. No error falls faster than the square of
        // the step.
        finer.spaceError =
            finer.spaceError.atLeast(rung.spaceError * (inSpace > 1 ? 0.5 / (inSpace * inSpace) : 0));
        finer.below = std::make_shared<const Rung>(rung);
        return finer;
    } catch (const InputError&) {
        return std::nullopt; // A formula fails between the coarser grid's points, or the padding passes a
                             // limit.
    }
}

Rung Ladder::climb(Rung rung, double allowed) const {
    // Assuming an order of one and a half, to a power of two.
    const auto factorFor = [](double error, double share) {
        return error <= share ? 1
                              : 1 << std::min(4, static_cast<int>(std::ceil(std::log2(error / share) / 1.5)));
    };
    for (int idle = 0; idle < 2;) {
        if (rung.error().mean <= allowed)
            rung = confirmed(std::move(rung), allowed);
        if (rung.error().mean <= allowed)
            break;
        const double space = rung.spaceError.mean;
        const double time = rung.timeError.mean;
        // The number of steps in time changes the blur too, so a large error in space shows in both.
        const int inTime =
            time > space / 2 ? std::min(4, factorFor(time, std::max(allowed - space, 0.45 * allowed))) : 1;
        const int inSpace = factorFor(space, std::max(allowed - time, 0.55 * allowed));
        std::optional<Rung> next = inSpace * inTime > 1 ? refined(rung, inSpace, inTime) : std::nullopt;
        if (!next)
            next = space > time ? refined(rung, 2, 1) : refined(rung, 1, 2);
        if (!next)
            break;
        idle = next->error().mean > 0.9 * rung.error().mean ? idle + 1 : 0;
        rung = std::move(*next);
    }
    return rung;
}

std::optional<Rung> Ladder::cleared(const Rung& rung) const {
    for (const Rung* tried = &rung; tried; tried = tried->below.get()) {
        Rung full = tried->result.summary.converged()
                        ? *tried
                        : solveOn(settings_, {tried->grid().spaceSteps, tried->grid().timeSteps}, tried,
                                  settings_.maxIterations, 2);
        if (!full.result.summary.converged())
            continue;
        full.spaceError = rung.spaceError + gapBetween(full.price, rung.price);
        full.timeError = rung.timeError;
        full.below = tried->below;
        return full;
    }
    return std::nullopt;
}

Solution Ladder::solutionOf(const Rung& rung) const {
    const auto adopt = [&](IterationLog& log, const SolveOptions&) {
        showOnRows(log, rung.working);
        return rung.result;
    };
    Solution solution = solveBy(adopt, market_, {stop_});
    throwIfStopped(stop_);
    solution.summary.seconds += rung.result.summary.seconds;
    return solution;
}

} // namespace mfg

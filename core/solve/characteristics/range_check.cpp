#include "core/market/cancellation.h"
#include "core/scenario/formula.h"
#include "core/scenario/limits.h"
#include "core/solve/characteristics/characteristics.h"

namespace mfg {
namespace characteristics {
namespace {

struct Flaw {
    enum class Kind { Bend, Kink, Jump } kind;
    double place;
};

/// Looks for a place where a cost is not convex or has no slope.
class FlawSearch {
public:
    FlawSearch(Differentiator& cost, double time, double length)
        : cost_(cost), time_(time), length_(length) {}

    /// Outward from the centre: evenly over `length` on each side, then in growing steps, as far as `reach`
    /// or as the cost stays finite. The flaw nearest to the centre is the one that users will recognise.
    std::optional<Flaw> around(double centre, double reach, int steps) {
        const Sample middle = at(centre + 0.1234 * length_ / steps);
        for (const double side : {-length_, length_})
            if (const double slope = std::abs(at(centre + side).jet.slope); std::isfinite(slope))
                slopeScale_ = std::max(slopeScale_, slope);
        std::array<Sample, 2> last{middle, middle};
        double distance = length_ / steps;
        while (distance < reach) {
            const Sample left = at(middle.x - distance);
            const Sample right = at(middle.x + distance);
            if (const auto flaw = between(left, last[0]))
                return flaw;
            if (const auto flaw = between(last[1], right))
                return flaw;
            last = {left, right};
            distance += std::max(length_, distance) / (distance < 4 * length_ ? steps : steps / 8.0);
        }
        return std::nullopt;
    }

private:
    struct Sample {
        double x;
        Jet jet;
    };

    Sample at(double x) { return {x, cost_(x, time_)}; }

    static double rise(const Sample& a, const Sample& b) { return b.jet.slope - a.jet.slope; }

    /// How far the chord's slope lies outside the two tangents' slopes, times the width.
    static double misfit(const Sample& a, const Sample& b) {
        const double change = b.jet.value - a.jet.value;
        return std::max(a.jet.slope * (b.x - a.x) - change, change - b.jet.slope * (b.x - a.x));
    }

    /// Halves a stretch again and again, keeping the half with more of `measure`. What survives is a step.
    template <class Measure>
    std::optional<double> stepIn(Sample a, Sample b, Measure measure, double noise) {
        double halfway = 0;
        for (int halvings = 0; halvings < 32 && measure(a, b) > noise; ++halvings) {
            halfway = halvings <= 16 ? measure(a, b) : halfway;
            const Sample middle = at((a.x + b.x) / 2);
            (measure(a, middle) > measure(middle, b) ? b : a) = middle;
        }
        return measure(a, b) > std::max(noise, 0.9 * halfway) ? std::optional(a.x) : std::nullopt;
    }

    std::optional<Flaw> between(const Sample& a, const Sample& b) {
        const double size = std::abs(a.jet.value) + std::abs(b.jet.value);
        const double steepness = std::abs(a.jet.slope) + std::abs(b.jet.slope) + slopeScale_;
        if (!(size < limits::magnitude && steepness < limits::magnitude))
            return std::nullopt;
        const double slopeNoise = 1e-10 * steepness;
        const double valueNoise = 1e-12 * (size + steepness * (length_ + std::abs(a.x)));
        if (rise(a, b) < -slopeNoise || misfit(a, b) > valueNoise) {
            const std::optional<double> jump = stepIn(a, b, misfit, valueNoise);
            return Flaw{jump ? Flaw::Kind::Jump : Flaw::Kind::Bend, jump.value_or(a.x)};
        }
        const auto unexplained = [](const Sample& from, const Sample& to) {
            return rise(from, to) - (to.x - from.x) * std::min(from.jet.curvature, to.jet.curvature);
        };
        const double smoothRise = (b.x - a.x) * (a.jet.curvature + b.jet.curvature) / 2;
        if (std::abs(rise(a, b) - smoothRise) <= 0.01 * rise(a, b) + slopeNoise)
            return std::nullopt;
        const std::optional<double> kink = stepIn(a, b, unexplained, slopeNoise);
        return kink ? std::optional(Flaw{Flaw::Kind::Kink, *kink}) : std::nullopt;
    }

    Differentiator& cost_;
    double time_;
    double length_;
    double slopeScale_ = 0;
};

/// A dip between the search's samples may still show on the grid's nodes.
template <class Row>
std::optional<Flaw> bendOnLattice(const Market& market, const Row& cost) {
    const double noise = 1e-12 * cost.abs().maxCoeff();
    for (int i = 1; i + 1 < cost.size(); ++i)
        if (cost[i - 1] - 2 * cost[i] + cost[i + 1] < -noise)
            return Flaw{Flaw::Kind::Bend, market.agents().grid.x(i - market.agents().padding().left)};
    return std::nullopt;
}

std::optional<std::string> describeFlaw(const std::optional<Flaw>& flaw, Key key, double length) {
    if (!flaw)
        return std::nullopt;
    const double place = std::abs(flaw->place) < 1e-9 * length ? 0 : flaw->place;
    const std::string where = (key == Key::Impact ? " near a = " : " near x = ") + roughly(place, 3) + '.';
    if (flaw->kind == Flaw::Kind::Bend)
        return "needs convex costs, or it could stop at a local equilibrium, but " + pathOf(key) +
               " bends downward" + where;
    return "needs smooth costs, but " + pathOf(key) +
           (flaw->kind == Flaw::Kind::Kink ? " has a kink" : " jumps") + where;
}

} // namespace

} // namespace characteristics

std::optional<std::string> whyNotSmooth(const Market& market, const std::stop_token& stop) {
    using namespace characteristics;
    std::optional<std::string> reason = whyNotThePapersMarket(market);
    const Group& agents = market.agents();
    if (reason)
        return reason;
    const Grid& grid = agents.grid;
    const double width = grid.domain.width();
    const auto note = [&](const std::optional<Flaw>& flaw, Key key) {
        throwIfStopped(stop);
        if (!reason)
            reason = describeFlaw(flaw, key, key == Key::Impact ? agents.typicalRate() : width);
    };
    const auto flawOfHolding = [&](Differentiator& cost, double time, int steps) {
        return FlawSearch(cost, time, width)
            .around(grid.domain.centre(), widestPaddingInWindows * width, steps);
    };

    Differentiator impact(Formula(Key::Impact, market.scenario));
    if (const double rate = agents.typicalRate(); !agents.impact.quadratic())
        note(FlawSearch(impact, 0, rate).around(0, 1000 * rate, 256), Key::Impact);

    Differentiator terminal(agents.terminal);
    note(flawOfHolding(terminal, grid.horizon, 256), Key::Terminal);
    note(bendOnLattice(market, agents.costs->terminal), Key::Terminal);

    Differentiator potential(agents.potential);
    const int times = agents.potential.dependsOnTime() ? 97 : 1;
    for (int n = 0; n < times && !reason; ++n)
        note(flawOfHolding(potential, grid.horizon * (n + 0.5) / times, times > 1 ? 64 : 256),
             Key::Potential);
    for (int k = 0; k < agents.costs->potential.rows() && !reason; ++k)
        note(bendOnLattice(market, agents.costs->potentialAt(k)), Key::Potential);
    return reason;
}

void checkCharacteristicsFit(const Market& market, const std::stop_token& stop) {
    if (const std::optional<std::string> reason =
            !market.beyondThePaper() && !market.agents().isOpen() ? needsNoWalls : whyNotSmooth(market, stop))
        throw methodRefusal(market, "This method " + *reason);
}

} // namespace mfg

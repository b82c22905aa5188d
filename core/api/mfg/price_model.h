#pragma once

// The solver as a library. This is its only public header, and it needs nothing but the standard library.

#include <functional>
#include <memory>
#include <optional>
#include <stdexcept>
#include <stop_token>
#include <string>
#include <vector>

#if defined(_WIN32) && defined(MFG_BUILDING_LIBRARY)
#define MFG_EXPORT __declspec(dllexport)
#elif defined(_WIN32)
#define MFG_EXPORT __declspec(dllimport)
#else
#define MFG_EXPORT __attribute__((visibility("default")))
#endif

#include <variant>

namespace mfg {

/// Bad input. what() names the field, the value and the rule.
class MFG_EXPORT ScenarioError : public std::invalid_argument {
public:
    ScenarioError(const std::string& message, std::string key, std::string rule)
        : std::invalid_argument(message), key_(std::move(key)), rule_(std::move(rule)) {}

    /// Such as "agents.potential" or "eta". Empty if the fault lies with no single one.
    const std::string& key() const { return key_; }
    const std::string& rule() const { return rule_; }

private:
    std::string key_;
    std::string rule_;
};

/// A slider.
struct ParameterInfo {
    std::string name;
    std::string label;
    double value = 0;
    double min = 0;
    double max = 0;
};

/// As the scenario names them; empty where it does not.
struct UnitNames {
    std::string time;
    std::string holdings;
    std::string flow;
    std::string price;
    std::string money;
};

/// A column of a result file. A number that is not finite is a blank cell.
struct TableColumn {
    std::string name;
    std::variant<std::vector<double>, std::vector<int>, std::vector<std::string>> cells;
};

/// A quantity over time and holdings.
struct FieldValues {
    enum class Quantity { Density, Value, Control };

    std::vector<double> times;
    std::vector<double> holdings;
    std::vector<double> values; ///< A row of holdings for each time, one after another.
};

/// What each party gains over the horizon, discounted. Payments cancel in the total.
struct Gains {
    std::vector<double> groups; ///< In the order of Equilibrium::groups(), size included.
    double fixedSupply = 0;
    double response = 0; ///< Of all who answer the price, producers and consumers included.
    double authority = 0;
    double total = 0; ///< It also counts Equilibrium::treasury() and damage().
};

/// One way in which a market's news can turn out. The lists have an entry for each of Equilibrium::times().
struct PricePath {
    std::string name; ///< Such as "good/poor".
    double chance = 0;
    std::vector<double> price;
    std::vector<double> supply;
    std::vector<double> demand;
};

/// A number that is read off an answer.
struct Measurement {
    std::optional<double> value;
    std::string remark; ///< Why there is no value, or what qualifies it.
};

/// The result of a solve. Copies are cheap, and threads may share one.
class MFG_EXPORT Equilibrium {
public:
    /// Posted means that agents answered the scenario's posted price, which need not clear the market.
    /// Trained means that a network clears it and has come close, with an exploitability above the tolerance.
    enum class Status { Converged, NotConverged, Cancelled, Posted, Trained };

    /// If it is Cancelled, the lists below are empty and the figures are zero.
    Status status() const;
    int iterations() const;

    /// The largest gap between demand and supply.
    double clearingResidual() const;

    /// What the average agent could still save by behaving otherwise.
    double exploitability() const;

    /// An estimate of mean |error of the price| / mean |price|. Nothing unless a price was searched for and
    /// found.
    std::optional<double> priceErrorEstimate() const;

    /// Sentences on whatever makes the answer poor.
    std::vector<std::string> warnings() const;

    /// The start of each time step; price, supply and demand have one entry for each.
    std::vector<double> times() const;
    std::vector<double> price() const;
    std::vector<double> supply() const;
    std::vector<double> demand() const;

    /// The parts of supply(), which is all that is offered.
    std::vector<double> fixedSupply() const;
    std::vector<double> response() const;
    std::vector<double> intervention() const;

    /// With news, every history that has a chance. All other lists are those of the one that supply.path
    /// names.
    std::vector<PricePath> paths() const;
    /// With news, what the expected total welfare would gain if all of it were known from the start.
    std::optional<double> valueOfKnowing() const;

    /// Expected, if there is news. Nothing unless the market cleared, and its supply has no volatility.
    std::optional<Gains> welfare() const;

    /// Their names, in the scenario's order.
    std::vector<std::string> producers() const;
    std::vector<std::string> consumers() const;
    /// What a producer, a consumer or a group sells and buys at each of times(). Any other name throws
    /// std::out_of_range.
    std::vector<double> sold(const std::string& party) const;
    std::vector<double> bought(const std::string& party) const;
    /// These four are there whenever welfare() is. Emissions are a total, and not discounted.
    std::optional<double> gain(const std::string& party) const;
    std::optional<double> treasury() const;
    std::optional<double> damage() const;
    std::optional<double> emissions() const;
    /// The price at the horizon that makes a group end as it began. Nothing unless it must refill.
    std::optional<double> leftoverWorth(const std::string& group) const;

    /// The names of the scenario's own measures.
    std::vector<std::string> measures() const;
    /// One of those by its name, or any formula such as "max_price - price(12)". `baseline` is the answer
    /// that baseline(…) reads. A formula that no answer could give a value throws std::invalid_argument.
    Measurement measure(const std::string& nameOrFormula, const Equilibrium* baseline = nullptr) const;

    /// The first group's grid of holdings, which is empty if nobody stores; density, value and control have
    /// one entry for each.
    std::vector<double> holdings() const;

    /// `step` indexes times(). Density and value also exist one step later, at the horizon.
    /// Any other step throws std::out_of_range.
    std::vector<double> density(int step) const;
    std::vector<double> value(int step) const;
    std::vector<double> control(int step) const;

    /// The groups' names in the scenario's order, or just "agents"; none if nobody stores. The rest are as
    /// above for one of them, and throw std::out_of_range for any other name. A group's demand includes its
    /// size.
    std::vector<std::string> groups() const;
    std::vector<double> demand(const std::string& group) const;
    std::vector<double> holdings(const std::string& group) const;
    std::vector<double> density(const std::string& group, int step) const;
    std::vector<double> value(const std::string& group, int step) const;
    std::vector<double> control(const std::string& group, int step) const;

    /// All rows at once. Without a name, the first group's.
    FieldValues field(FieldValues::Quantity quantity, const std::string& group = {}) const;

    /// The result files that hold columns, without ".csv". "steps" has the means over each time step.
    std::vector<std::string> tables() const;
    /// Any other name throws std::out_of_range.
    std::vector<TableColumn> table(const std::string& name) const;
    /// Whether the price is constant over each step, so that it should be drawn in steps.
    bool priceIsStepped() const;

private:
    friend class PriceModel;
    friend class SweepResult;
    struct Data;
    explicit Equilibrium(std::shared_ptr<const Data> data) : data_(std::move(data)) {}
    std::shared_ptr<const Data> data_;
};

/// The values to try for one parameter.
struct SweepAxis {
    std::string parameter;
    std::vector<double> values;
};

/// The answers of a sweep. Lists have an entry for each value or pair, with the second parameter running
/// fastest.
class MFG_EXPORT SweepResult {
public:
    /// As Equilibrium::measure(). A solve that failed has no value, and says why.
    std::vector<Measurement> measure(const std::string& nameOrFormula,
                                     const Equilibrium* baseline = nullptr) const;
    /// "sweep", "sweep_welfare" or "sweep_measures", as the files of those names. Any other throws
    /// std::out_of_range.
    std::vector<TableColumn> table(const std::string& name) const;
    /// One sentence for each solve that failed, and one for each warning of the others.
    std::vector<std::string> failures() const;
    std::vector<std::string> warnings() const;

private:
    friend class PriceModel;
    struct Data;
    explicit SweepResult(std::shared_ptr<const Data> data) : data_(std::move(data)) {}

    std::shared_ptr<const Data> data_;
};

/// Where a measure is largest.
struct BestValue {
    std::string parameter;
    double value = 0;
    double objective = 0;
    std::vector<std::string> warnings; ///< As at a bound or a tie.
};

/// A market, as a scenario file describes it. Copies are independent.
///
/// Bad input throws ScenarioError, which is a std::invalid_argument.
/// A file that cannot be read throws std::runtime_error.
class MFG_EXPORT PriceModel {
public:
    static PriceModel fromToml(const std::string& text);

    /// A scenario file, a link, or a preset such as "paper-1". Like all text here, a path is UTF-8 on every
    /// system.
    static PriceModel load(const std::string& pathOrPreset);

    /// Changes a parameter, such as "eta", or a key, such as "agents.potential".
    void set(const std::string& name, const std::string& value);
    void set(const std::string& name, double value);

    enum class Between { Lines, Steps };
    /// Adds or replaces data that formulas in t can call, as in wind(t).
    void setSeries(const std::string& name, const std::vector<double>& times,
                   const std::vector<double>& values, Between between = Between::Lines);

    static std::vector<std::string> presetNames();
    std::string title() const;
    UnitNames units() const;
    std::vector<ParameterInfo> parameters() const;
    std::string toToml() const;
    /// An address that opens this market on a site with the program.
    std::string link(const std::string& site, bool withAnswers = true) const;

    /// Solves on the calling thread, and calls `onIteration` there once for each iteration of the solve that
    /// gives the answer. If the solver may refine its grid, that is known only at the end, and the calls come
    /// then.
    Equilibrium
    solve(const std::stop_token& stop = {},
          const std::function<void(int iteration, double clearingResidual)>& onIteration = {}) const;

    /// Solves for each value of one parameter, or each pair of two, on all cores. Nothing if it was stopped.
    std::optional<SweepResult> sweep(const std::vector<SweepAxis>& axes,
                                     const std::stop_token& stop = {}) const;
    /// Searches the slider's own range, unless another is given. Nothing if it was stopped.
    std::optional<BestValue> best(const std::string& parameter, const std::string& measure,
                                  const std::optional<std::pair<double, double>>& range = {},
                                  const std::stop_token& stop = {}) const;

private:
    struct Data;
    explicit PriceModel(std::shared_ptr<const Data> data) : data_(std::move(data)) {}
    std::shared_ptr<const Data> data_;
};

} // namespace mfg

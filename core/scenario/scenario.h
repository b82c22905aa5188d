#pragma once

#include "core/scenario/lesson.h"
#include "core/scenario/record.h"
#include "core/scenario/units.h"

#include <algorithm>
#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace mfg {

/// A number that remembers its spelling, so that 0.50 and 1e-6 are saved as they were typed.
class Number {
public:
    Number(double value = 0); // NOLINT(google-explicit-constructor): a double is a number
    Number(double value, std::string text) : value_(value), text_(std::move(text)) {}

    double value() const { return value_; }
    const std::string& text() const { return text_; }
    bool operator==(const Number& other) const { return value_ == other.value_; }

private:
    double value_;
    std::string text_;
};

/// An immutable list whose copies share storage: every undo step and solve request copies the scenario.
class NumberList {
public:
    NumberList() : NumberList(std::vector<double>{}) {}
    explicit NumberList(std::vector<double> numbers)
        : numbers_(std::make_shared<const std::vector<double>>(std::move(numbers))) {}

    const std::vector<double>& get() const { return *numbers_; }
    bool operator==(const NumberList& other) const {
        return numbers_ == other.numbers_ || get() == other.get();
    }

private:
    std::shared_ptr<const std::vector<double>> numbers_;
};

struct Interval {
    double min = 0;
    double max = 1;

    double width() const { return max - min; }
    double centre() const { return (min + max) / 2; }
    bool contains(double value) const { return min <= value && value <= max; }
    bool operator==(const Interval&) const = default;
};

struct Parameter {
    std::string name;
    Number value;
    std::optional<Number> min = {};
    std::optional<Number> max = {};
    std::string label = {};
    bool present = true; ///< Whether its slider stays in presentation mode.

    /// The slider's range, with missing ends chosen from the value.
    Interval range() const;

    /// Sets the value, widening the range if it lies outside.
    void assign(const Number& newValue);

    bool operator==(const Parameter&) const = default;
};

enum class Boundary { Open, Walls };
enum class GroupBoundary { Open, Walls, AsTheMarket };
enum class SupplyForm { Drive, Formula, Samples };
enum class SeriesForm { Lines, Steps };
enum class Method { SemiLagrangian, Characteristics, Variational, Network };
enum class PriceUpdate { Accelerated, Paper };
enum class Timing { Automatic, Centred, Paper };

// As files spell them, in the order of the enums.
inline constexpr auto boundaryNames = std::to_array<std::string_view>({"open", "walls"});
inline constexpr auto groupBoundaryNames = std::to_array<std::string_view>({"open", "walls", "market"});
inline constexpr auto seriesFormNames = std::to_array<std::string_view>({"lines", "steps"});
inline constexpr auto methodNames =
    std::to_array<std::string_view>({"semi-lagrangian", "characteristics", "variational", "network"});
inline constexpr auto timingNames = std::to_array<std::string_view>({"automatic", "centred", "paper"});
inline constexpr auto updateNames = std::to_array<std::string_view>({"accelerated", "paper"});

/// Agents who are alike but for what they hold.
struct GroupSpec {
    std::string name = {}; ///< Empty for the one population of [agents].
    std::string size = "1";
    std::string domainMin = {}; ///< Empty: the market's.
    std::string domainMax = {};
    GroupBoundary boundary = GroupBoundary::AsTheMarket;
    std::string impact = "a^2/2";
    std::string potential = "0";
    std::string terminal = "0";
    std::string density = "bump(1.1*x)";
    std::string noise = "0";
    std::string maxBuy = {}; ///< Empty: no limit.
    std::string maxSell = {};
    std::string efficiency = "1";
    std::string usage = "0";
    std::string decay = "0";
    bool refill = false;
    std::string buyTax = "0";
    std::string sellTax = "0";
    std::string fixedCost = "0";

    /// What results call it.
    std::string label() const { return name.empty() ? "agents" : name; }

    bool operator==(const GroupSpec&) const = default;
};

/// Who gains or loses in a market. The first three have names, and there may be several of each.
enum class PartyKind { Group, Producer, Consumer, FixedSupply, Response, Authority, Treasury, Damage };

struct PartyId {
    PartyKind kind;
    int index = 0;

    bool operator==(const PartyId&) const = default;
};

/// A producer or a consumer. Neither stores, so each trades along a curve.
struct PartySpec {
    std::string name = {};
    std::string curve =
        {}; ///< The marginal cost or worth. Empty: a consumer who takes its load at any price.
    std::string limit = {}; ///< The capacity or the load. Empty: none.
    std::string tax = "0";
    std::string emissions = "0"; ///< Only a producer has this, …
    std::string fixedCost = "0"; ///< … and this.

    bool operator==(const PartySpec&) const = default;
};

/// The keys of one kind of party.
struct PartyKeys {
    Key curve;
    Key limit;
    Key tax;

    static PartyKeys of(PartyKind kind) {
        return kind == PartyKind::Producer ? PartyKeys{Key::Cost, Key::Capacity, Key::ProducerTax}
                                           : PartyKeys{Key::Worth, Key::Load, Key::ConsumerTax};
    }
};

/// Data that any formula in t can call by its name.
struct SeriesSpec {
    std::string name = {};
    SeriesForm form = SeriesForm::Lines;
    NumberList times = {};
    NumberList values = {};

    bool operator==(const SeriesSpec&) const = default;
};

/// The supply is scale·Q(t) + shock(t), with Q given in one of three forms.
struct SupplySpec {
    SupplyForm form = SupplyForm::Formula;
    std::string drive = "5*sin(3*pi*t)";
    std::string reversion = "4";
    std::string start = "-0.5";
    std::string volatility = "0";
    std::int64_t seed = 1;
    std::string formula = "0";
    NumberList times = {};
    NumberList values = {};
    std::string scale = "1";
    std::string shock = "0";
    std::string path = {}; ///< With news, the history on show. Empty: the likeliest.

    bool operator==(const SupplySpec&) const = default;
};

struct OutcomeSpec {
    std::string name = {};
    std::string chance = "1";
    std::string shock = "0";

    bool operator==(const OutcomeSpec&) const = default;
};

/// At its time one outcome is drawn, independently of all others, and everyone sees it.
struct NewsSpec {
    std::string time = "0";
    std::vector<OutcomeSpec> outcomes = {};
    std::string name =
        {}; ///< If it has one, parties' formulas call its shock, which is not added to the supply.

    bool operator==(const NewsSpec&) const = default;
};

/// A price that agents answer as it stands, whether or not it clears the market.
struct PostedPrice {
    enum class Form { None, Formula, Samples };

    Form form = Form::None;
    std::string formula = {};
    NumberList times = {};
    NumberList values = {};

    bool operator==(const PostedPrice&) const = default;
};

struct ObservedPrice {
    NumberList times = {};
    NumberList values = {};

    explicit operator bool() const { return !times.get().empty() || !values.get().empty(); }
    bool operator==(const ObservedPrice&) const = default;
};

/// A number of single agents, drawn from the population, who follow its strategy.
struct FiniteAgents {
    static constexpr int fewest = 2;
    static constexpr int usual = 100;
    static constexpr int most = 100'000;

    int count = 0; ///< Zero while the experiment is off.
    std::int64_t seed = 1;

    bool operator==(const FiniteAgents&) const = default;
};

struct SolverSettings {
    Method method = Method::SemiLagrangian;
    PriceUpdate update = PriceUpdate::Accelerated; ///< Only the semi-Lagrangian scheme has a choice.
    int spaceSteps = 400;
    int timeSteps = 100;
    Number tolerance{1e-6, "1e-6"};
    int maxIterations = 500;
    std::string initialPrice = {}; ///< Empty: the update chooses its own first guess.
    std::string pace = {};         ///< Empty: full steps, unless the search is being watched.
    Timing timing =
        Timing::Automatic;     ///< Automatic is the paper's with the paper's update, and otherwise centred.
    std::string accuracy = {}; ///< Empty: the usual one, unless a grid or the paper's update was chosen.

    static constexpr double usualAccuracy = 1e-3;

    bool hasUsualGrid() const {
        return spaceSteps == SolverSettings{}.spaceSteps && timeSteps == SolverSettings{}.timeSteps;
    }

    /// Whoever names a grid gets just that grid, unless they name an accuracy too.
    void noteThatGridWasChosen() {
        if (accuracy.empty())
            accuracy = "0";
    }

    bool usesPaperUpdate() const { return method == Method::SemiLagrangian && update == PriceUpdate::Paper; }

    bool operator==(const SolverSettings&) const = default;
};

/// A number that is read off an answer. It changes nothing in the market.
struct MeasureSpec {
    std::string name = {};
    std::string formula = "0";

    bool operator==(const MeasureSpec&) const = default;
};

/// A pinned market, as settings of the file's own or, where those cannot say it, as the text of a whole file.
struct SavedBaseline {
    std::string name = {};
    std::string settings = {}; ///< Joined by semicolons, as in a lesson's step.
    std::string scenario = {};

    std::vector<RecordField> fields() {
        return {{"name", &name}, {"set", &settings}, {"scenario", &scenario}};
    }
    bool operator==(const SavedBaseline&) const = default;
};

/// What a file keeps of the window. Each part is empty unless it differs from what the file would open with
/// anyway.
struct SavedWindow {
    std::vector<View> views = {};
    std::vector<std::string> subjects = {};
    std::string slider = {};
    std::vector<SavedBaseline> baselines = {};

    bool operator==(const SavedWindow&) const = default;
};

/// What a file's author wrote after #, with the # itself.
struct Comment {
    std::string above; ///< Whole lines.
    std::string beside;

    bool operator==(const Comment&) const = default;
};

/// By the path of a key or a table. Those that end the file have the empty path.
using Comments = std::map<std::string, Comment>;

/// A market as the user wrote it: a plain value, not yet checked.
struct Scenario {
    std::string title;
    std::string notes;
    Units units;
    std::vector<Parameter> parameters;

    std::string horizon = "1";
    std::string domainMin = "-1";
    std::string domainMax = "1";
    Boundary boundary = Boundary::Open;
    std::string discount = "0";
    std::string priceCap; ///< Empty: none.
    std::string priceFloor;
    std::string capCost; ///< Empty: the cap.
    std::string floorWorth;
    std::string carbonPrice = "0";
    std::string carbonDamage = "0";
    std::vector<SeriesSpec> series;

    /// Never empty. All have names, or the only one has none. That one has a size of 1 or, without a crowd,
    /// of 0.
    std::vector<GroupSpec> groups = std::vector<GroupSpec>(1);
    std::vector<PartySpec> producers;
    std::vector<PartySpec> consumers;
    SupplySpec supply;
    std::string response = "0";
    std::vector<NewsSpec> news;
    PostedPrice postedPrice;
    ObservedPrice observedPrice;
    FiniteAgents finiteAgents;
    SolverSettings solver;
    std::vector<MeasureSpec> measures;
    Lesson lesson;
    SavedWindow window;
    Comments comments;

    int groupCount() const { return static_cast<int>(groups.size()); }
    bool hasNamedGroups() const { return !groups.front().name.empty(); }

    /// False if there are only producers and consumers, and nobody stores.
    bool hasCrowd() const { return hasNamedGroups() || groups.front().size != "0"; }
    void removeCrowd() { groups = {GroupSpec{.size = "0", .boundary = GroupBoundary::Walls}}; }
    bool hasParties() const { return !producers.empty() || !consumers.empty(); }
    /// Whether anything is supplied whatever the price. Without producers or consumers even nothing counts.
    bool hasFixedSupply() const;
    /// The producers, and then the consumers.
    std::vector<PartyId> parties() const;
    PartySpec& party(PartyId id);
    const PartySpec& party(PartyId id) const;
    /// Of a group, a producer or a consumer.
    std::string nameOf(PartyId id) const;
    SeriesSpec& seriesAt(int index) { return series.at(static_cast<std::size_t>(index)); }
    MeasureSpec& measureAt(int index) { return measures.at(static_cast<std::size_t>(index)); }
    int countOf(Holder holder) const;
    /// Whether whatever a key belongs to is there. A widget's address may outlive it.
    bool has(Address address) const;

    // Whatever gives a part to write to throws std::out_of_range if there is no such one.

    GroupSpec& group(int index) { return groups.at(static_cast<std::size_t>(index)); }

    /// For reading, the last one stands in for a group that has gone.
    const GroupSpec& group(int index) const {
        return groups.at(static_cast<std::size_t>(std::min(index, groupCount() - 1)));
    }
    std::optional<int> findGroup(std::string_view name) const;
    Boundary boundaryOf(int index) const;

    NewsSpec& newsAt(int index) { return news.at(static_cast<std::size_t>(index)); }
    OutcomeSpec& outcomeAt(int index, int outcome) {
        return newsAt(index).outcomes.at(static_cast<std::size_t>(outcome));
    }

    /// The ways in which the news can turn out; 1 without any.
    double historyCount() const;

    /// Every key, once for each that has it, in the order of a file.
    std::vector<Address> addresses() const;
    Owner ownerOf(Address address) const;
    std::string pathOf(Address address) const { return mfg::pathOf(address.key, ownerOf(address).name); }

    Parameter* findParameter(std::string_view name);
    const Parameter* findParameter(std::string_view name) const;

    /// The text of a key that holds exactly one formula; null for any other key.
    std::string* formula(Address address);
    const std::string* formula(Address address) const;

    /// The same for a key that holds words for people.
    std::string* prose(Key key);
    const std::string* prose(Key key) const;

    /// False for the keys of forms and experiments that are not in use.
    bool uses(Key key) const;

    /// Without all that changes no answer: the words, the measures, the lesson and the window.
    Scenario marketAlone() const;

    bool operator==(const Scenario&) const = default;
};

/// The form of supply that a key belongs to, if it belongs to only one.
std::optional<SupplyForm> supplyFormOf(Key key);

inline std::string_view nameOf(Method method) {
    return methodNames.at(static_cast<std::size_t>(method));
}

} // namespace mfg

#pragma once

#include <span>
#include <string>
#include <string_view>

namespace mfg {

struct Scenario;
struct Slot;

/// A key of the scenario file, in the order in which files are written.
enum class Key {
    Title,
    Notes,
    Good,
    QuantityUnit,
    MoneyUnit,
    TimeUnit,
    FlowUnit,
    CalendarStart,
    Horizon,
    Domain,
    Boundary,
    Discount,
    PriceCap,
    PriceFloor,
    CapCost,
    FloorWorth,
    CarbonPrice,
    CarbonDamage,
    SeriesForm,
    SeriesTimes,
    SeriesValues,
    Size,
    GroupDomain,
    GroupBoundary,
    Impact,
    Potential,
    Terminal,
    Density,
    Noise,
    MaxBuy,
    MaxSell,
    Efficiency,
    Usage,
    Decay,
    Refill,
    BuyTax,
    SellTax,
    GroupFixedCost,
    Cost,
    Capacity,
    Emissions,
    ProducerTax,
    FixedCost,
    Worth,
    Load,
    ConsumerTax,
    Drive,
    Reversion,
    Start,
    Volatility,
    Seed,
    SupplyFormula,
    Times,
    Values,
    Scale,
    Shock,
    Response,
    Path,
    NewsTime,
    NewsName,
    Chance,
    OutcomeShock,
    PostedFormula,
    PostedTimes,
    PostedValues,
    ObservedTimes,
    ObservedValues,
    AgentCount,
    AgentSeed,
    Method,
    Update,
    SpaceSteps,
    TimeSteps,
    Tolerance,
    MaxIterations,
    InitialPrice,
    Pace,
    Timing,
    Accuracy,
    Measure,
    Question,
    Predict,
    Try,
    Explanation,
    Views,
    Cover,
    Suppose,
    Steps,
    Recap,
    LessonTime,
    Chapter,
    Listed,
    Exercises,
    WindowViews,
    WindowSubjects,
    WindowSlider,
    WindowBaselines,
};

/// What has a key. There is one market, and any number of the others.
enum class Holder { Market, NamedSeries, Group, Producer, Consumer, News, Measure };

/// A key and, unless it is the market's, whose it is.
struct Address {
    Address(Key named, int ofGroup = 0, int ofOutcome = 0) // NOLINT(google-explicit-constructor)
        : key(named), group(ofGroup), outcome(ofOutcome) {}

    Key key;
    int group; ///< Or which series, producer, consumer, news or measure.
    int outcome;

    bool operator==(const Address&) const = default;
};

/// Whose key is meant, for messages.
struct Owner {
    int index = 0;
    std::string name = {}; ///< In a key's path: "cars", or "2.good" for an outcome of the second news.
    int outcome = 0;
    std::string label = name;
};

/// The variables that a key's formula may use besides the parameters.
enum class Variables { None, Time, Holding, HoldingAndTime, Rate, PriceAndTime, QuantityAndTime };

/// What a number is measured in.
enum class Dimension { None, Time, PerTime, Quantity, Flow, Price, Money, MoneyPerTime, Share, Density };

/// When a file spells a key out.
enum class Written { Always, IfChanged };

/// All that the reader, the writer and the window know about a key.
struct KeyInfo {
    Key key;
    std::string_view section;
    std::string_view name;
    Slot (*slot)(Scenario&, Address);
    std::string_view label;   ///< What the window calls it.
    std::string_view meaning; ///< In a student's words.
    Dimension dimension = Dimension::None;
    Variables variables = Variables::None;
    Written written = Written::Always;
    int format = 1; ///< The first file format that has it.

    Holder holder() const;
    bool belongsToAGroup() const { return holder() == Holder::Group; }
    bool belongsToNews() const { return holder() == Holder::News; }
    bool belongsToAnOutcome() const { return key == Key::Chance || key == Key::OutcomeShock; }
    bool belongsToAParty() const { return holder() == Holder::Producer || holder() == Holder::Consumer; }
};

std::span<const KeyInfo> allKeys();
const KeyInfo& infoOf(Key key);

/// The table of a file under which each has its own, such as "producers".
std::string_view tableOf(Holder holder);

/// The name users know, such as "agents.impact" or, with an owner's name, "groups.cars.impact" and
/// "news.1.time".
std::string pathOf(Key key, std::string_view owner = {});

/// The text with each name such as "agents.impact" replaced by the field's label.
std::string withLabels(std::string text);

} // namespace mfg

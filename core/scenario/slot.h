#pragma once

#include "core/scenario/scenario.h"

#include <functional>
#include <variant>

// Where a key's value lives in a scenario, by the kind of value. The reader and the writer handle each kind
// once.
namespace mfg {

struct FormulaSlot {
    std::string* text;
};

/// Words for people.
struct ProseSlot {
    std::string* text;
};

/// Two formulas.
struct EndsSlot {
    std::string* min;
    std::string* max;
};

struct CountSlot {
    int* value;
    Interval allowed;
    std::string_view rule; ///< Says what is allowed.
};

struct ChoiceSlot {
    template <class Enum>
    ChoiceSlot(Enum& value, std::span<const std::string_view> options)
        : chosen(static_cast<std::size_t>(value)), names(options),
          choose([&value](std::size_t index) { value = static_cast<Enum>(index); }) {}

    std::size_t chosen;
    std::span<const std::string_view> names; ///< In the order of the enum.
    std::function<void(std::size_t)> choose;
};

struct ViewsSlot {
    std::vector<View>* views;
    bool onePerPane;
};

/// A list of small tables. An entry that is empty is left out of the file.
struct RecordsSlot {
    template <class Record>
    RecordsSlot(std::vector<Record>& records, int limit)
        : count(records.size()), most(limit),
          fieldsOf([&records](std::size_t index) { return records.at(index).fields(); }),
          reset([&records](std::size_t size) { records.assign(size, {}); }) {}

    std::size_t count;
    int most;
    std::function<std::vector<RecordField>(std::size_t)> fieldsOf;
    std::function<void(std::size_t)> reset;
};

struct Slot
    : std::variant<FormulaSlot, ProseSlot, EndsSlot, CountSlot, ChoiceSlot, ViewsSlot, RecordsSlot, Number*,
                   bool*, std::int64_t*, NumberList*, std::vector<std::string>*, std::vector<LessonStep>*> {
    using variant::variant;

    template <class Visitor>
    auto visit(const Visitor& visitor) const {
        return std::visit(visitor, static_cast<const variant&>(*this));
    }
};

/// For reading only.
inline Slot slotIn(const Scenario& scenario, Address address) {
    if (!scenario.has(address)) { // What has gone reads as its default.
        static const Scenario blank = [] {
            Scenario withOneOfEach;
            withOneOfEach.series.resize(1);
            withOneOfEach.producers = {PartySpec{.curve = "0"}};
            withOneOfEach.consumers.resize(1);
            withOneOfEach.measures.resize(1);
            withOneOfEach.news = {NewsSpec{.outcomes = std::vector<OutcomeSpec>(1)}};
            return withOneOfEach;
        }();
        return slotIn(blank, address.key);
    }
    return infoOf(address.key).slot(const_cast<Scenario&>(scenario), address);
}

} // namespace mfg

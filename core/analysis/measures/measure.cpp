#include "core/analysis/measures/measure.h"

#include "core/formula/parser.h"
#include "core/scenario/formula.h"
#include "core/scenario/input_error.h"
#include "core/scenario/measure_words.h"

#include <algorithm>
#include <cmath>

namespace mfg {
namespace {

struct PublicParty {
    std::string_view name;
    std::optional<PartyKind> kind; ///< Nothing for everyone together.
};

constexpr auto publicParties = std::to_array<PublicParty>({{"total", {}},
                                                           {"treasury", PartyKind::Treasury},
                                                           {"authority", PartyKind::Authority},
                                                           {"damage", PartyKind::Damage}});

/// `others` lists what else the word takes, for the message.
PartyId partyCalled(std::string_view argument, const Scenario& scenario, bool onlyGroups,
                    const std::string& others = {}) {
    const std::string_view name = withoutQuotes(argument).value_or(argument);
    std::string names;
    for (const PartyId party : stakeholdersOf(scenario)) {
        if (party.kind > (onlyGroups ? PartyKind::Group : PartyKind::Consumer))
            continue;
        if (scenario.nameOf(party) == name)
            return party;
        names += (names.empty() ? "" : ", ") + scenario.nameOf(party);
    }
    throw InputError(std::string("The market has no ") + (onlyGroups ? "group " : "party ") + inQuotes(name) +
                     " (it has " + (names.empty() ? "none" : excerpt(names)) + ")." + others);
}

} // namespace

/// One formula on one answer. Each word becomes a parameter, and the rest is a formula like any other.
class MeasureReader::Evaluation {
public:
    Evaluation(const MeasureReader& reader, bool inBaseline, int depth = 0)
        : reader_(reader), answer_(inBaseline && reader.baseline_ ? *reader.baseline_ : reader.answer_),
          inBaseline_(inBaseline), depth_(depth) {}

    Measured of(std::string_view formula) const {
        if (countCharacters(formula) > mostFormulaCharacters || depth_ > 20)
            throw InputError(
                "A measure has at most 4,000 characters, and its words lie at most 20 deep in each other.");
        std::vector<Parameter> parameters = answer_.scenario.parameters;
        Measured result{0};
        const std::string plain = withTermsReplaced(formula, answer_.scenario, [&](const MeasureTerm& term) {
            const std::optional<Measured> part = valueOf(term);
            if (!part)
                return std::string(term.text);
            if (result.value && (!part->value || result.remark.empty()))
                result = *part;
            result.dimension = term.text == trimmed(formula) ? part->dimension : Dimension::None;
            parameters.push_back({"_w" + std::to_string(parameters.size()), part->value.value_or(1)});
            return '(' + parameters.back().name + ')';
        });
        for (const MeasureWordInfo& word : measureWords) // So that a misspelt one is recognised.
            parameters.push_back({std::string(word.name), 0.0});
        try {
            const double value = Evaluator(Formula(Key::Measure, plain, parameters)).unchecked(0);
            if (result.value && !std::isfinite(value))
                return {{}, "The formula's value is not finite."};
            result.value = result.value ? std::optional(value) : std::nullopt;
            return result;
        } catch (const InputError& error) {
            throw InputError(error.rule());
        }
    }

private:
    /// Nothing for a name that means nothing here.
    std::optional<Measured> valueOf(const MeasureTerm& term) const {
        if (!term.word) {
            const std::vector<Measured>& known =
                inBaseline_ && reader_.baseline_ ? reader_.valuesInBaseline_ : reader_.values_;
            const auto index =
                static_cast<std::size_t>(std::ranges::find(reader_.measures_, term.name, &MeasureSpec::name) -
                                         reader_.measures_.begin());
            return index < known.size() && !faultOfParameterName(term.name) ? std::optional(known[index])
                                                                            : std::nullopt;
        }
        const MeasureWordInfo& info = measureWords.at(static_cast<std::size_t>(*term.word));
        if (term.arguments.size() != info.arguments)
            throw InputError("Write " + std::string(info.name) + " as in " + std::string(info.example) + '.');
        if (term.word == MeasureWord::Baseline)
            return inBaseline(term.arguments[0]);
        Measured value = read(*term.word, term.arguments);
        value.dimension = info.dimension;
        return value;
    }

    Measured inBaseline(std::string_view formula) const {
        if (!reader_.baseline_)
            return {{},
                    "There is no baseline. Pin one in the window.",
                    Evaluation(reader_, true, depth_ + 1).of(formula).dimension};
        try {
            return Evaluation(reader_, true, depth_ + 1).of(formula);
        } catch (const InputError& error) {
            return {{}, std::string("In the baseline: ") + error.what()};
        }
    }

    Measured read(MeasureWord word, const std::vector<std::string_view>& arguments) const {
        switch (word) {
        case MeasureWord::Price:
            return atTime(arguments[0], [&](double time) { return answer_.priceAt(time); });
        case MeasureWord::Holdings:
            return atTime(arguments[1], [&, group = partyCalled(arguments[0], answer_.scenario, true).index](
                                            double time) { return answer_.holdingsAt(group, time); });
        case MeasureWord::Bought:
        case MeasureWord::Sold:
            return turnoverOf(partyCalled(arguments[0], answer_.scenario, false),
                              word == MeasureWord::Bought ? &Observables::Turnover::bought
                                                          : &Observables::Turnover::sold);
        case MeasureWord::Gain: return gainOf(arguments[0]);
        case MeasureWord::Emissions: return ofWelfare(&Welfare::emissions);
        default: break;
        }
        if (!answer_.failure.empty())
            return {{}, answer_.failure};
        const auto rows = answer_.price.head(answer_.timeline.timeSteps);
        return {word == MeasureWord::MeanPrice  ? answer_.meanPrice
                : word == MeasureWord::MinPrice ? rows.minCoeff()
                                                : rows.maxCoeff()};
    }

    Measured atTime(std::string_view argument, const std::function<double(double)>& pick) const {
        Measured time = Evaluation(reader_, inBaseline_, depth_ + 1).of(argument);
        if (!time.value)
            return time;
        const double horizon = Formula(Key::Horizon, answer_.scenario).constant();
        if (*time.value < 0 || *time.value > horizon * (1 + 1e-12))
            throw InputError("The time " + roughly(*time.value) + " lies outside the market's, from 0 to " +
                             roughly(horizon) + '.');
        return answer_.failure.empty() ? Measured{pick(*time.value)} : Measured{{}, answer_.failure};
    }

    Measured turnoverOf(PartyId party, double Observables::Turnover::*side) const {
        const auto found = std::ranges::find(answer_.turnovers, party, &Observables::Turnover::party);
        if (found != answer_.turnovers.end())
            return {(*found).*side};
        return {{},
                answer_.failure.empty()
                    ? "Totals are expectations, and one path of a random supply does not give them."
                    : answer_.failure};
    }

    Measured gainOf(std::string_view argument) const {
        const auto index = static_cast<std::size_t>(
            std::ranges::find(publicParties, argument, &PublicParty::name) - publicParties.begin());
        const std::optional<PartyKind> kind =
            index < publicParties.size() ? publicParties[index].kind : std::nullopt;
        const bool isTotal = index < publicParties.size() && !kind;
        const PartyId party = isTotal || kind
                                  ? PartyId{kind.value_or(PartyKind::Authority)}
                                  : partyCalled(argument, answer_.scenario, false,
                                                " gain also takes total, treasury, authority and damage.");
        Measured gain = ofWelfare(
            [&](const Welfare& welfare) { return isTotal ? welfare.total() : welfare.gainOf(party); });
        if (const std::optional<Key> lacking = answer_.welfare ? answer_.welfare->unsettledBy : std::nullopt;
            lacking && party.kind == PartyKind::Authority)
            gain.remark = "It takes the authority to break even, until " + pathOf(*lacking) + " is set.";
        return gain;
    }

    Measured ofWelfare(const std::function<double(const Welfare&)>& pick) const {
        if (answer_.welfare)
            return {pick(*answer_.welfare)};
        return {{}, answer_.failure.empty() ? answer_.whyNoWelfare : answer_.failure};
    }

    const MeasureReader& reader_;
    const Observables& answer_;
    bool inBaseline_;
    int depth_;
};

MeasureReader::MeasureReader(std::vector<MeasureSpec> measures, const Observables& answer,
                             const Observables* baseline)
    : measures_(std::move(measures)), answer_(answer), baseline_(baseline) {
    for (const MeasureSpec& measure : measures_) {
        Measured value = (*this)(measure.formula);
        if (baseline_) {
            try {
                valuesInBaseline_.push_back(Evaluation(*this, true).of(measure.formula));
            } catch (const InputError& error) {
                valuesInBaseline_.push_back({{}, error.what()});
            }
        }
        values_.push_back(std::move(value));
    }
}

Measured MeasureReader::checked(const std::string& formula) const {
    return Evaluation(*this, false).of(formula);
}

Measured MeasureReader::operator()(const std::string& formula) const {
    try {
        return checked(formula);
    } catch (const InputError& error) {
        return {{}, error.what()};
    }
}

std::string remarkOn(const MeasureSpec& measure, const Measured& measured) {
    return "The measure " + inQuotes(measure.name) + (measured.value ? " needs care. " : " has no value. ") +
           measured.remark;
}

std::optional<std::string> faultOfMeasure(const std::string& formula, const Scenario& scenario,
                                          std::size_t known) {
    std::vector<MeasureSpec> earlier = scenario.measures;
    earlier.resize(std::min(known, earlier.size()));
    const Observables unsolved{scenario};
    try {
        MeasureReader(earlier, unsolved).checked(formula);
        return std::nullopt;
    } catch (const InputError& error) {
        return error.what();
    }
}

void checkMeasures(const Scenario& scenario) {
    for (int index = 0; const MeasureSpec& measure : scenario.measures) {
        if (const auto fault = faultOfMeasure(measure.formula, scenario, static_cast<std::size_t>(index)))
            throw InputError(Key::Measure, inQuotes(measure.formula), *fault, {},
                             scenario.ownerOf({Key::Measure, index}));
        ++index;
    }
}

std::string formulaOfMeasure(const std::string& nameOrFormula, const Scenario& scenario) {
    const auto found = std::ranges::find(scenario.measures, nameOrFormula, &MeasureSpec::name);
    return found == scenario.measures.end() ? nameOrFormula : found->formula;
}

std::vector<MeasureSpec> suggestedMeasures(const Scenario& scenario) {
    std::vector<MeasureSpec> all{{"Mean price", "mean_price"},
                                 {"Highest price", "max_price"},
                                 {"Lowest price", "min_price"},
                                 {"Range of prices", "max_price - min_price"},
                                 {"Total gain", "gain(total)"}};
    for (const PartyId party : stakeholdersOf(scenario)) {
        if (party.kind == PartyKind::Treasury)
            all.push_back({"Tax revenue", "gain(treasury)"});
        if (party.kind == PartyKind::Authority)
            all.push_back({"Gain of the authority", "gain(authority)"});
        if (party.kind > PartyKind::Consumer)
            continue;
        const std::string name = scenario.nameOf(party);
        const auto add = [&](const std::string& title, const std::string& word) {
            all.push_back(
                {countCharacters(name) > 28 ? word : title + name, word + '(' + asPartyArgument(name) + ')'});
        };
        add("Gain of ", "gain");
        if (party.kind != PartyKind::Producer)
            add("Bought by ", "bought");
        if (party.kind != PartyKind::Consumer)
            add("Sold by ", "sold");
    }
    if (std::ranges::any_of(scenario.producers,
                            [](const PartySpec& producer) { return producer.emissions != "0"; }))
        all.push_back({"Emissions", "emissions"});
    return all;
}

std::vector<MeasureSpec> measuresToDraw(const Scenario& scenario) {
    return scenario.measures.empty() ? std::vector{suggestedMeasures(scenario).front()} : scenario.measures;
}

} // namespace mfg

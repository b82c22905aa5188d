#include "core/results/experiment_tables.h"
#include "core/results/report_tables.h"
#include "internals.h"

namespace mfg {

std::string checkedMeasure(const std::string& nameOrFormula, const Scenario& scenario) {
    std::string formula = formulaOfMeasure(nameOrFormula, scenario);
    if (const std::optional<std::string> fault = faultOfMeasure(formula, scenario))
        throw ScenarioError("The measure " + inQuotes(formula) + ": " + *fault, "measures", *fault);
    return formula;
}

std::vector<TableColumn> columnsOf(const std::string& name, std::vector<ResultTable> tables) {
    std::string known;
    for (ResultTable& table : tables) {
        auto* columns = std::get_if<ResultColumns>(&table.content);
        if (columns && table.name == name) {
            std::vector<TableColumn> found;
            found.reserve(columns->size());
            for (ResultColumn& column : *columns)
                found.push_back({column.name, std::move(column.cells)});
            return found;
        }
        if (columns)
            known.append(known.empty() ? "" : ", ").append(table.name);
    }
    throw std::out_of_range("There is no table " + inQuotes(name) + ". There are: " + known + '.');
}

Equilibrium::Status Equilibrium::status() const {
    if (!data_->report)
        return Status::Cancelled;
    const Summary& summary = data_->report->solution.summary;
    if (summary.failed())
        return Status::NotConverged;
    if (summary.reason == StopReason::Trained)
        return Status::Trained;
    return summary.converged() ? Status::Converged : Status::Posted;
}

int Equilibrium::iterations() const {
    return data_->report ? data_->report->solution.log.size() : 0;
}

double Equilibrium::clearingResidual() const {
    return data_->report ? data_->report->solution.summary.clearingResidual : 0;
}

double Equilibrium::exploitability() const {
    return data_->report ? data_->report->solution.summary.exploitability : 0;
}

std::optional<double> Equilibrium::priceErrorEstimate() const {
    return data_->report && data_->report->accuracy ? std::optional(data_->report->accuracy->estimate)
                                                    : std::nullopt;
}

std::vector<std::string> Equilibrium::warnings() const {
    return data_->report ? data_->report->warnings : std::vector<std::string>();
}

std::vector<double> Equilibrium::times() const {
    return data_->series([](const Report& report) {
        return report.market().timeline.times(report.market().timeline.timeSteps);
    });
}

std::vector<double> Equilibrium::price() const {
    return data_->series([](const Report& report) { return report.solution.log.last().price; });
}

std::vector<double> Equilibrium::supply() const {
    return data_->series(
        [](const Report& report) { return report.solution.log.last().supply(report.market().supply.total); });
}

std::vector<double> Equilibrium::fixedSupply() const {
    return data_->series([](const Report& report) { return report.market().supply.total; });
}

std::vector<double> Equilibrium::response() const {
    return data_->series([](const Report& report) { return report.sales.response; });
}

std::vector<double> Equilibrium::intervention() const {
    return data_->series([](const Report& report) { return report.sales.intervention; });
}

std::vector<PricePath> Equilibrium::paths() const {
    std::vector<PricePath> paths;
    if (!data_->report || !data_->report->branches)
        return paths;
    const Market& market = data_->report->market();
    const Trades& trades = data_->report->branches->trades;
    const Series supply = market.supply.atStarts + trades.outside;
    for (int index = 0; const NewsPath& path : market.news.paths) {
        const std::vector<int> rows = market.rows->rowsOf(index++);
        paths.push_back({path.name, path.chance, toVector(trades.price(rows)), toVector(supply(rows)),
                         toVector(trades.demand(rows))});
    }
    return paths;
}

std::optional<double> Equilibrium::valueOfKnowing() const {
    return data_->report && data_->report->branches ? data_->report->branches->valueOfKnowing : std::nullopt;
}

std::optional<Gains> Equilibrium::welfare() const {
    if (!data_->report || !data_->report->welfare)
        return std::nullopt;
    const Welfare& welfare = *data_->report->welfare;
    Gains gains{{}, welfare.fixedSupply, welfare.response, welfare.authority, welfare.total()};
    std::ranges::transform(welfare.groups, std::back_inserter(gains.groups), &Welfare::Gain::gain);
    return gains;
}

std::vector<std::string> Equilibrium::producers() const {
    return data_->namesOf(&Scenario::producers);
}

std::vector<std::string> Equilibrium::consumers() const {
    return data_->namesOf(&Scenario::consumers);
}

std::vector<double> Equilibrium::sold(const std::string& party) const {
    return data_->series([id = data_->partyNamed(party)](const Report& report) -> Series {
        return report.sales.of(id).max(0);
    });
}

std::vector<double> Equilibrium::bought(const std::string& party) const {
    return data_->series([id = data_->partyNamed(party)](const Report& report) -> Series {
        return (0 - report.sales.of(id)).max(0);
    });
}

std::optional<double> Equilibrium::gain(const std::string& party) const {
    return data_->ofWelfare(
        [id = data_->partyNamed(party)](const Welfare& welfare) { return welfare.gainOf(id); });
}

std::optional<double> Equilibrium::treasury() const {
    return data_->ofWelfare(&Welfare::treasury);
}

std::optional<double> Equilibrium::damage() const {
    return data_->ofWelfare(&Welfare::damage);
}

std::optional<double> Equilibrium::emissions() const {
    return data_->ofWelfare(&Welfare::emissions);
}

std::optional<double> Equilibrium::leftoverWorth(const std::string& group) const {
    const auto index = static_cast<std::size_t>(data_->indexOf(group));
    return data_->report ? data_->report->solution.summary.groups[index].leftoverWorth : std::nullopt;
}

std::vector<std::string> Equilibrium::measures() const {
    std::vector<std::string> names;
    if (data_->report)
        std::ranges::transform(data_->report->market().scenario.measures, std::back_inserter(names),
                               &MeasureSpec::name);
    return names;
}

Measurement Equilibrium::measure(const std::string& nameOrFormula, const Equilibrium* baseline) const {
    if (!data_->report || (baseline && !baseline->data_->report))
        return {{}, "The solve was cancelled."};
    const Scenario& scenario = data_->report->market().scenario;
    const std::string formula = checkedMeasure(nameOrFormula, scenario);
    const Measured measured = MeasureReader(
        scenario.measures, data_->report->observables,
        baseline && baseline->data_->report ? &baseline->data_->report->observables : nullptr)(formula);
    return {measured.value, measured.remark};
}

std::vector<std::string> Equilibrium::groups() const {
    std::vector<std::string> names;
    if (data_->hasCrowd())
        std::ranges::transform(data_->report->market().scenario.groups, std::back_inserter(names),
                               &GroupSpec::label);
    return names;
}

std::vector<double> Equilibrium::demand(const std::string& group) const {
    return data_->series([index = data_->indexOf(group)](const Report& report) -> Series {
        return report.market().group(index).size * report.solution.log.last().demandOf(index);
    });
}

std::vector<double> Equilibrium::holdings(const std::string& group) const {
    return data_->series([index = data_->indexOf(group)](const Report& report) {
        return report.market().group(index).grid.holdings();
    });
}

std::vector<double> Equilibrium::density(const std::string& group, int step) const {
    return data_->row(&Fields::density, step, data_->indexOf(group));
}

std::vector<double> Equilibrium::value(const std::string& group, int step) const {
    return data_->row(&Fields::value, step, data_->indexOf(group));
}

std::vector<double> Equilibrium::control(const std::string& group, int step) const {
    return data_->row(&Fields::control, step, data_->indexOf(group));
}

std::vector<double> Equilibrium::demand() const {
    return data_->series([](const Report& report) { return report.solution.log.last().demand; });
}

std::vector<double> Equilibrium::holdings() const {
    return data_->hasCrowd() ? holdings(groups().front()) : std::vector<double>();
}

std::vector<double> Equilibrium::density(int step) const {
    return data_->row(&Fields::density, step);
}

std::vector<double> Equilibrium::value(int step) const {
    return data_->row(&Fields::value, step);
}

std::vector<double> Equilibrium::control(int step) const {
    return data_->row(&Fields::control, step);
}

FieldValues Equilibrium::field(FieldValues::Quantity quantity, const std::string& group) const {
    const int index = group.empty() ? 0 : data_->indexOf(group);
    if (!data_->hasCrowd())
        return {};
    const Fields& fields = *data_->report->solution.fields[index];
    const Field& whole =
        *std::array{&fields.density, &fields.value, &fields.control}.at(static_cast<std::size_t>(quantity));
    const Grid& grid = data_->report->market().group(index).grid;
    FieldValues field{toVector(grid.times(static_cast<int>(whole.rows()))), toVector(grid.holdings()), {}};
    field.values.resize(field.times.size() * field.holdings.size());
    Eigen::Map<Eigen::Array<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>>(
        field.values.data(), std::ssize(field.times), std::ssize(field.holdings)) = fields.window(whole);
    return field;
}

std::vector<std::string> Equilibrium::tables() const {
    std::vector<std::string> names;
    for (const ResultTable& table : data_->tables())
        if (std::holds_alternative<ResultColumns>(table.content))
            names.push_back(table.name);
    return names;
}

std::vector<TableColumn> Equilibrium::table(const std::string& name) const {
    return columnsOf(name, data_->tables());
}

bool Equilibrium::priceIsStepped() const {
    return data_->report && data_->report->priceIsStepped;
}

std::vector<ResultTable> Equilibrium::Data::tables() const {
    if (!report)
        return {};
    std::vector<ResultTable> all = marketTables(*report);
    std::ranges::move(translatingRefusals([&] { return experimentTables(*report, {}); }),
                      std::back_inserter(all));
    return all;
}

} // namespace mfg

#include "core/results/summary_json.h"

#include "core/analysis/experiments/auction.h"

namespace mfg {
namespace {

const char* statusNameOf(const Summary& summary) {
    switch (summary.reason) {
    case StopReason::Converged: return "converged";
    case StopReason::Trained: return "trained";
    case StopReason::Posted: return "posted";
    default: return "not_converged";
    }
}

JsonObject jsonOf(const std::vector<Welfare::Gain>& gains) {
    JsonObject byName;
    for (const Welfare::Gain& each : gains)
        byName[each.name] = each.gain;
    return byName;
}

JsonObject jsonOf(const Welfare& welfare) {
    return {{"groups", jsonOf(welfare.groups)},
            {"producers", jsonOf(welfare.producers)},
            {"consumers", jsonOf(welfare.consumers)},
            {"fixed_supply", welfare.fixedSupply},
            {"response", welfare.response},
            {"authority", welfare.authority},
            {"treasury", welfare.treasury},
            {"damage", welfare.damage},
            {"total", welfare.total()}};
}

JsonObject leftoverWorthsOf(const Report& report) {
    JsonObject byName;
    for (int group = 0; const Summary::OfGroup& found : report.solution.summary.groups) {
        if (found.leftoverWorth)
            byName[report.market().scenario.group(group).label()] = *found.leftoverWorth;
        ++group;
    }
    return byName;
}

} // namespace

JsonObject summaryOf(const Report& report) {
    const Summary& summary = report.solution.summary;
    JsonObject json{{"status", statusNameOf(summary)},
                    {"iterations", report.solution.log.size()},
                    {"clearing_residual", summary.clearingResidual},
                    {"exploitability", summary.exploitability},
                    {"mass_error", summary.massError},
                    {"storage_error", summary.storageError},
                    {"solve_seconds", summary.seconds},
                    {"total_seconds", report.total.seconds},
                    {"total_iterations", report.total.iterations}};
    if (report.accuracy)
        json["price_error_estimate"] = report.accuracy->estimate;
    if (const GridSize grid = report.solution.log.solvedOn().gridSize; grid != report.market().gridSize)
        json["refined_grid"] = JsonObject{{"space_steps", grid.spaceSteps}, {"time_steps", grid.timeSteps}};
    if (const auto* resolution = summary.diagnostic<CrowdResolution>())
        json["resolution"] = JsonObject{{"agents", resolution->agents},
                                        {"time_nodes", resolution->timeNodes},
                                        {"price_change", resolution->priceChange}};
    if (report.market().postedPrice) {
        const AuctionScore score = scoreOf(report.market(), report.solution.log.last());
        json["auction"] =
            JsonObject{{"score", score.points}, {"shortage", score.shortage}, {"surplus", score.surplus}};
    }
    if (const News& news = report.market().news)
        json["path"] = news.path(news.shown).name;
    if (report.branches && report.branches->valueOfKnowing)
        json["value_of_knowing"] = *report.branches->valueOfKnowing;
    if (report.welfare) {
        json["welfare"] = jsonOf(*report.welfare);
        json["emissions"] = report.welfare->emissions;
        if (report.welfare->unsettledBy)
            json["welfare_needs"] = pathOf(*report.welfare->unsettledBy);
    }
    if (const JsonObject worths = leftoverWorthsOf(report); !worths.empty())
        json["leftover_worth"] = worths;
    if (summary.nonUniqueInterval)
        json["price_not_unique"] =
            JsonObject{{"from", summary.nonUniqueInterval->min}, {"to", summary.nonUniqueInterval->max}};
    if (report.errors) {
        json["errors"] = JsonObject{{"price", report.errors->price},
                                    {"value", report.errors->value},
                                    {"density", report.errors->density}};
        json["closed_form_holds"] = report.exactHolds();
        json["closed_form"] =
            report.market().agents().isOpen() ? "exact" : "whole line only: it ignores the walls";
    }
    return json;
}

} // namespace mfg

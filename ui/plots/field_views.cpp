#include "core/analysis/display/crowd.h"
#include "ui/plots/view_builders.h"
#include "ui/style/controls.h"

namespace mfg::ui {
namespace {

constexpr int pathsOverTheDensity = 10;

/// The median agent's surroundings get at least this share of a colour scale, at every time.
constexpr double faintestColour = 0.4;

/// A smaller share of the crowd at a wall gets no label.
constexpr double noteworthyPile = 0.1;

struct Quantity {
    const Field Fields::*field;
    const char* label;
    const char* symbol;
    Dimension dimension;
    Ink ink;
    ColourMap colours;
    Phase pass; ///< The pass that computes it.
    const char* contours;

    Axis axisIn(const Picture& picture) const { return picture.axis(QObject::tr(label), symbol, dimension); }
};

constexpr Quantity densityField{&Fields::density, "Density",      "m", Dimension::None, Ink::Density,
                                ColourMap::Magma, Phase::Forward, ""};
constexpr Quantity valueField{&Fields::value,     "Value",         "u",         Dimension::Money, Ink::Value,
                              ColourMap::Viridis, Phase::Backward, "Equal cost"};
constexpr Quantity rateField{&Fields::control,     "Trading rate",  "a",         Dimension::Flow, Ink::Rate,
                             ColourMap::Diverging, Phase::Backward, "Equal rate"};

QString percent(double share) {
    return QString::number(qRound(100 * share)) + '%';
}

Surface surfaceOf(const Frame& frame, int group, const Quantity& quantity) {
    return Surface::window(frame.fields[group], quantity.field, frame.market().group(group).grid);
}

Heatmap heatmapOf(Axis scale, const Surface& full, const std::optional<Surface>& baseline, ColourMap colours,
                  const Chart& chart, const Picture& picture) {
    const QSize resolution = picture.resolution;
    Surface shown =
        reduce(full, baseline, {chart.x.range, resolution.width()}, {chart.y.range, resolution.height()});
    const ValueRange values = rangeOf(shown);
    scale.range = picture.look.peaks ? values.all : values.bulk;
    if (colours == ColourMap::Diverging) {
        // A difference that is only the solver's tolerance must look like none.
        const double noise =
            baseline ? (picture.frame->isMidway() ? 1e-12 : 1e-3) * baseline->row(0).abs().maxCoeff() : 0;
        const double size = std::max({-scale.range.min, scale.range.max, noise});
        scale.range = {-size, size};
    } else if (colours == ColourMap::Magma) {
        scale.range.min = 0;
    }
    if (const Interval padded = paddedRange(scale.range); padded.width() > 2 * scale.range.width())
        scale.range = padded;
    return {std::move(scale), full, baseline, std::move(shown), values.all, colours};
}

Curve curveOf(const Series& holdings, const Grid& grid, Ink ink, Stroke stroke) {
    return {{}, grid.times(grid.timeSteps + 1).tail(holdings.size()), holdings, ink, stroke};
}

void fitScaleToTheCrowd(Heatmap& map, MapLook look) {
    map.scale.spacing = look.density;
    if (look.peaks || look.density == Spacing::Logarithmic) {
        map.scale.range.max = std::max(map.scale.range.max, map.extremes.max);
        return;
    }
    map.ceiling =
        faintestCrowd(map.full) / std::pow(faintestColour, look.density == Spacing::SquareRoot ? 2 : 1);
    map.scale.range.max = std::min(map.scale.range.max, map.ceiling);
}

/// The share of the crowd on one of the two outermost nodes, if it is much more than a smooth density has.
double pileAt(const Surface& density, int step, bool top) {
    const auto row = density.row(step);
    const Eigen::Index last = row.size() - 1;
    const Eigen::Index inside = std::min<Eigen::Index>(4, last / 2);
    const double share = row[top ? last : 0] * density.across().step;
    return share >= noteworthyPile && row[top ? last : 0] > 4 * row[top ? last - inside : inside] ? share : 0;
}

/// A pile at a wall is thinner than a pixel, so it gets a line and a label.
void markPiles(Chart& chart, const Surface& density, const Grid& grid) {
    for (const bool top : {false, true}) {
        const Series piles = Series::NullaryExpr(
            density.time().count, [&](Eigen::Index k) { return pileAt(density, static_cast<int>(k), top); });
        Eigen::Index fullest = 0;
        if (piles.maxCoeff(&fullest) == 0)
            continue;
        const double wall = top ? grid.domain.max : grid.domain.min;
        const double inward = (top ? -1 : 1) * chart.y.range.width();
        for (auto first = piles.begin(); first != piles.end();) {
            first = std::find_if(first, piles.end(), [](double pile) { return pile > 0; });
            const auto end = std::find(first, piles.end(), 0);
            if (first != end)
                chart.curves.push_back(
                    {{},
                     Eigen::Array2d(density.time().at(static_cast<double>(first - piles.begin()) - 0.5),
                                    density.time().at(static_cast<double>(end - piles.begin()) - 0.5)),
                     Series::Constant(2, wall + 0.006 * inward),
                     Ink::Path,
                     Stroke::Wide,
                     coloursOf(ColourMap::Magma).back()});
            first = end;
        }
        chart.labels.push_back(
            {grid.t(static_cast<int>(fullest)), wall + 0.3 * inward,
             (top ? QObject::tr("↑ up to %1 are full") : QObject::tr("↓ up to %1 are empty"))
                 .arg(percent(piles[fullest]))});
    }
}

void describeTheCrowd(Chart& chart, const Picture& picture, const Surface& density) {
    const Market& market = picture.frame->market();
    const Grid& grid = picture.grid();
    const std::vector<Camp> camps = campsAt(density, grid.timeSteps);
    if (picture.look.paths) {
        for (const Series& path :
             typicalPaths(market, *picture.frame->fields[picture.group()], camps, pathsOverTheDensity))
            chart.curves.push_back(curveOf(path, grid, Ink::Path, Stroke::Hairline));
        chart.notes.push_back({QObject::tr("Ten agents' paths"), Ink::Path, Stroke::Thin});
    }
    if (picture.progressOf(Phase::Forward) < 1)
        return;
    if (!market.group(picture.group()).isOpen())
        markPiles(chart, density, grid);
    // Beside each camp, on the side away from the middle, so as not to hide it.
    for (const Camp& camp : camps)
        if (const double side = camp.centre > (camps.front().centre + camps.back().centre) / 2 ? 1 : -1;
            camps.size() > 1)
            chart.labels.push_back({grid.horizon,
                                    std::clamp(camp.centre + side * 0.13 * chart.y.range.width(),
                                               grid.domain.min, grid.domain.max),
                                    percent(camp.share)});
}

/// What a heatmap is compared with, or why it cannot be.
struct Comparand {
    std::optional<Surface> surface = {};
    QString obstacle = {};
};

Comparand comparandOf(const Picture& picture, const Quantity& quantity) {
    if (picture.difference && picture.frame->isMidway()) {
        const std::shared_ptr<const IterationPair>& pair = picture.findings.lastIteration.result;
        if (!pair || pair->frame != picture.frame)
            return {{}, QObject::tr("Working…")};
        if (!pair->before)
            return {{}, QObject::tr("This is the first iteration, so nothing has changed yet.")};
        return {Surface::window(pair->before[picture.group()], quantity.field, picture.grid())};
    }
    if (!picture.difference || !picture.baseline())
        return {};
    if (const std::optional<int> counterpart = picture.groupIn(picture.baseline()))
        return {surfaceOf(*picture.baseline(), *counterpart, quantity)};
    return {{}, QObject::tr("The baseline has no such group, so there is nothing to compare.")};
}

Chart fieldChart(Picture picture, const Quantity& quantity) {
    if (const auto& pair = picture.findings.lastIteration.result;
        pair && picture.difference && picture.frame->isMidway())
        picture.frame = pair->frame; // It may be a moment behind.
    const Frame& frame = *picture.frame;
    const Grid& grid = picture.grid();
    Chart chart{{}, picture.timeAxis(), picture.holdingsAxis()};
    const auto [baseline, obstacle] = comparandOf(picture, quantity);
    chart.placeholder = obstacle;
    if (!obstacle.isEmpty())
        return chart;
    const bool difference = baseline.has_value();
    Axis scale = quantity.axisIn(picture);
    if (difference)
        scale = {(frame.isMidway() ? QObject::tr("Last change in %1") : QObject::tr("Change in %1"))
                     .arg(quantity.symbol),
                 "Δ" + QString(quantity.symbol)};
    const Surface whole = surfaceOf(frame, picture.group(), quantity);
    const std::optional<Surface> surface = baseline ? whole.within(*baseline) : whole;
    if (!surface) {
        chart.placeholder =
            QObject::tr("The baseline has none of these holdings, so there is nothing to compare.");
        return chart;
    }
    Heatmap map = heatmapOf(scale, *surface, baseline, difference ? ColourMap::Diverging : quantity.colours,
                            chart, picture);
    map.contours = picture.look.contours && map.colours != ColourMap::Magma;
    if (map.contours)
        chart.notes.push_back({difference ? QObject::tr("Equal change") : QObject::tr(quantity.contours),
                               Ink::Ghost, Stroke::Thin});
    if (const double done = picture.progressOf(quantity.pass) * grid.horizon; done < grid.horizon)
        map.revealed =
            quantity.pass == Phase::Forward ? Interval{0, done} : Interval{grid.horizon - done, grid.horizon};

    if (map.colours == ColourMap::Magma) {
        fitScaleToTheCrowd(map, picture.look);
        describeTheCrowd(chart, picture, *surface);
    }
    if (picture.agent && picture.agent->group == picture.group()) {
        const AgentPath path = followAgent(frame.market(), *frame.fields[picture.group()], *picture.agent);
        chart.curves.push_back(curveOf(path.holdings, grid, Ink::Agent, Stroke::Bold));
        chart.marker = {grid.t(path.firstStep), path.holdings[0], Ink::Agent};
    }
    chart.heatmap = std::move(map);
    return chart;
}

void labelTheProfile(Chart& chart, const Surface& density, int step, double height) {
    if (const std::vector<Camp> camps = campsAt(density, step); camps.size() > 1) {
        for (const Camp& camp : camps)
            chart.labels.push_back({camp.centre, 0.1 * height, percent(camp.share)});
        return;
    }
    for (const bool top : {false, true})
        if (const double pile = pileAt(density, step, top); pile > 0)
            chart.labels.push_back(
                {density.across().at(top ? density.across().count - 1 : 0), 0.8 * height,
                 (top ? QObject::tr("%1 are full") : QObject::tr("%1 are empty")).arg(percent(pile))});
}

Chart profileChart(const Picture& picture, const Quantity& quantity) {
    const Frame& frame = *picture.frame;
    const Grid& grid = picture.grid();
    const Surface surface = surfaceOf(frame, picture.group(), quantity);
    const int step = surface.time().nearest(picture.cursor * grid.horizon);
    Picture roomy = picture;
    if (!picture.ghosts.empty())
        roomy.holdings = grid.domain; // A baseline's crowd may be elsewhere.
    Chart chart{{}, roomy.holdingsAxis(), quantity.axisIn(picture)};
    chart.takesAGuess = true;
    chart.badge = {.text = "t = " + prettyNumber(grid.t(step)), .givesTime = true};

    // The axis fits the part on show. A pile at a wall runs off it, and gets a label instead.
    const bool crowd = quantity.field == &Fields::density;
    const auto visibleRange = [&](const Surface& whole, int at) {
        const Scale& across = whole.across();
        const int first =
            std::max(across.nearest(chart.x.range.min), crowd && pileAt(whole, at, false) > 0 ? 2 : 0);
        const int last = std::min(across.nearest(chart.x.range.max),
                                  across.count - (crowd && pileAt(whole, at, true) > 0 ? 3 : 1));
        const auto part =
            whole.row(at).segment(std::min(first, across.count - 1), std::max(last - first + 1, 1));
        return Eigen::Array2d(crowd ? 0 : part.minCoeff(), part.maxCoeff());
    };
    Interval values{visibleRange(surface, step)[0], visibleRange(surface, step)[1]};
    for (const Ghost& ghost : picture.ghosts) {
        const std::optional<int> counterpart = picture.groupIn(ghost.frame);
        if (!counterpart)
            continue;
        const Surface before = surfaceOf(*ghost.frame, *counterpart, quantity);
        const int then = before.time().nearest(grid.t(step));
        chart.curves.push_back(
            ghost.curve(ghost.frame->market().group(*counterpart).grid.holdings(), before.row(then)));
        values = including(values, visibleRange(before, then));
    }
    chart.curves.push_back(
        Curve{QObject::tr(quantity.label), grid.holdings(), surface.row(step), quantity.ink}.as(
            Role::Subject));
    if (crowd)
        labelTheProfile(chart, surface, step, values.max);
    if (frame.report && frame.report->exact && frame.market().agents().isOpen() &&
        quantity.field != &Fields::control) {
        const ClosedForm& exact = *frame.report->exact;
        chart.curves.push_back({QObject::tr("Exact"), grid.holdings(),
                                quantity.field == &Fields::value ? exact.value(step) : exact.density(step),
                                Ink::Reference, Stroke::Dashed});
    }
    chart.y.range = paddedRange(values);
    return chart;
}

} // namespace

Chart densityChart(const Picture& picture) {
    return fieldChart(picture, densityField);
}
Chart valueChart(const Picture& picture) {
    return fieldChart(picture, valueField);
}
Chart rateChart(const Picture& picture) {
    return fieldChart(picture, rateField);
}
Chart densityProfileChart(const Picture& picture) {
    return profileChart(picture, densityField);
}
Chart valueProfileChart(const Picture& picture) {
    return profileChart(picture, valueField);
}
Chart rateProfileChart(const Picture& picture) {
    return profileChart(picture, rateField);
}

Chart priceByIterationChart(const Picture& picture) {
    const IterationLog& log = picture.frame->log;
    const Grid& grid = picture.grid();
    auto prices = std::make_shared<Field>(grid.timeSteps, log.size());
    for (int n = 0; n < log.size(); ++n)
        prices->col(n) = log[n].price;
    const Scale iterations{1, 1, log.size()};
    Chart chart{{},
                picture.timeAxis(),
                {QObject::tr("Iteration"), QObject::tr("iteration"), AxisKind::Count, iterations.extent()}};
    chart.heatmap = heatmapOf(picture.priceAxis({}), {prices, {0, grid.dt(), grid.timeSteps}, iterations}, {},
                              ColourMap::Viridis, chart, picture);
    if (!picture.frame->isAnswer())
        chart.curves.push_back({{},
                                Eigen::Array2d(0, grid.horizon),
                                Series::Constant(2, picture.frame->position.iteration + 1),
                                Ink::Path,
                                Stroke::Dashed});
    return chart;
}

Chart responseChart(const Picture& picture) {
    const Pending<PriceResponse>& response = picture.findings.response;
    Chart chart{{},
                picture.timeAxis(),
                {labelWithUnit(QObject::tr("Supply time"), "s", Dimension::Time, picture.units()), "s",
                 AxisKind::Time, picture.timeAxis().range}};
    showProgress(chart, response, QObject::tr("Measuring"));
    if (!response.result)
        return chart;
    const PriceResponse& map = *response.result;
    const Scale times{0, map.grid.dt(), map.grid.timeSteps};
    chart.heatmap =
        heatmapOf({QObject::tr("Change in price"), "Δϖ"}, {{response.result, &map.change}, times, times}, {},
                  ColourMap::Diverging, chart, picture);
    chart.curves.push_back({{},
                            Eigen::Array2d(0, map.grid.horizon),
                            Eigen::Array2d(0, map.grid.horizon),
                            Ink::Ghost,
                            Stroke::Dashed});
    if (!response.done && map.failures > 0)
        chart.badge = {QObject::tr("%1 rows failed").arg(map.failures), true};
    else if (!response.done)
        chart.badge = {QObject::tr("Spike left out")};
    return chart;
}

} // namespace mfg::ui

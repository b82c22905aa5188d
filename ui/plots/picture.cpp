#include "ui/plots/picture.h"

#include "core/analysis/display/crowd.h"
#include "ui/plots/calendar_axis.h"
#include "ui/plots/parties.h"
#include "ui/style/controls.h"

namespace mfg::ui {
namespace {

Interval partOf(Interval whole, Interval shares) {
    return {whole.min + shares.min * whole.width(), whole.min + shares.max * whole.width()};
}

} // namespace

Axis Picture::axis(const QString& name, const QString& symbol, Dimension dimension, Interval range) const {
    return {labelWithUnit(name, symbol, dimension, units()), symbol, AxisKind::Quantity, range};
}

Axis Picture::priceAxis(Interval values) const {
    return axis(QObject::tr("Price"), "ϖ", Dimension::Price, paddedRange(values));
}

Axis Picture::flowAxis() const {
    return {labelWithUnit(QObject::tr("Flow"), {}, Dimension::Flow, units()), "Q"};
}

Axis Picture::timeAxis() const {
    return timeAxisIn(units(), partOf({0, grid().horizon}, zoom.time));
}

Axis Picture::holdingsAxis() const {
    return {labelWithUnit(QObject::tr("Holdings"), "x", Dimension::Quantity, units()), "x",
            AxisKind::Holdings, partOf(holdings ? *holdings : crowdedHoldings(), zoom.holdings)};
}

std::optional<int> Picture::groupIn(const FramePtr& pinned) const {
    if (!pinned || !pinned->scenario.hasCrowd())
        return std::nullopt;
    for (int index = 0; index < pinned->scenario.groupCount(); ++index)
        if (pinned->scenario.group(index).label() == frame->scenario.group(group()).label())
            return index;
    return pinned->scenario.groupCount() + frame->scenario.groupCount() == 2 ? std::optional(0)
                                                                             : std::nullopt;
}

Interval Picture::crowdedHoldings() const {
    const Interval domain = grid().domain;
    if (look.wholeDomain || !frame->scenario.hasCrowd())
        return domain;
    Interval used = extentOfCrowd(Surface::window(frame->fields[group()], &Fields::density, grid()));
    if (agent)
        used = including(used, Series::Constant(1, agent->holdings));
    // It ends on eighths of the domain, so that it seldom moves.
    const double eighth = domain.width() / 8;
    used = {std::max(domain.min + eighth * std::floor((used.min - domain.min) / eighth - 0.2), domain.min),
            std::min(domain.min + eighth * std::ceil((used.max - domain.min) / eighth + 0.2), domain.max)};
    return used.width() > 0 && used.width() < 0.45 * domain.width() ? used : domain;
}

QString nameOfGroup(const Scenario& scenario, int group) {
    return nameOfParty({PartyKind::Group, group}, scenario);
}

void addBand(Chart& chart, const Market& market, const Series& across, Interval near) {
    const Interval band = market.outside.band;
    for (const Handle& bound : {Handle{Key::PriceFloor, band.min}, {Key::PriceCap, band.max}}) {
        if (!near.contains(bound.place))
            continue;
        chart.curves.push_back(
            {.name = bound.address.key == Key::PriceCap ? QObject::tr("Cap") : QObject::tr("Floor"),
             .x = across,
             .y = Series::Constant(across.size(), bound.place),
             .ink = Ink::Authority,
             .stroke = bound.address.key == Key::PriceCap ? Stroke::Dashed : Stroke::Dotted,
             .given = true});
        chart.handles.push_back(bound);
    }
}

Curve observedCurve(const Observations& observed) {
    return {.name = QObject::tr("Observed"),
            .x = observed.times,
            .y = observed.values,
            .ink = Ink::Impact,
            .stroke = Stroke::Thin,
            .dotted = observed.times.size() <= 30,
            .given = true};
}

std::vector<Band> gapsBetween(const Series& times, const Series& supply, const Series& demand) {
    // Each crossing gets a point of its own, so that neither colour spills over it.
    Eigen::ArrayX3d points(2 * times.size(), 3);
    Eigen::Index count = 0;
    const Series gap = demand - supply;
    for (Eigen::Index k = 0; k < times.size(); ++k) {
        const Eigen::Array3d point(times[k], supply[k], demand[k]);
        if (k > 0 && gap[k] * gap[k - 1] < 0) {
            const Eigen::Array3d before = points.row(count - 1);
            points.row(count++) = before + (point - before) * gap[k - 1] / (gap[k - 1] - gap[k]);
        }
        points.row(count++) = point;
    }
    const auto column = [&](int index) -> Series { return points.col(index).head(count); };
    return {{column(0), column(1), column(2).max(column(1)), Ink::Shortage, QObject::tr("Shortage")},
            {column(0), column(1), column(2).min(column(1)), Ink::Surplus, QObject::tr("Surplus")}};
}

double Picture::progressOf(Phase phase) const {
    const std::optional<Phase> shown = frame->position.phase;
    if (shown == phase)
        return reveal;
    return shown && *shown < phase ? 0 : 1;
}

Series stepTimes(const Frame& frame) {
    return frame.market().timeline.times(frame.market().timeline.timeSteps);
}

Interval paddedRange(Interval values) {
    const double size = std::max(std::abs(values.min), std::abs(values.max));
    // A flat curve must not be magnified until rounding looks like a signal.
    const bool flat = values.width() <= 5e-4 * size || size < 1e-12;
    const double margin = flat ? (size < 1e-12 ? 1 : size / 2) : 0.1 * values.width();
    return {values.min - margin, values.max + margin};
}

Interval including(Interval range, const Series& values) {
    return values.size() == 0
               ? range
               : Interval{std::min(range.min, values.minCoeff()), std::max(range.max, values.maxCoeff())};
}

Interval rangeOfCurves(const std::vector<Curve>& curves, Series Curve::*coordinate) {
    Interval range{std::numeric_limits<double>::max(), std::numeric_limits<double>::lowest()};
    for (const Curve& curve : curves)
        range = including(range, curve.*coordinate);
    return range.min <= range.max ? range : Interval{};
}

Interval logarithmicRange(const std::vector<Curve>& curves, Series Curve::*coordinate) {
    const Interval values = rangeOfCurves(curves, coordinate);
    if (values.min <= 0)
        return {1e-3, 1};
    const double span = values.max / values.min;
    const double margin = std::max(1.15 * std::pow(span, 0.05), std::sqrt(12 / span));
    return {values.min / margin, values.max * margin};
}

void showProgress(Chart& chart, const Progress& progress, const QString& activity) {
    chart.placeholder = progress.failure;
    if (!progress.done)
        return;
    chart.badge = {QString("%1 %2%").arg(activity).arg(qRound(100 * *progress.done))};
    chart.faded = true;
}

} // namespace mfg::ui

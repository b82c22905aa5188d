#include "core/edits/shapes.h"

#include "core/scenario/parameter_use.h"

namespace mfg {
namespace {

std::vector<Shape> listShapes() {
    const ShapeSlider swing{"size", "Size of the swing", 0.8, {0, 2}, Unit::Rate};
    const ShapeSlider impact{"c", "Size of the impact", 1, {0.05, 5}};
    const ShapeSlider strength{"eta", "Strength of preference", 3, {0, 20}};
    const ShapeSlider level{"tau", "Preferred level", 0.2, {-0.8, 0.8}, Unit::Position};
    const ShapeSlider lowWell{"low", "Lower well", -0.4, {-0.8, 0}, Unit::Position};
    const ShapeSlider highWell{"high", "Upper well", 0.4, {0, 0.8}, Unit::Position};
    const ShapeSlider centre{"centre", "Typical holdings", 0, {-0.5, 0.5}, Unit::Position};
    const ShapeSlider spread{"spread", "Spread of holdings", 0.5, {0.1, 0.9}, Unit::Length};
    return {
        {Key::SupplyFormula,
         "Seasons",
         "{size}*sin(2*pi*{cycles}*{T})",
         {swing, {"cycles", "Seasons", 2, {1, 4}}}},
        {Key::SupplyFormula, "Constant", "{flow}", {{"flow", "Steady supply", 0.2, {-0.6, 0.6}, Unit::Rate}}},
        {Key::SupplyFormula,
         "Glut, then shortage",
         "{size}*sign({turn} - t)",
         {{"size", "Size of the swing", 0.4, {0, 0.8}, Unit::Rate},
          {"turn", "Turning point", 0.5, {0.1, 0.9}, Unit::Time}}},
        {Key::SupplyFormula,
         "Solar day",
         "{sun}*max(-cos(2*pi*{T}), 0) - {load}",
         {{"sun", "Midday sun", 1.2, {0, 2}, Unit::Rate},
          {"load", "Steady load", 0.4, {0, 0.8}, Unit::Rate}}},
        {Key::Drive,
         "Mean-reverting",
         "{push}*sin(3*pi*{T})",
         {{"push", "Size of the drive", 5, {0, 10}, Unit::Rate}}},
        {Key::Shock,
         "Add a shock",
         "{shock}*exp(-((t - {when})/{span})^2)",
         {{"shock", "Size of the shock", -1, {-3, 3}, Unit::Rate},
          {"when", "Time of the shock", 0.5, {0, 1}, Unit::Time},
          {"span", "Length of the shock", 0.06, {0.02, 0.25}, Unit::Time}}},
        {Key::Scale, "Add a scale", "{scale}", {{"scale", "Scale of the supply", 1, {0, 2}}}},

        {Key::Impact, "Quadratic", "{c}*{a}^2/2", {impact}},
        {Key::Impact, "Power law", "{c}*abs({a})^{p}/{p}", {impact, {"p", "Exponent", 3, {1.2, 4}}}},
        {Key::Impact,
         "With a fee",
         "{c}*{a}^2/2 + {fee}*abs({a})",
         {impact, {"fee", "Fee on each unit", 0.3, {0, 2}}}},
        {Key::Impact,
         "Buying costs more",
         "{c}*{a}^2/2 + {extra}*max({a}, 0)^2",
         {impact, {"extra", "Extra for buying", 1, {0, 5}}}},

        {Key::Potential, "None", "0"},
        {Key::Potential, "Preferred level", "{eta}/2*{x - tau}^2", {strength, level}},
        {Key::Potential,
         "Comfort band",
         "{eta}*max(abs{x - tau} - {band}, 0)^2",
         {{"eta", "Strength of preference", 8, {0, 20}},
          level,
          {"band", "Half-width of the band", 0.25, {0, 0.8}}}},
        {Key::Potential,
         "Two wells",
         "{depth}*{x - low}^2*{x - high}^2",
         {{"depth", "Depth of the wells", 15, {0, 40}}, lowWell, highWell}},
        {Key::Potential,
         "Moving target",
         "{eta}/2*({x - tau} - {sway}*sin(2*pi*{T}))^2",
         {strength, level, {"sway", "Sway of the target", 0.4, {0, 0.8}}}},

        {Key::Terminal, "None", "0"},
        {Key::Terminal, "Leftovers have worth", "-{worth}*x", {{"worth", "Worth of leftovers", 1, {-2, 4}}}},
        {Key::Terminal,
         "Final target",
         "{gamma}/2*{x - goal}^2",
         {{"gamma", "Wish to end there", 3, {0, 20}},
          {"goal", "Final target", 0, {-0.8, 0.8}, Unit::Position}}},
        {Key::Terminal,
         "Two wells",
         "{depth}*{x - low}^2*{x - high}^2",
         {{"depth", "Depth of the wells", 15, {0, 40}}, lowWell, highWell}},

        {Key::Density, "One hump", "bump((x - {centre})/{spread})", {centre, spread}},
        {Key::Density, "Flat", "abs(x - {centre}) <= {spread}", {centre, spread}},
        {Key::Density,
         "Two humps",
         "bump((abs(x - {centre}) - {apart})/{spread})",
         {centre,
          {"apart", "Distance from the centre", 0.4, {0, 0.5}, Unit::Length},
          {"spread", "Spread of each hump", 0.25, {0.1, 0.5}, Unit::Length}}},
    };
}

double inUnits(double value, Unit unit, const Grid& grid) {
    const double half = grid.domain.width() / 2;
    switch (unit) {
    case Unit::Time: return roundToDigits(value * grid.horizon, 3);
    case Unit::Position: return roundToDigits(grid.domain.centre() + roundToDigits(value * half, 2), 10);
    case Unit::Length: return roundToDigits(value * half, 2);
    case Unit::Rate: return roundToDigits(value * half / grid.horizon, 2);
    default: return value;
    }
}

void replaceAll(std::string& text, const std::string& from, const std::string& to) {
    for (std::size_t at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size()))
        text.replace(at, from.size(), to);
}

/// `text` over the power of ten nearest to `size`; near 1, the formula is left as it would be in a book.
std::string overItsUnit(const std::string& text, double size) {
    const double decades = std::trunc(std::log10(size) * 1.5) == 0 ? 0 : std::round(std::log10(size));
    return decades == 0 ? text : '(' + text + '/' + roughly(std::pow(10, decades)) + ')';
}

} // namespace

std::span<const Shape> allShapes() {
    static const std::vector<Shape> shapes = listShapes();
    return shapes;
}

void applyShape(Scenario& scenario, const Shape& shape, const Grid& grid, int group) {
    const Scenario before = scenario;
    scenario.supply.form = supplyFormOf(shape.key).value_or(scenario.supply.form);
    std::string& formula = *scenario.formula({shape.key, group});
    formula = "0";
    dropOrphans(before, scenario);

    const double half = grid.domain.width() / 2;
    formula = shape.formula;
    replaceAll(formula, "{T}", scenario.horizon == "1" ? "t" : "t/" + formatNumber(grid.horizon));
    replaceAll(formula, "{a}", overItsUnit("a", half / grid.horizon));
    for (const ShapeSlider& slider : shape.sliders) {
        const auto number = [&](double value) { return Number(inUnits(value, slider.unit, grid)); };
        const std::string placeholder(slider.name);
        const std::string name =
            addParameter(scenario, {placeholder, number(slider.value), number(slider.range.min),
                                    number(slider.range.max), std::string(slider.label)});
        replaceAll(formula, '{' + placeholder + '}', name);
        replaceAll(formula, "{x - " + placeholder + '}', overItsUnit("(x - " + name + ')', half));
    }
}

} // namespace mfg

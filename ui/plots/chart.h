#pragma once

#include "core/analysis/display/surface.h"
#include "core/scenario/calendar_time.h"
#include "ui/session/view_state.h"
#include "ui/style/theme.h"

// What a pane shows, as plain data. Views build charts; the renderer, the readout and the exports read them.
namespace mfg::ui {

enum class AxisKind {
    Time,     ///< Shares the cursor and the zoom.
    Holdings, ///< Shares the zoom.
    Count,
    Quantity, ///< Fitted to the data.
    Slider,   ///< Over a parameter's range.
    Logarithmic,
    Rows, ///< One for each bar, with no numbers.
};

struct Axis {
    QString label;
    QString symbol;
    AxisKind kind = AxisKind::Quantity;
    Interval range = {};
    Spacing spacing = Spacing::Linear; ///< Of a colour scale, which starts at zero unless it is linear.
    std::optional<CalendarTime> calendar =
        {};                  ///< At 0, if the axis counts hours from a date or a time of day.
    QString shortLabel = {}; ///< If it has one that fits in the corner before its numbers.
    bool inHours = false;    ///< Its ticks then divide the day.
};

/// Strokes differ in weight or dash, so that a chart reads without colour.
enum class Stroke { Bold, Wide, Thin, Dashed, Dotted, Hairline };

/// How the window finds a curve, whatever it is called.
enum class Role {
    Plain,
    Subject,  ///< A class can guess it.
    Drawable, ///< The pen starts on it.
    Guess,
    Optional, ///< It is left out where the plot would have too many kinds of line.
};

struct Curve {
    QString name; ///< Empty for a curve that has no legend entry.
    Series x;
    Series y;
    Ink ink;
    Stroke stroke = Stroke::Bold;
    std::optional<QRgb> shade = {}; ///< In place of the ink, for one of a family of curves.
    bool dotted = false;            ///< Each point gets a dot.
    QString remark = {};            ///< After the name in the legend.
    bool listed = true; ///< One of a crowd is left out of the legend and the readout, but not of tables.

    double opacity = 1;
    bool given = false; ///< It belongs to the question, so a cover leaves it showing.

    double thickness = 1;     ///< Times that of its stroke.
    std::string history = {}; ///< The one that a click on it shows.

    /// If set, each value holds until the next point, and the last until this.
    std::optional<double> heldUntil = {};
    Role role = Role::Plain;

    Curve as(Role chosen) && {
        role = chosen;
        return std::move(*this);
    }

    bool isListed() const { return listed && !name.isEmpty(); }
};

/// The shaded gap between two curves.
struct Band {
    static constexpr int shaded = 70;
    static constexpr int solid = 215;

    Series x;
    Series first;
    Series second;
    Ink ink;
    QString name = {}; ///< Written where the gap is widest, if there is room.
    int alpha = shaded;
};

/// From zero along the horizontal axis. The first is at the top.
struct Bar {
    /// The same for a further baseline.
    struct Mark {
        QString name;
        double value;
        Ink ink;
    };

    QString name;
    double value;
    Ink ink;
    std::optional<double> level = {}; ///< If the value is a change, what it has come to.
    std::vector<Mark> marks = {};
};

/// A line that can be dragged to change a key: upright at the time of some news, and otherwise level at a
/// price.
struct Handle {
    Address address;
    double place;
    std::string slider = {}; ///< If set, it stands upright and moves this in place of a key.

    bool isUpright() const { return address.key == Key::NewsTime || !slider.empty(); }
};

struct Heatmap {
    Axis scale;
    Surface full;
    std::optional<Surface> baseline; ///< If set, the map shows full − baseline.
    Surface shown;                   ///< The visible part, reduced to the screen.
    Interval extremes;               ///< Of `shown`; they may lie beyond the scale.
    ColourMap colours;
    bool contours = false;
    double ceiling =
        std::numeric_limits<double>::max(); ///< A scale that reached higher would hide the crowd.
    std::optional<Interval> revealed = {};  ///< While a pass is being shown, the times that it has reached.
    std::vector<Interval> blanks = {};      ///< Stretches of the vertical axis for which there is no answer.
};

struct Marker {
    double x;
    double y;
    Ink ink;
};

/// Points from a curve the way that it is about to move.
struct Arrow {
    double x;
    double y;
    double strength; ///< From −1 to 1.
};

/// Words beside a point of the data. They are kept inside the plot.
struct Label {
    double x;
    double y;
    QString text;
    Ink ink = Ink::Reference; ///< Of its frame.
};

/// A legend entry for lines that are too many to name.
struct Note {
    QString text;
    Ink ink;
    Stroke stroke;
};

/// A few words in the corner that qualify the whole picture.
struct Badge {
    QString text;
    bool alarming = false;
    bool givesTime = false;      ///< And says nothing else.
    bool givesIteration = false; ///< Likewise.
};

struct Chart {
    QString title;
    Axis x;
    Axis y;
    std::vector<Curve> curves = {};
    std::vector<Band> bands = {};
    std::optional<Heatmap> heatmap = {};
    std::optional<Marker> marker = {};
    std::vector<Arrow> arrows = {};
    std::vector<Label> labels = {};
    std::vector<Note> notes = {};
    std::vector<Bar> bars = {};
    std::vector<Handle> handles = {};
    std::vector<Curve> stacked =
        {}; ///< The heights of stacked bands, for the readout and tables. They are not drawn.
    bool takesAGuess = false;  ///< It has a subject, or will have once that is revealed.
    bool hasMoreLines = false; ///< Its optional ones make too many.
    bool covered = false;
    std::optional<Axis> colourKey = {}; ///< What the curves' shades stand for.
    std::optional<double> cursor = {};  ///< A time cursor that is part of the picture.
    Badge badge = {};
    QString caption = {};     ///< A line above the plot.
    bool faded = false;       ///< The picture is out of date.
    QString placeholder = {}; ///< Shown when there is nothing else.

    const Curve* curve(Role role) const {
        const auto found = std::ranges::find(curves, role, &Curve::role);
        return found == curves.end() ? nullptr : &*found;
    }
    const Curve* curve(const QString& name) const {
        const auto found = std::ranges::find(curves, name, &Curve::name);
        return found == curves.end() ? nullptr : &*found;
    }
};

} // namespace mfg::ui

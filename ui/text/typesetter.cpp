#include "ui/text/typesetter.h"

#include "ui/text/math_symbols.h"

#include <QHash>
#include <QStringList>

#include <algorithm>

namespace mfg::ui {
namespace {

constexpr double mathEm = MathBox::em;
/// The height of a minus sign and of a fraction's bar.
constexpr double mathAxis = 0.25 * mathEm;
constexpr double scriptSize = 0.72;

struct OutsideTheSubset {};

struct Atom {
    MathBox box;
    MathClass kind = MathClass::Ordinary;
    bool takesLimits = false;
};

double spaceBetween(MathClass left, MathClass right) {
    const auto isOperator = [](MathClass kind) {
        return kind == MathClass::Function || kind == MathClass::LargeOperator;
    };
    if (right == MathClass::Punctuation || right == MathClass::Closing || left == MathClass::Opening ||
        (left == MathClass::Relation && right == left))
        return 0;
    if (left == MathClass::Relation || right == MathClass::Relation)
        return 0.27 * mathEm;
    if (left == MathClass::Binary || right == MathClass::Binary)
        return 0.21 * mathEm;
    return left == MathClass::Punctuation || isOperator(right) ||
                   (isOperator(left) && right != MathClass::Opening)
               ? 0.16 * mathEm
               : 0;
}

/// Stretched to a height, about the axis.
MathBox centredOnTheAxis(const MathBox& glyph, double height, double across) {
    const MathBox tall = glyph.scaled(across, height / std::max(glyph.ascent + glyph.descent, 1.0));
    MathBox box;
    box.place(tall, {0, (tall.ascent - tall.descent) / 2 - mathAxis});
    return box;
}

MathBox fractionOf(const MathBox& above, const MathBox& below, double gap) {
    const double width = std::max(above.width, below.width) + 0.3 * mathEm;
    MathBox box{width};
    box.place(above, {(width - above.width) / 2, -mathAxis - gap - above.descent});
    box.place(below, {(width - below.width) / 2, -mathAxis + gap + below.ascent});
    box.strokes.push_back(QList<QPointF>{{0.1 * mathEm, -mathAxis}, {width - 0.1 * mathEm, -mathAxis}});
    return box;
}

MathBox rootOf(const MathBox& inner) {
    const double top = -std::max(inner.ascent, 0.5 * mathEm) - 0.14 * mathEm;
    const double bottom = inner.descent + 0.04 * mathEm;
    MathBox box{0, 0.04 * mathEm - top, bottom};
    box.place(inner, {0.68 * mathEm, 0});
    box.strokes.push_back(QPolygonF({{0.05 * mathEm, bottom - 0.36 * mathEm},
                                     {0.17 * mathEm, bottom - 0.43 * mathEm},
                                     {0.36 * mathEm, bottom},
                                     {0.6 * mathEm, top},
                                     {box.width + 0.04 * mathEm, top}}));
    box.width += 0.08 * mathEm;
    return box;
}

MathBox withAccent(MathBox base, const QString& mark) {
    const MathBox accent = MathBox::of(mark);
    const double top = base.ascent + 0.2 * mathEm;
    base.place(accent, {(base.width - accent.width) / 2 + 0.05 * mathEm, accent.ascent - top});
    return base;
}

MathBox withScripts(const Atom& base, const MathBox& raised, const MathBox& lowered, bool asLimits) {
    MathBox box;
    if (asLimits) {
        const double width = std::max({base.box.width, raised.width, lowered.width});
        box.place(base.box, {(width - base.box.width) / 2, 0});
        box.place(raised, {(width - raised.width) / 2, -base.box.ascent - 0.12 * mathEm - raised.descent});
        box.place(lowered, {(width - lowered.width) / 2, base.box.descent + 0.14 * mathEm + lowered.ascent});
        return box;
    }
    box = base.box;
    const bool hasBoth = raised.width > 0 && lowered.width > 0;
    const bool slants = base.kind == MathClass::LargeOperator && !base.takesLimits;
    if (raised.width > 0)
        box.place(raised,
                  {base.box.width + 0.03 * mathEm, -std::max(0.4 * mathEm, base.box.ascent - 0.4 * mathEm)});
    if (lowered.width > 0)
        box.place(lowered, {base.box.width * (slants ? 0.62 : 1),
                            std::max((hasBoth ? 0.27 : 0.17) * mathEm, base.box.descent - 0.02 * mathEm)});
    box.width += 0.04 * mathEm;
    return box;
}

/// Recursive descent. Each rule returns its box at full size, and whoever asked for a script shrinks it.
class Typesetter {
public:
    explicit Typesetter(const QString& latex) : rest_(latex) {}

    MathBox whole(MathStyle style) {
        MathBox box = row(style);
        if (!rest_.isEmpty())
            throw OutsideTheSubset{};
        return box;
    }

private:
    bool take(const char* prefix) {
        rest_ = rest_.trimmed();
        const bool found = rest_.startsWith(QLatin1String(prefix));
        rest_ = rest_.mid(found ? QLatin1String(prefix).size() : 0);
        return found;
    }

    bool atEndOfRow() {
        rest_ = rest_.trimmed();
        return rest_.isEmpty() || rest_.front() == '}' ||
               (rest_.startsWith(u"\\right") && !rest_.startsWith(u"\\righta"));
    }

    MathBox row(MathStyle style) {
        MathBox box;
        for (std::optional<MathClass> last; !atEndOfRow();) {
            Atom next = scripted(style);
            if (next.kind == MathClass::Binary && last.value_or(MathClass::Opening) >= MathClass::Function &&
                last != MathClass::Closing)
                next.kind = MathClass::Ordinary; // It is a sign.
            box.width += last && style != MathStyle::Script ? spaceBetween(*last, next.kind) : 0;
            box.append(next.box);
            last = next.kind;
        }
        return box;
    }

    Atom scripted(MathStyle style) {
        Atom base = rest_.front() == '^' || rest_.front() == '_' ? Atom{} : atom(style);
        MathBox raised;
        MathBox lowered;
        while (take("'"))
            base.box.append(MathBox::of("′"));
        for (bool up = false; (up = take("^")) || take("_");)
            (up ? raised : lowered) = atom(MathStyle::Script).box.scaled(scriptSize, scriptSize);
        if (raised.width + lowered.width > 0)
            base.box = withScripts(base, raised, lowered, base.takesLimits && style == MathStyle::Display);
        return base;
    }

    Atom atom(MathStyle style) {
        if (atEndOfRow() || ++depth_ > 30)
            throw OutsideTheSubset{};
        Atom result;
        if (take("{")) {
            result.box = row(style);
            if (!take("}"))
                throw OutsideTheSubset{};
        } else if (take("\\")) {
            result = command(takeName(), style);
        } else if (QString("&#^_").contains(rest_.front()) || rest_.front().isSurrogate()) {
            throw OutsideTheSubset{};
        } else {
            result = atomOf(symbolOfCharacter(rest_.front()), style);
            rest_ = rest_.mid(1);
        }
        --depth_;
        return result;
    }

    QString takeName() {
        const auto letters = std::find_if_not(rest_.begin(), rest_.end(),
                                              [](QChar c) { return c.isLetter() && c.unicode() < 128; }) -
                             rest_.begin();
        QString name = rest_.left(std::max<qsizetype>(letters, 1)).toString();
        rest_ = rest_.mid(name.size());
        return name;
    }

    QString takeWords() {
        if (!take("{") || !rest_.contains('}'))
            throw OutsideTheSubset{};
        QString words = rest_.left(rest_.indexOf('}')).toString();
        rest_ = rest_.mid(words.size() + 1);
        if (words.contains('\\') || words.contains('{'))
            throw OutsideTheSubset{};
        return words;
    }

    static Atom atomOf(const MathSymbol& symbol, MathStyle style) {
        MathBox box = MathBox::of(symbol.text, symbol.kind == MathClass::Letter);
        if (symbol.kind == MathClass::LargeOperator) {
            const bool displayed = style == MathStyle::Display;
            box = centredOnTheAxis(
                box, (symbol.takesLimits ? (displayed ? 1.4 : 0.95) : (displayed ? 2 : 1.1)) * mathEm,
                displayed ? 1.35 : 0.95);
        }
        return {box, symbol.kind, symbol.takesLimits};
    }

    MathBox bracketed(MathStyle style) {
        const MathBox left = take(".") ? MathBox{} : atom(style).box;
        const MathBox inner = row(style);
        if (!take("\\right"))
            throw OutsideTheSubset{};
        const MathBox right = take(".") ? MathBox{} : atom(style).box;
        const double height =
            2 * std::max({inner.ascent - mathAxis, inner.descent + mathAxis, 0.43 * mathEm});
        const double across = std::clamp(0.8 + 0.2 * height / mathEm, 1.0, 1.4);
        MathBox box = centredOnTheAxis(left, height, across);
        box.append(inner);
        box.append(centredOnTheAxis(right, height, across));
        return box;
    }

    Atom command(const QString& name, MathStyle style) {
        static const QHash<QString, double> spaces{{",", 0.17},  {":", 0.22},        {";", 0.28},
                                                   {" ", 0.25},  {"!", 0},           {"quad", 1},
                                                   {"qquad", 2}, {"displaystyle", 0}};
        static const QHash<QString, QString> accents{{"bar", "¯"},  {"overline", "¯"}, {"dot", "˙"},
                                                     {"ddot", "¨"}, {"hat", "ˆ"},      {"tilde", "˜"}};
        if (const std::optional<MathSymbol> symbol = symbolOfCommand(name))
            return atomOf(*symbol, style);
        if (spaces.contains(name))
            return {{spaces[name] * mathEm}};
        if (accents.contains(name))
            return {withAccent(atom(style).box, accents[name])};
        if (name == "sqrt" && !take("["))
            return {rootOf(atom(style).box)};
        if (name == "left")
            return {bracketed(style)};
        if (name == "mathrm" && take("{d}")) { // A differential stands a little apart.
            MathBox box{0.22 * mathEm};
            box.append(MathBox::of("d"));
            return {box};
        }
        if (name == "text" || name == "mathrm" || name == "operatorname")
            return {MathBox::of(takeWords()),
                    name == "operatorname" ? MathClass::Function : MathClass::Ordinary};
        if (name == "mathbb") {
            const QString letter = takeWords();
            return {MathBox::of(letter == "R" ? "ℝ" : letter == "N" ? "ℕ" : letter)};
        }
        if (!QStringList{"frac", "tfrac", "dfrac"}.contains(name))
            throw OutsideTheSubset{};
        const bool large = name == "dfrac" || (name == "frac" && style == MathStyle::Display);
        const double size = large ? 1 : scriptSize;
        const MathBox above = atom(large ? MathStyle::Text : MathStyle::Script).box.scaled(size, size);
        return {fractionOf(above, atom(large ? MathStyle::Text : MathStyle::Script).box.scaled(size, size),
                           (large ? 0.17 : 0.11) * mathEm)};
    }

    QStringView rest_;
    int depth_ = 0;
};

} // namespace

std::optional<MathBox> typeset(const QString& latex, MathStyle style) {
    try {
        return Typesetter(latex).whole(style);
    } catch (const OutsideTheSubset&) {
        return std::nullopt;
    }
}

} // namespace mfg::ui

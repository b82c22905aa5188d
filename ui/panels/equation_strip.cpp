#include "ui/panels/equation_strip.h"

#include "ui/panels/formula_field.h"
#include "ui/style/controls.h"
#include "ui/style/theme.h"

#include <QAbstractTextDocumentLayout>
#include <QApplication>
#include <QHelpEvent>
#include <QPainter>
#include <QRegularExpression>
#include <QTextBlock>
#include <QToolTip>

namespace mfg::ui {
namespace {

/// A symbol, or a few that are read together. One with no name of its own is explained as its key is.
struct Term {
    const char* id;
    const char* html; ///< $ puts the next letter in italics.
    std::optional<Key> key = {};
    const char* name = "";
    const char* meaning = "";
    Dimension dimension = Dimension::None;
};

constexpr auto equationTerms = std::to_array<Term>({
    {"l", "$l($a)", Key::Impact},
    {"V", "$V($x, $t)", Key::Potential},
    {"g", "$g($x)", Key::Terminal},
    {"m0", "$m<sub>0</sub>($x)", Key::Density},
    {"Q", "$Q($t)", Key::SupplyFormula},
    {"p", "$ϖ", Key::InitialPrice, "Price", "What a unit costs at the time t. The letter is a form of pi.",
     Dimension::Price},
    {"uxx", "½$σ²$u<sub>$x$x</sub>", Key::Noise, "Private noise",
     "Luck of size σ costs most where the value bends most.", Dimension::MoneyPerTime},
    {"mxx", "½$σ²$m<sub>$x$x</sub>", Key::Noise, "Private noise",
     "Luck of size σ spreads the crowd out, as heat spreads."},
    {"S", "$S($ϖ, $t)", Key::Response, "Those who answer the price",
     "What producers sell at this price, less what consumers take.", Dimension::Flow},
    {"tax", "$τ($a)", Key::BuyTax, "Tax", "What an agent pays the treasury on its purchases and its sales.",
     Dimension::MoneyPerTime},
    {"fx", "$f($a, $x)", Key::Decay, "Change in holdings",
     "What a trade adds or takes after losses, less the usage and the decay.", Dimension::Flow},
    {"fxflux", "($f($a, $x) $m)<sub>$x</sub>", Key::Usage, "Agents who move on",
     "How many more agents leave the holdings x than reach them."},
    {"cost", "cost($q) + tax", Key::Cost},
    {"worth", "worth($q) − tax", Key::Worth},
    {"I", "$I($t)", Key::PriceCap, "The authority",
     "What it sells at the cap, less what it buys at the floor. In between it does nothing.",
     Dimension::Flow},
    {"ru", "$r$u", Key::Discount},
    {"sum", "Σ $s<sub>$g</sub>", Key::Size, "Sum over the groups",
     "Each group g plans and moves by itself, and counts by its size s."},
    {"within", "min<sub>$a ∈ $A($t)</sub>", Key::MaxBuy, "The agent's choice",
     "Each agent picks the best trading rate a from A(t), the range between its limits on selling and on "
     "buying."},
    {"f", "$f($a)", Key::Efficiency, "Change in holdings",
     "What is left of a purchase after losses, or what a sale takes with them, less the usage.",
     Dimension::Flow},
    {"fflux", "($f($a) $m)<sub>$x</sub>", Key::Usage, "Agents who move on",
     "How many more agents leave the holdings x than reach them, by trade, losses and usage."},
    {"ut",
     "−$u<sub>$t</sub>",
     {},
     "Value, as time passes",
     "The value u is the cost that an agent has still to pay. This is how fast it falls.",
     Dimension::MoneyPerTime},
    {"min",
     "min<sub>$a</sub>",
     {},
     "The agent's choice",
     "Each agent picks the trading rate a that makes the bracket smallest."},
    {"ux",
     "$u<sub>$x</sub>",
     {},
     "Value of one more unit",
     "How the cost still to pay changes if the agent holds one more unit. It is minus that unit's worth.",
     Dimension::Price},
    {"a", "$a", {}, "Trading rate", "How fast an agent buys. Below zero, it sells.", Dimension::Flow},
    {"uT",
     "$u($x, $T)",
     {},
     "Value at the horizon",
     "At the end T, only the terminal cost of the holdings x is left to pay.",
     Dimension::Money},
    {"mt",
     "$m<sub>$t</sub>",
     {},
     "Density, as time passes",
     "How fast the crowd thickens at the holdings x."},
    {"flux",
     "($a $m)<sub>$x</sub>",
     {},
     "Agents who move on",
     "How many more agents trade away from the holdings x than into them."},
    {"start",
     "$m($x, 0)",
     {},
     "Density at the start",
     "How many agents hold x at the time 0.",
     Dimension::Density},
    {"demand",
     "∫ $a $m d$x",
     {},
     "Demand",
     "Every agent's trading rate a, averaged over the crowd m.",
     Dimension::Flow},
});

struct Equation {
    QString caption;
    QString text; ///< {id} stands for a term.
};

std::array<Equation, 3> equationsOf(EquationStrip::Variant variant) {
    if (!variant.crowd)
        return {
            {{QObject::tr("Each producer sells until"), "{cost} = {p}"},
             {QObject::tr("Each consumer buys until"), "{worth} = {p}"},
             {QObject::tr("Demand meets supply"),
              QString("{Q} + {S}%1 %2 0").arg(variant.banded ? " + {I}" : "", variant.posted ? "≟" : "=")}}};
    const QString trade = variant.decaying ? "{p} {a} + {ux} {fx}"
                          : variant.leaky  ? "{p} {a} + {ux} {f}"
                                           : "({p} + {ux}) {a}";
    return {{{variant.random ? QObject::tr("Each agent plans on expected prices")
                             : QObject::tr("Each agent plans ahead"),
              QString("{ut}%1 = %2 [ {l} + %3 ] + {V}%4,&nbsp; {uT} = {g}")
                  .arg(variant.discounted ? " + {ru}" : "", variant.limited ? "{within}" : "{min}",
                       variant.taxed ? "{tax} + " + trade : trade, variant.noisy ? " + {uxx}" : "")},
             {QObject::tr("The crowd moves"), QString("{mt} + %1 = %2,&nbsp; {start} = {m0}")
                                                  .arg(variant.decaying ? "{fxflux}"
                                                       : variant.leaky  ? "{fflux}"
                                                                        : "{flux}",
                                                       variant.noisy ? "{mxx}" : "0")},
             {variant.posted ? QObject::tr("Is the supply met?") : QObject::tr("Demand meets supply"),
              QString("%1{demand} %2 {Q}%3%4")
                  .arg(variant.groups ? "{sum} " : "", variant.posted ? "≟" : "=",
                       variant.responding ? " + {S}" : "", variant.banded ? " + {I}" : "")}}};
}

} // namespace

EquationStrip::EquationStrip() {
    setAccessibleName(tr("The model's equations"));
    setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    text_.setDocumentMargin(2);
    connect(qApp, &QApplication::focusChanged, this, [this](QWidget*, const QWidget* focused) {
        if (const std::optional<Key> topic = topicOf(focused); std::exchange(topic_, topic) != topic)
            typeset();
    });
    connect(&Appearance::instance(), &Appearance::changed, this, &EquationStrip::typeset);
    typeset();
}

void EquationStrip::follow(const Scenario& scenario) {
    units_ = scenario.units;
    const auto anyGroup = [&](auto has) { return std::ranges::any_of(scenario.groups, has); };
    const Variant variant{
        isSetUp(scenario, Experiment::Noise),
        isSetUp(scenario, Experiment::Auction),
        isSetUp(scenario, Experiment::RandomSupply) || scenario.historyCount() > 1,
        scenario.hasNamedGroups(),
        anyGroup([](const GroupSpec& group) { return !group.maxBuy.empty() || !group.maxSell.empty(); }),
        anyGroup([](const GroupSpec& group) { return group.efficiency != "1" || group.usage != "0"; }),
        scenario.discount != "0",
        scenario.response != "0" || scenario.hasParties(),
        !scenario.priceCap.empty() || !scenario.priceFloor.empty(),
        anyGroup([](const GroupSpec& group) { return group.buyTax != "0" || group.sellTax != "0"; }),
        anyGroup([](const GroupSpec& group) { return group.decay != "0"; }),
        scenario.hasCrowd()};
    if (std::exchange(variant_, variant) != variant)
        typeset();
}

QString EquationStrip::html(bool twoLines) const {
    const Theme& theme = Appearance::theme();
    std::array<QString, 3> captions;
    std::array<QString, 3> formulas;
    for (std::size_t n = 0; const Equation& equation : equationsOf(variant_)) {
        captions[n] = QString("<span style='font-size: %1px; color: %2'>%3</span>")
                          .arg(em(0.9))
                          .arg(theme.mutedText().name(), equation.caption);
        formulas[n++] =
            QString(
                "<span style='font-family: STIX, STIXGeneral, serif; font-size: %1px; color: %2'>%3</span>")
                .arg(em(twoLines ? 1.25 : 1.35))
                .arg(theme.text().name(), equation.text);
    }
    const QString gap = QString("<td style='padding-left: %1px'>").arg(em(2.4));
    const QString space = "&nbsp;&nbsp;";
    QString table = twoLines ? "<td>" + captions[0] + space + formulas[0] + "</td></tr><tr><td>" +
                                   captions[1] + space + formulas[1] + space + space + captions[2] + space +
                                   formulas[2] + "</td>"
                             : "<td>" + captions[0] + "</td>" + gap + captions[1] + "</td>" + gap +
                                   captions[2] + "</td></tr><tr><td>" + formulas[0] + "</td>" + gap +
                                   formulas[1] + "</td>" + gap + formulas[2] + "</td>";
    for (const Term& term : equationTerms) {
        const QString marked =
            term.key && term.key == topic_ ? "background-color: " + theme.highlight().name() : "";
        table.replace('{' + QString(term.id) + '}',
                      QString("<a href='%1' style='text-decoration: none; color: %2; %3'>%4</a>")
                          .arg(term.id, theme.text().name(), marked, term.html));
    }
    return "<table cellspacing=0><tr>" + table.replace(QRegularExpression("\\$(.)"), "<i>\\1</i>") +
           "</tr></table>";
}

void EquationStrip::typeset() {
    text_.setDefaultFont(QApplication::font());
    text_.setHtml(html(false));
    if (scale() < 0.93)
        text_.setHtml(html(true));
    setAccessibleDescription(text_.toPlainText());
    updateGeometry();
    update();
}

QStringList EquationStrip::highlightedTerms() const {
    QStringList found;
    for (QTextBlock block = text_.begin(); block.isValid(); block = block.next()) {
        QString term;
        for (const QTextLayout::FormatRange& range : block.textFormats())
            if (range.format.background().style() != Qt::NoBrush)
                term += block.text().mid(range.start, range.length);
        if (!term.isEmpty())
            found << term;
    }
    return found;
}

QString EquationStrip::explanationAt(QPointF point) const {
    const QString id = text_.documentLayout()->anchorAt(placement().inverted().map(point));
    for (const Term& term : equationTerms)
        if (id == term.id)
            return term.key && *term.name == 0
                       ? explanationOf(*term.key, units_)
                       : explanationOf(tr(term.name), tr(term.meaning), units_.describe(term.dimension));
    return {};
}

double EquationStrip::scale() const {
    return std::clamp((width() - em(1)) / text_.size().width(), 0.01, 1.0);
}

QTransform EquationStrip::placement() const {
    const QSizeF spare = QSizeF(size()) - scale() * text_.size();
    return QTransform::fromTranslate(std::round(spare.width() / 2), std::round(spare.height() / 2))
        .scale(scale(), scale());
}

// Folded, it keeps a pixel of height, or it would no longer hear of its width.
QSize EquationStrip::sizeHint() const {
    return {qCeil(text_.size().width()) + em(2), isFolded() ? 1 : qCeil(text_.size().height()) + 4};
}

bool EquationStrip::event(QEvent* event) {
    if (event->type() != QEvent::ToolTip)
        return QWidget::event(event);
    const auto* help = static_cast<QHelpEvent*>(event);
    QToolTip::showText(help->globalPos(), explanationAt(help->pos()), this);
    return true;
}

void EquationStrip::paintEvent(QPaintEvent* /*event*/) {
    if (isFolded())
        return;
    QPainter painter(this);
    painter.setTransform(placement());
    text_.drawContents(&painter);
}

void EquationStrip::resizeEvent(QResizeEvent* event) {
    if (event->size().width() != event->oldSize().width())
        typeset();
}

} // namespace mfg::ui

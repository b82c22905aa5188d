#include "ui/panels/equation_strip.h"

#include "ui/panels/formula_field.h"
#include "ui/style/theme.h"

#include <QApplication>
#include <QPainter>
#include <QRegularExpression>
#include <QTextBlock>

namespace mfg::ui {
namespace {

struct Term {
    const char* placeholder;
    Key key;
    const char* html;
};

constexpr auto terms = std::to_array<Term>({
    {"@l", Key::Impact, "$l($a)"},
    {"@V", Key::Potential, "$V($x, $t)"},
    {"@g", Key::Terminal, "$g($x)"},
    {"@m", Key::Density, "$m<sub>0</sub>($x)"},
    {"@Q", Key::SupplyFormula, "$Q($t)"},
    {"@p", Key::InitialPrice, "$ϖ"},
});

// $ puts the next letter in italics.
constexpr auto equations = std::to_array<std::pair<const char*, const char*>>({
    {"Each agent plans ahead",
     "−$u<sub>$t</sub> = min<sub>$a</sub> [ @l + (@p + $u<sub>$x</sub>) $a ] + @V,&nbsp; $u($x, $T) = @g"},
    {"The crowd moves", "$m<sub>$t</sub> + ($a $m)<sub>$x</sub> = 0,&nbsp; $m($x, 0) = @m"},
    {"Demand meets supply", "∫ $a $m d$x = @Q"},
});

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

void EquationStrip::typeset() {
    const Theme& theme = Appearance::theme();
    QString captions;
    QString formulas;
    for (const auto& [caption, formula] : equations) {
        const QString gap = formulas.isEmpty() ? "" : QString("padding-left: %1px;").arg(em(2.6));
        captions += QString("<td style='%1 font-size: %2px; color: %3'>%4</td>")
                        .arg(gap)
                        .arg(em(0.9))
                        .arg(theme.mutedText().name(), tr(caption));
        formulas +=
            QString(
                "<td style='%1 font-family: STIX, STIXGeneral, serif; font-size: %2px; color: %3'>%4</td>")
                .arg(gap)
                .arg(em(1.35))
                .arg(theme.text().name(), formula);
    }
    for (const Term& term : terms) {
        const QString style = term.key == topic_ ? "background-color: " + theme.highlight().name() : "";
        formulas.replace(term.placeholder, QString("<span style='%1'>%2</span>").arg(style, term.html));
    }
    formulas.replace(QRegularExpression("\\$(.)"), "<i>\\1</i>");
    text_.setDefaultFont(QApplication::font());
    text_.setHtml("<table cellspacing=0><tr>" + captions + "</tr><tr>" + formulas + "</tr></table>");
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

QSize EquationStrip::sizeHint() const {
    return text_.size().toSize() + QSize(em(2), 4);
}

void EquationStrip::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    // In a narrow window the equations shrink rather than wrap or lose their ends.
    const QSizeF natural = text_.size();
    const double scale = std::min(1.0, (width() - em(1)) / natural.width());
    painter.translate(std::round((width() - scale * natural.width()) / 2),
                      std::round((height() - scale * natural.height()) / 2));
    painter.scale(scale, scale);
    text_.drawContents(&painter);
}

} // namespace mfg::ui

#include "ui/panels/party_table.h"

#include "core/edits/party_edits.h"
#include "ui/panels/formula_field.h"
#include "ui/panels/section_parts.h"
#include "ui/plots/parties.h"
#include "ui/style/controls.h"

#include <QBoxLayout>
#include <QMenu>
#include <QPainter>
#include <QToolButton>

namespace mfg::ui {
namespace {

/// The name's, the curve's and the limit's shares of a row.
constexpr std::array columnStretch{9, 14, 14};

std::vector<Key> extraKeysOf(PartyKind kind) {
    return kind == PartyKind::Producer ? std::vector{Key::ProducerTax, Key::Emissions, Key::FixedCost}
                                       : std::vector{Key::ConsumerTax};
}

std::vector<Key> allKeysOf(PartyKind kind) {
    std::vector<Key> keys = extraKeysOf(kind);
    keys.insert(keys.begin(), {PartyKeys::of(kind).curve, PartyKeys::of(kind).limit});
    return keys;
}

bool isThere(PartyId party, const Scenario& scenario) {
    return scenario.has({PartyKeys::of(party.kind).curve, party.index});
}

class Swatch : public QWidget {
public:
    explicit Swatch(std::optional<Ink> ink) : ink_(ink) { setFixedWidth(em(0.45)); }

protected:
    void paintEvent(QPaintEvent* /*event*/) override {
        if (ink_)
            QPainter(this).fillRect(rect().adjusted(0, 2, 0, -2), Appearance::theme().colourOf(*ink_));
    }

private:
    std::optional<Ink> ink_;
};

QHBoxLayout* lineOf(std::optional<Ink> ink, const std::array<QWidget*, 3>& cells, QToolButton* button) {
    auto* line = new QHBoxLayout;
    line->setSpacing(3);
    line->addWidget(new Swatch(ink));
    for (std::size_t n = 0; n < cells.size(); ++n) {
        cells.at(n)->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
        line->addWidget(cells.at(n), columnStretch.at(n));
    }
    button->setFixedWidth(em(1.9));
    line->addWidget(button);
    return line;
}

QVBoxLayout* linesIn(QWidget* widget) {
    auto* layout = new QVBoxLayout(widget);
    layout->setContentsMargins({});
    layout->setSpacing(2);
    return layout;
}

} // namespace

PartyTable::PartyTable(Session& session) : session_(session) {
    QVBoxLayout* layout = linesIn(this);
    layout->addWidget(buildBlock(PartyKind::Producer));
    layout->addWidget(buildBlock(PartyKind::Consumer));
}

QWidget* PartyTable::buildBlock(PartyKind kind) {
    const bool produces = kind == PartyKind::Producer;
    const PartyKeys keys = PartyKeys::of(kind);
    const auto heading = [](const QString& text) {
        auto* label = new ElidedLabel;
        label->setText(text);
        return label;
    };
    const std::array<QWidget*, 3> headings{heading(produces ? tr("Producer") : tr("Consumer")),
                                           heading(labelOf(keys.curve) + " (q, t)"),
                                           heading(labelOf(keys.limit) + " (t)")};
    QToolButton* more = makeButton(produces ? tr("Add a producer") : tr("Add a consumer"), Glyph::Plus);
    connect(more, &QToolButton::clicked, this,
            [this, produces] { session_.add(produces ? Addition::Producer : Addition::Consumer); });
    auto* block = new QWidget(this);
    QVBoxLayout* layout = linesIn(block);
    layout->addLayout(lineOf(std::nullopt, headings, more));
    follow(session_, block, [=, this](const Scenario& scenario) {
        const int count = scenario.countOf(infoOf(keys.curve).holder());
        while (layout->count() <= count)
            layout->addWidget(buildRow({kind, layout->count() - 1}));
        for (int row = 1; row < layout->count(); ++row)
            layout->itemAt(row)->widget()->setVisible(row <= count);
        block->setVisible(count > 0);
        headings[1]->setToolTip(explanationOf(keys.curve, scenario.units));
        headings[2]->setToolTip(explanationOf(keys.limit, scenario.units));
    });
    return block;
}

QWidget* PartyTable::buildRow(PartyId party) {
    const PartyKeys keys = PartyKeys::of(party.kind);
    const QString owner =
        (party.kind == PartyKind::Producer ? tr("producer %1") : tr("consumer %1")).arg(party.index + 1);
    QWidget* name = nameEditor(
        session_, tr("Name of %1").arg(owner), tr("What the plots and the result files call it."),
        [party](const Scenario& scenario) { return isThere(party, scenario) ? scenario.nameOf(party) : ""; },
        [party](Scenario& scenario, const std::string& text) { renameParty(scenario, party, text); });
    QToolButton* options = makeButton(tr("Sliders, tax and more for %1").arg(owner), Glyph::More);
    options->setPopupMode(QToolButton::InstantPopup);
    options->setMenu(new QMenu(options));
    connect(options->menu(), &QMenu::aboutToShow, this,
            [this, options, party] { fillMenu(*options->menu(), party); });

    auto* row = new QWidget;
    QVBoxLayout* layout = linesIn(row);
    layout->addLayout(
        lineOf(inkOf(party, session_.document.scenario()),
               {name, buildCell({keys.curve, party.index}), buildCell({keys.limit, party.index})}, options));
    auto* extras = new QHBoxLayout;
    extras->setContentsMargins(em(1), 0, em(1.9) + 3, 0);
    extras->setSpacing(3);
    layout->addLayout(extras);
    for (const Key key : extraKeysOf(party.kind)) {
        const Address address(key, party.index);
        auto* label = new QLabel(labelOf(key), row);
        QWidget* cell = buildCell(address);
        cell->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
        extras->addWidget(label);
        extras->addWidget(cell, 1);
        follow(session_, cell, [=](const Scenario& scenario) {
            const bool shown = *scenario.formula(address) != "0" || cell->hasFocus();
            label->setVisible(shown);
            cell->setVisible(shown);
        });
    }
    for (const Key key : allKeysOf(party.kind)) {
        auto* error = new FieldError(session_, {key, party.index});
        connect(error, &FieldError::faultChanged, row, [row, key](bool faulty) {
            for (FormulaEditor* cell : row->findChildren<FormulaEditor*>())
                if (cell->address().key == key)
                    setStyleProperty(cell, "faulty", faulty);
        });
        layout->addWidget(error);
    }
    return row;
}

QWidget* PartyTable::buildCell(Address address) {
    const bool produces = infoOf(address.key).holder() == Holder::Producer;
    auto* editor = new FormulaEditor(session_, address,
                                     (produces ? tr("%1 of producer %2") : tr("%1 of consumer %2"))
                                         .arg(labelOf(address.key))
                                         .arg(address.group + 1));
    if (address.key == Key::Capacity || address.key == Key::Load)
        editor->setPlaceholderText(tr("no limit"));
    if (address.key == Key::Worth)
        editor->setPlaceholderText(tr("any price"));
    // A cell is narrow, so hovering shows all of it.
    const auto showOnHover = [editor] { editor->setToolTip(asTooltip(editor->text())); };
    connect(editor, &QLineEdit::textChanged, editor, showOnHover);
    showOnHover();
    editor->setContextMenuPolicy(Qt::CustomContextMenu);
    connect(editor, &QWidget::customContextMenuRequested, this, [this, editor, address](QPoint place) {
        QMenu* menu = editor->createStandardContextMenu();
        menu->setAttribute(Qt::WA_DeleteOnClose);
        menu->addSeparator();
        menu->addAction(tr("Make a slider"), this, [this, address] { makeSliderOf(address); });
        menu->popup(editor->mapToGlobal(place));
    });
    return editor;
}

void PartyTable::fillMenu(QMenu& menu, PartyId party) {
    session_.document.settle();
    menu.clear();
    const Scenario& scenario = session_.document.scenario();
    for (const Key key : allKeysOf(party.kind)) {
        const Address address(key, party.index);
        menu.addAction(tr("%1 on a slider").arg(labelOf(key)), this,
                       [this, address] { makeSliderOf(address); })
            ->setEnabled(scenario.findParameter(*scenario.formula(address)) == nullptr);
    }
    menu.addSeparator();
    menu.addAction(tr("Remove"), this, [this, party] {
        session_.tryEdit(tr("Remove a party"), [party](Scenario& edited) { removeParty(edited, party); });
    });
}

void PartyTable::makeSliderOf(Address address) {
    session_.tryEditInUnits(tr("Add a slider"), [address](Scenario& scenario, const Bearings& market) {
        makeSlider(scenario, address, market);
    });
}

} // namespace mfg::ui

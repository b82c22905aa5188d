#include "ui/panels/section.h"

#include "core/edits/shapes.h"
#include "ui/panels/section_parts.h"
#include "ui/style/controls.h"
#include "ui/style/theme.h"

#include <QApplication>
#include <QBoxLayout>
#include <QCheckBox>
#include <QMenu>

namespace mfg::ui {
namespace {

QVBoxLayout* stackIn(QWidget* widget, int spacing) {
    auto* layout = new QVBoxLayout(widget);
    layout->setContentsMargins({});
    layout->setSpacing(spacing);
    return layout;
}

} // namespace

Section::Section(Session& session, const QString& title, const QString& meaning, Start start, int group)
    : session_(session), group_(group), title_(makeButton(title, Glyph::Down, title)), header_(new QWidget),
      fields_(new QWidget), rows_(new QWidget), open_(start == Start::Open) {
    setObjectName(title);
    title_->setProperty("heading", true);
    title_->setStyleSheet("padding-left: 0");
    title_->setToolTip(explanationOf(title, meaning));
    auto* header = new QHBoxLayout(header_);
    header->setContentsMargins({});
    header->setSpacing(4);
    header->addWidget(title_);
    header->addStretch();
    stackIn(fields_, 3);
    stackIn(rows_, 1);
    QVBoxLayout* layout = stackIn(this, 2);
    layout->addWidget(header_);
    layout->addWidget(fields_);
    layout->addWidget(rows_);
    connect(title_, &QToolButton::clicked, this, [this] {
        title_->setFocus(
            Qt::MouseFocusReason); // Or a field that is folded away would pass it to the next section.
        if (showsNothing()) {
            showFields_->setChecked(true);
            setOpen(true);
        } else {
            setOpen(!open_);
        }
    });
    refreshFolding();
}

Section::Section(Session& session, Key key, const QString& symbol, Start start)
    : Section(session, labelOf(key) + ' ' + symbol, {}, start) {
    explainOnHover(title_, key);
}

void Section::explainOnHover(QWidget* widget, Key key) {
    follow(session_, widget, [widget, key, shown = std::optional<Units>()](const Scenario& scenario) mutable {
        if (std::exchange(shown, scenario.units) != scenario.units)
            widget->setToolTip(explanationOf(key, scenario.units));
    });
}

void Section::addFunction(const std::vector<Key>& keys) {
    setTopic(*this, keys.front());
    addShapes(keys, false);
    auto* thumbnail = new Thumbnail(session_, keys.front());
    explainOnHover(thumbnail, keys.front());
    header_->layout()->addWidget(thumbnail);
}

void Section::addShapes(const std::vector<Key>& keys, bool apart) {
    shapes_ = makeMenuButton(tr("Shapes for %1").arg(objectName()), tr("Shape"));
    QMenu* menu = shapes_->menu();
    for (const mfg::Shape& shape : allShapes()) {
        if (std::ranges::count(keys, shape.key) == 0)
            continue;
        if (shape.key == Key::Shock)
            menu->addSeparator();
        if (apart && menu->title() != labelOf(shape.key))
            menu = shapes_->menu()->addMenu(labelOf(shape.key));
        const QString name = QString::fromUtf8(shape.name.data(), std::ssize(shape.name));
        menu->addAction(name, this, [this, &shape, name] {
            // The last good grid gives the units, so shapes can also repair a broken market.
            const FramePtr& frame = session_.runner.frame();
            const Grid grid =
                frame ? frame->market().group(std::min(group_, frame->market().groupCount() - 1)).grid
                      : buildGrid({});
            session_.document.settle();
            shapes_->setFocus(Qt::MouseFocusReason);
            session_.document.edit(name,
                                   [&](Scenario& scenario) { applyShape(scenario, shape, grid, group_); });
            setOpen(true);
        });
    }
    shapes_->setToolTip(tr("Replace the formula with a ready-made one, with its sliders"));
    header_->layout()->addWidget(shapes_);
}

void Section::addRemover(const QString& name, const std::function<void(Scenario&)>& remove) {
    remover_ = makeButton(name, Glyph::Close);
    connect(remover_, &QToolButton::clicked, this, [this, name, remove] { session_.tryEdit(name, remove); });
    header_->layout()->addWidget(remover_);
}

void Section::tuckFieldsAway() {
    showFields_ = makeButton(tr("Show the formulas"), {}, tr("Formulas"));
    showFields_->setCheckable(true);
    connect(showFields_, &QToolButton::clicked, this, [this] { setOpen(true); });
    header_->layout()->addWidget(showFields_);
}

void Section::setTitle(const QString& title) {
    setObjectName(title);
    title_->setText(asMenuText(title_->fontMetrics().elidedText(title, Qt::ElideRight, em(8))));
    title_->setAccessibleName(title);
}

void Section::addFormulaIfUsed(Key key) {
    follow(session_, this,
           [line = addFormula(key), address = Address(key, group_),
            idle = *Scenario{}.formula(key)](const Scenario& scenario) {
               line->setVisible(
                   scenario.uses(address.key) &&
                   (*scenario.formula(address) != idle || line->isAncestorOf(QApplication::focusWidget())));
           });
}

QWidget* Section::addRefill() {
    auto* box = new QCheckBox(tr("End as it began"));
    box->setAccessibleName(labelOf(Key::Refill));
    follow(session_, box,
           [box, this](const Scenario& scenario) { box->setChecked(scenario.group(group_).refill); });
    connect(box, &QCheckBox::clicked, this, [this](bool on) {
        session_.tryEdit(tr("Change %1").arg(labelOf(Key::Refill)),
                         [&](Scenario& scenario) { scenario.group(group_).refill = on; });
    });
    return addLine(Key::Refill, Caption::Label, {box});
}

QWidget* Section::addFormula(Key key, Caption caption) {
    return addLine(key, caption, {new FormulaEditor(session_, {key, group_}, labelOf(key))});
}

QWidget* Section::addLine(Key key, Caption caption, std::initializer_list<QWidget*> editors) {
    return addLine({key, group_}, caption, editors);
}

QWidget* Section::addLine(Address address, Caption caption, std::initializer_list<QWidget*> editors) {
    const Key key = address.key;
    keys_.push_back(address);
    auto* error = new FieldError(session_, keys_.back());
    auto* row = new QHBoxLayout;
    row->setSpacing(4);
    if (caption == Caption::Label) {
        auto* label = new QLabel(labelOf(key));
        label->setBuddy(*editors.begin());
        label->setMinimumWidth(em(7.5));
        row->addWidget(label);
    }
    for (QWidget* editor : editors) {
        row->addWidget(editor, 1);
        connect(error, &FieldError::faultChanged, editor,
                [editor](bool faulty) { setStyleProperty(editor, "faulty", faulty); });
    }
    row->addStretch();
    connect(error, &FieldError::faultChanged, this, [this](bool faulty) {
        if (faulty && showFields_)
            showFields_->setChecked(true);
        setOpen(open_ || faulty);
    });

    auto* line = new QWidget;
    explainOnHover(line, key);
    QVBoxLayout* layout = stackIn(line, 2);
    layout->addLayout(row);
    layout->addWidget(error);
    fields_->layout()->addWidget(line);
    refreshFolding();
    return line;
}

QWidget* Section::addWidget(QWidget* widget) {
    fields_->layout()->addWidget(widget);
    return widget;
}

void Section::addTable(QWidget* table) {
    table_ = new QWidget;
    stackIn(table_, 0)->addWidget(table);
    static_cast<QBoxLayout*>(layout())->insertWidget(layout()->indexOf(rows_), table_);
    follow(session_, this, [this, wasEmpty = true](const Scenario&) mutable {
        if (std::exchange(wasEmpty, table_->layout()->isEmpty()) != table_->layout()->isEmpty())
            refreshFolding();
    });
}

void Section::setRows(const std::vector<QWidget*>& rows) {
    if (rows == placedRows_)
        return;
    placedRows_ = rows;
    for (QWidget* row : rows) {
        rows_->layout()->removeWidget(row);
        rows_->layout()->addWidget(row);
    }
    refreshFolding();
}

void Section::setOpen(bool open) {
    open_ = open;
    refreshFolding();
}

void Section::setShape(Shape shape) {
    if (std::exchange(shape_, shape) != shape)
        refreshFolding();
}

bool Section::showsNothing() const {
    return showFields_ && !showFields_->isChecked() && placedRows_.empty() &&
           (!table_ || table_->layout()->isEmpty());
}

void Section::refreshFolding() {
    const bool presenting = shape_ != Shape::Whole;
    header_->setVisible(shape_ != Shape::Sliders);
    const bool looksOpen = open_ && !showsNothing();
    title_->setIcon(presenting ? QIcon() : iconOf(looksOpen ? Glyph::Down : Glyph::Right));
    title_->setAccessibleDescription(looksOpen ? tr("Open") : tr("Folded"));
    fields_->setVisible(open_ && !presenting && !keys_.empty() && (!showFields_ || showFields_->isChecked()));
    if (table_)
        table_->setVisible(open_ && !presenting);
    rows_->setVisible((open_ || presenting) && !placedRows_.empty());
    for (QToolButton* button : {shapes_, remover_, showFields_})
        if (button)
            button->setVisible(!presenting);
}

} // namespace mfg::ui

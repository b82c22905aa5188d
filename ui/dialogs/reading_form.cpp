#include "ui/dialogs/reading_form.h"

#include "core/import/tables/encodings.h"

#include <QAbstractItemView>
#include <QCheckBox>
#include <QComboBox>
#include <QGridLayout>
#include <QLabel>

namespace mfg::ui {
namespace {

QStringList namesAsList(const std::vector<std::string>& names) {
    QStringList list;
    for (const std::string& name : names)
        list << QString::fromStdString(name);
    return list;
}

/// The first item of each box leaves the choice to the reader, and says what it chose.
void showGuess(QComboBox* box, const QString& guess) {
    if (box->currentIndex() == 0) {
        box->setItemText(0, guess.isEmpty() ? QObject::tr("Auto") : QObject::tr("Auto: %1").arg(guess));
        box->setToolTip(guess.toHtmlEscaped());
    }
    box->view()->setMinimumWidth(std::min(box->view()->sizeHintForColumn(0) + 30, 600));
}

/// Adds the item if the box lacks it.
void selectItem(QComboBox* box, const QString& text, const QVariant& data) {
    if (box->findData(data) < 0)
        box->addItem(text, data);
    box->setCurrentIndex(box->findData(data));
}

void keepOnlyGuess(QComboBox* box) {
    box->clear();
    box->addItem(QObject::tr("Auto"));
}

QString spelledRows(HeadingRows rows) {
    if (rows.first == 0)
        return QObject::tr("None");
    return rows.first == rows.last ? QObject::tr("Row %1").arg(rows.first)
                                   : QObject::tr("Rows %1–%2").arg(rows.first).arg(rows.last);
}

QString spelledTime(const ReadingPlan& plan) {
    return plan.time && !plan.time->empty() ? namesAsList(*plan.time).join(" + ") : QObject::tr("none");
}

QString rowsAsData(HeadingRows rows) {
    return QString("%1-%2").arg(rows.first).arg(rows.last);
}

} // namespace

ReadingForm::ReadingForm() : grid_(new QGridLayout(this)) {
    grid_->setContentsMargins({});
    grid_->setColumnStretch(1, 1);
    grid_->setColumnStretch(3, 1);
    sheet_ = addBox(tr("Sheet"), 0, 0, [this] {
        plan_.sheet = sheet_->currentData().toString().toStdString();
        plan_.heading.reset();
        changeCells();
    });
    separator_ = addBox(tr("Separator"), 0, 0, [this] {
        plan_.separator.reset();
        if (separator_->currentIndex() > 0)
            plan_.separator = static_cast<Separator>(separator_->currentData().toInt());
        changeCells();
    });
    encoding_ = addBox(tr("Encoding"), 0, 1, [this] {
        plan_.encoding = encoding_->currentData().toString().toStdString();
        changeCells();
    });
    heading_ = addBox(tr("Heading"), 1, 0, [this] {
        plan_.heading = readHeadingRows(heading_->currentData().toString());
        changeCells();
    });
    time_ = addBox(tr("Time"), 1, 1, [this] {
        plan_.time.reset();
        if (time_->currentIndex() > 0) {
            plan_.time.emplace();
            for (const QString& name : time_->currentData().toStringList())
                plan_.time->push_back(name.toStdString());
        }
        emit changed();
    });
    dateOrder_ = addBox(tr("Dates"), 2, 0, [this] {
        plan_.dateOrder = static_cast<DateOrder>(dateOrder_->currentIndex());
        emit changed();
    });
    decimalMark_ = addBox(tr("Decimals"), 2, 1, [this] {
        plan_.decimalMark = static_cast<DecimalMark>(decimalMark_->currentIndex());
        emit changed();
    });
    auto* switches = new QHBoxLayout;
    grid_->addLayout(switches, 3, 0, 1, 4);
    for (int index = 0;
         const QString& label : {tr("Skip totals"), tr("Follow the clock change"), tr("Fold into one year"),
                                 tr("Count on past midnight"), tr("Convert units"), tr("Skip slipped rows"),
                                 tr("Begin with the last row")}) {
        const auto repair = static_cast<Repair>(index++);
        QCheckBox* box = repairs_[repair] = new QCheckBox(label);
        box->setAccessibleName(label);
        box->setChecked(true);
        switches->addWidget(box);
        box->hide();
        connect(box, &QCheckBox::clicked, this, [this, repair](bool allowed) {
            if (allowed)
                plan_.forbidden.erase(repair);
            else
                plan_.forbidden.insert(repair);
            emit changed();
        });
    }
    switches->addStretch();

    for (const Separator separator : {Separator::Comma, Separator::Semicolon, Separator::Tab, Separator::Bar,
                                      Separator::Spaces, Separator::WideSpaces})
        separator_->addItem(QString::fromStdString(nameOf(separator)), static_cast<int>(separator));
    for (const QString& name :
         QStringList{"UTF-8", "UTF-16LE", "UTF-16BE"} + namesAsList(tables::commonCodePages()))
        encoding_->addItem(name, name);
    dateOrder_->addItems({tr("Day first"), tr("Month first"), tr("Year first")});
    decimalMark_->addItems({tr("Point: 1,234.5"), tr("Comma: 1.234,5")});
    showBox(sheet_, false);
    setEnabled(false);
}

QComboBox* ReadingForm::addBox(const QString& label, int row, int column,
                               const std::function<void()>& chosen) {
    auto* box = new QComboBox;
    box->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    box->setMinimumContentsLength(6);
    box->setAccessibleName(label);
    keepOnlyGuess(box);
    auto* caption = new QLabel(label);
    caption->setBuddy(box);
    grid_->addWidget(caption, row, 2 * column);
    grid_->addWidget(box, row, 2 * column + 1);
    connect(box, &QComboBox::activated, this, chosen);
    return box;
}

void ReadingForm::showBox(QComboBox* box, bool shown) {
    box->setVisible(shown);
    for (QLabel* caption : findChildren<QLabel*>())
        if (caption->buddy() == box)
            caption->setVisible(shown);
}

/// The columns may get other names, so a time chosen by the old ones lapses.
void ReadingForm::changeCells() {
    plan_.time.reset();
    emit changed();
}

void ReadingForm::showGuesses(const TableOutline& outline) {
    setEnabled(true);
    showBox(sheet_, !outline.plan.separator);
    showBox(separator_, outline.plan.separator.has_value());
    showBox(encoding_, !outline.plan.encoding.empty());
    if (sheet_->count() == 1)
        for (const QString& name : namesAsList(outline.sheets))
            sheet_->addItem(name, name);
    showGuess(sheet_, QString::fromStdString(outline.plan.sheet));
    showGuess(separator_,
              outline.plan.separator ? QString::fromStdString(nameOf(*outline.plan.separator)) : "");
    showGuess(encoding_, QString::fromStdString(outline.plan.encoding));
    showGuess(dateOrder_, {});
    showGuess(decimalMark_, {});
    listHeadings(outline);
    listTimes(outline);
}

void ReadingForm::listHeadings(const TableOutline& outline) {
    constexpr std::size_t offered = 30;
    keepOnlyGuess(heading_);
    for (std::size_t line = 0; line <= offered; ++line)
        heading_->addItem(spelledRows({line, line}), rowsAsData({line, line}));
    if (plan_.heading)
        selectItem(heading_, spelledRows(*plan_.heading), rowsAsData(*plan_.heading));
    showGuess(heading_, outline.reshaped
                            ? tr("times across")
                            : spelledRows(outline.plan.heading.value_or(HeadingRows{})).toLower());
}

void ReadingForm::listTimes(const TableOutline& outline) {
    keepOnlyGuess(time_);
    time_->addItem(tr("None: number the rows"), QStringList());
    for (const QString& name : namesAsList(outline.headers))
        time_->addItem(name, QStringList{name});
    if (plan_.time)
        selectItem(time_, namesAsList(*plan_.time).join(" + "), namesAsList(*plan_.time));
    showGuess(time_, spelledTime(outline.plan));
}

void ReadingForm::showGuesses(const TimeSeries& series) {
    showGuess(time_, spelledTime(series.plan));
    for (const auto& [repair, box] : repairs_)
        box->setVisible(!box->isChecked() || box->hasFocus() ||
                        std::ranges::count(series.notes, std::optional(repair), &ReadingNote::repair) > 0);
    showGuess(dateOrder_, series.plan.dateOrder == DateOrder::Detect
                              ? ""
                              : dateOrder_->itemText(static_cast<int>(series.plan.dateOrder)).toLower());
    showGuess(decimalMark_, series.plan.decimalMark == DecimalMark::Comma ? tr("comma") : tr("point"));
}

void ReadingForm::chooseTime(const std::vector<std::string>& columns) {
    plan_.time = columns;
    emit changed();
}

void ReadingForm::chooseHeading(HeadingRows rows) {
    plan_.heading = rows;
    changeCells();
}

QComboBox* ReadingForm::boxFor(ImportQuestion::Topic topic) const {
    using Topic = ImportQuestion::Topic;
    switch (topic) {
    case Topic::DateOrder: return dateOrder_;
    case Topic::DecimalMark: return decimalMark_;
    case Topic::Time: return time_;
    case Topic::Heading: return heading_;
    case Topic::Separator: return separator_;
    case Topic::Encoding: return encoding_;
    case Topic::Sheet: return sheet_;
    case Topic::Column:
    case Topic::Filter: break;
    }
    return nullptr;
}

} // namespace mfg::ui

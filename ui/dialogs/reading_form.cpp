#include "ui/dialogs/reading_form.h"

#include "core/import/tables/encodings.h"

#include <QAbstractItemView>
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

QString rowsAsData(HeadingRows rows) {
    return QString("%1-%2").arg(rows.first).arg(rows.last);
}

} // namespace

ReadingForm::ReadingForm() : grid_(new QGridLayout(this)) {
    grid_->setContentsMargins({});
    grid_->setColumnStretch(1, 1);
    grid_->setColumnStretch(3, 1);
    sheet_ = addBox(tr("Sheet"), 0, 0, [this] {
        choices_.sheet = sheet_->currentData().toString().toStdString();
        choices_.heading.reset();
        changeCells();
    });
    separator_ = addBox(tr("Separator"), 0, 0, [this] {
        choices_.separator.reset();
        if (separator_->currentIndex() > 0)
            choices_.separator = static_cast<Separator>(separator_->currentData().toInt());
        changeCells();
    });
    encoding_ = addBox(tr("Encoding"), 0, 1, [this] {
        choices_.encoding = encoding_->currentData().toString().toStdString();
        changeCells();
    });
    heading_ = addBox(tr("Heading"), 1, 0, [this] {
        choices_.heading = readHeadingRows(heading_->currentData().toString());
        changeCells();
    });
    time_ = addBox(tr("Time"), 1, 1, [this] {
        choices_.time.reset();
        if (time_->currentIndex() > 0) {
            choices_.time.emplace();
            for (const QString& name : time_->currentData().toStringList())
                choices_.time->push_back(name.toStdString());
        }
        emit tableChanged();
    });
    dateOrder_ = addBox(tr("Dates"), 2, 0, [this] { emit seriesChanged(); });
    decimalMark_ = addBox(tr("Decimals"), 2, 1, [this] { emit seriesChanged(); });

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
    choices_.time.reset();
    emit tableChanged();
}

DateOrder ReadingForm::dateOrder() const {
    return static_cast<DateOrder>(dateOrder_->currentIndex());
}

DecimalMark ReadingForm::decimalMark() const {
    return static_cast<DecimalMark>(decimalMark_->currentIndex());
}

void ReadingForm::showGuesses(const TableOutline& outline) {
    setEnabled(true);
    showBox(sheet_, !outline.separator);
    showBox(separator_, outline.separator.has_value());
    showBox(encoding_, !outline.encoding.empty());
    if (sheet_->count() == 1)
        for (const QString& name : namesAsList(outline.sheets))
            sheet_->addItem(name, name);
    showGuess(sheet_, QString::fromStdString(outline.sheet));
    showGuess(separator_, outline.separator ? QString::fromStdString(nameOf(*outline.separator)) : "");
    showGuess(encoding_, QString::fromStdString(outline.encoding));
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
    if (choices_.heading)
        selectItem(heading_, spelledRows(*choices_.heading), rowsAsData(*choices_.heading));
    showGuess(heading_, outline.reshaped ? tr("times across") : spelledRows(outline.heading).toLower());
}

void ReadingForm::listTimes(const TableOutline& outline) {
    keepOnlyGuess(time_);
    time_->addItem(tr("None: number the rows"), QStringList());
    for (const QString& name : namesAsList(outline.headers))
        time_->addItem(name, QStringList{name});
    if (choices_.time)
        selectItem(time_, namesAsList(*choices_.time).join(" + "), namesAsList(*choices_.time));
    showGuess(time_, outline.timeColumns.empty() ? tr("none") : namesAsList(outline.timeColumns).join(" + "));
}

void ReadingForm::showGuesses(const TimeSeries& series) {
    showGuess(time_, series.timeColumns.empty() ? tr("none") : namesAsList(series.timeColumns).join(" + "));
    showGuess(dateOrder_, series.dateOrder == DateOrder::Detect
                              ? ""
                              : dateOrder_->itemText(static_cast<int>(series.dateOrder)).toLower());
    showGuess(decimalMark_, series.decimalMark == DecimalMark::Comma ? tr("comma") : tr("point"));
}

void ReadingForm::chooseTime(const std::vector<std::string>& columns) {
    choices_.time = columns;
    emit tableChanged();
}

void ReadingForm::chooseHeading(HeadingRows rows) {
    choices_.heading = rows;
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

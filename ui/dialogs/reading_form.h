#pragma once

#include "core/import/table_import.h"

#include <QWidget>

class QComboBox;
class QGridLayout;

namespace mfg::ui {

/// Shows each guess about how a file is read, and takes the user's word in its place.
class ReadingForm : public QWidget {
    Q_OBJECT

public:
    ReadingForm();

    const TableChoices& choices() const { return choices_; }
    DateOrder dateOrder() const;
    DecimalMark decimalMark() const;

    void showGuesses(const TableOutline& outline);
    void showGuesses(const TimeSeries& series);
    void chooseTime(const std::vector<std::string>& columns);
    void chooseHeading(HeadingRows rows);

    /// Null for the column and the filter, which are not chosen here.
    QComboBox* boxFor(ImportQuestion::Topic topic) const;

signals:
    /// The file must be read again.
    void tableChanged();
    void seriesChanged();

private:
    QComboBox* addBox(const QString& label, int row, int column, const std::function<void()>& chosen);
    void showBox(QComboBox* box, bool shown);
    void listHeadings(const TableOutline& outline);
    void listTimes(const TableOutline& outline);
    void changeCells();

    TableChoices choices_;
    QGridLayout* grid_;
    QComboBox* sheet_;
    QComboBox* separator_;
    QComboBox* encoding_;
    QComboBox* heading_;
    QComboBox* time_;
    QComboBox* dateOrder_;
    QComboBox* decimalMark_;
};

} // namespace mfg::ui

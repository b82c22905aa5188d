#pragma once

#include "core/import/table_import.h"

#include <QWidget>

#include <map>

class QCheckBox;
class QComboBox;
class QGridLayout;

namespace mfg::ui {

/// Shows each guess about how a file is read, and takes the user's word in its place.
class ReadingForm : public QWidget {
    Q_OBJECT

public:
    ReadingForm();

    /// All but the column and the filter.
    const ReadingPlan& plan() const { return plan_; }

    void showGuesses(const TableOutline& outline);
    void showGuesses(const TimeSeries& series);
    void chooseTime(const std::vector<std::string>& columns);
    void chooseHeading(HeadingRows rows);

    /// Null for the column and the filter, which are not chosen here.
    QComboBox* boxFor(ImportQuestion::Topic topic) const;

signals:
    void changed();

private:
    QComboBox* addBox(const QString& label, int row, int column, const std::function<void()>& chosen);
    void showBox(QComboBox* box, bool shown);
    void listHeadings(const TableOutline& outline);
    void listTimes(const TableOutline& outline);
    void changeCells();

    ReadingPlan plan_;
    QGridLayout* grid_;
    QComboBox* sheet_;
    QComboBox* separator_;
    QComboBox* encoding_;
    QComboBox* heading_;
    QComboBox* time_;
    QComboBox* dateOrder_;
    QComboBox* decimalMark_;
    std::map<Repair, QCheckBox*> repairs_; ///< Each is shown once the file needs it.
};

} // namespace mfg::ui

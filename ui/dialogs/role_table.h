#pragma once

#include "core/import/table_import.h"

#include <QWidget>

class QLabel;
class QTableWidget;

namespace mfg::ui {

/// The first cells of a file, coloured by their roles. A click on one offers its column and row another.
class RoleTable : public QWidget {
    Q_OBJECT

public:
    RoleTable();

    void setOutline(const TableOutline& outline);
    void setRoles(const std::vector<std::string>& timeColumns, const std::string& valueColumn);

signals:
    void valuesChosen(const QString& column);
    void timeChosen(const std::vector<std::string>& columns);
    void headingChosen(HeadingRows rows);

private:
    enum class Role { Unused, Time, Values, Heading, Skipped };

    static QColor colourOf(Role role);
    Role roleOfColumn(int column) const;
    void recolour();
    void clickColumn(int column);
    void offerRoles(int row, int column, QPoint position);

    TableOutline outline_;
    std::vector<std::string> time_;
    std::string values_;
    QTableWidget* cells_;
    QLabel* key_;
};

} // namespace mfg::ui

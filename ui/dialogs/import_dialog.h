#pragma once

#include "core/edits/supply_mapping.h"
#include "core/io/table_import.h"
#include "ui/dialogs/task_dialog.h"
#include "ui/plots/chart_view.h"
#include "ui/session/document.h"

class QCheckBox;

namespace mfg::ui {

class ReadingForm;
class RoleTable;

/// Shows a table as it was understood, and turns one of its columns into the market's supply.
class ImportDialog : public TaskDialog {
    Q_OBJECT

public:
    /// `read` runs off the GUI thread. `market` gives the units.
    ImportDialog(QWidget* parent, Document& document, std::shared_ptr<const Market> market,
                 const std::function<Table(const ImportControl&)>& read);

private:
    QCheckBox* addSwitch(const QString& text, bool on);
    void readTable(const std::function<Table(const ImportControl&)>& read);
    void showTable(const Table& table);
    void listFilterValues();
    ImportChoices choices() const;
    void readSeries();
    void showSeries(std::shared_ptr<const TimeSeries> series);
    void ask(const ImportQuestion& question);
    QString describeReading() const;
    void mapSeries();
    void use();

    Document& document_;
    std::shared_ptr<const Market> market_;
    std::optional<Table> table_;
    std::shared_ptr<const TimeSeries> series_;
    std::optional<MappedSupply> supply_;
    bool ownScale_ = false;
    int request_ = 0;
    bool tableIsStale_ = false;

    QComboBox* column_;
    QComboBox* filter_;
    QComboBox* filterValue_;
    NumberBox* from_;
    NumberBox* to_;
    QCheckBox* ownDuration_;
    QCheckBox* centre_;
    QCheckBox* flip_;
    NumberBox* scale_;
    ReadingForm* reading_;
    RoleTable* cells_;
    ChartView* plot_;
    QPushButton* use_;
};

} // namespace mfg::ui

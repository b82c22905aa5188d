#pragma once

#include "core/edits/series_import.h"
#include "core/import/table_import.h"
#include "ui/dialogs/task_dialog.h"
#include "ui/session/document.h"

class QCheckBox;

namespace mfg::ui {

class ImportPreview;
class ReadingForm;
class RoleTable;

/// Shows a table as it was understood, and turns one of its columns into a market's supply, its load or its
/// observed price.
class ImportDialog : public TaskDialog {
    Q_OBJECT

public:
    /// `read` runs off the GUI thread. `market` is that of the document's scenario.
    ImportDialog(QWidget* parent, Document& document, std::shared_ptr<const Market> market, SeriesRole role,
                 const std::function<Table(const ImportControl&)>& read);

private:
    SeriesRole role() const;
    ImportPlan plan() const;
    void resetStretch();
    void readTable(const std::function<Table(const ImportControl&)>& read);
    void showTable(const Table& table);
    void listFilterValues();
    ReadingPlan choices() const;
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
    std::optional<Imported> imported_;
    bool ownScale_ = false;
    bool roleIsChosen_ = false;

    ReadingPlan cutBy_; ///< The plan under which `table_` was cut into cells.

    QComboBox* column_;
    QComboBox* filter_;
    QComboBox* filterValue_;
    NumberBox* from_;
    NumberBox* to_;
    QComboBox* role_;
    QComboBox* target_;
    QComboBox* usedAs_;
    QComboBox* joined_;
    std::vector<std::optional<PartyId>> limits_; ///< What each entry of `usedAs_` stands for.
    QCheckBox* centre_;
    NumberBox* scale_;
    ReadingForm* reading_;
    RoleTable* cells_;
    ImportPreview* preview_;
    QPushButton* use_;
};

} // namespace mfg::ui

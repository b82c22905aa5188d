#include "ui/dialogs/import_dialog.h"

#include "ui/plots/picture.h"

#include <QCheckBox>
#include <QComboBox>
#include <QHeaderView>
#include <QPushButton>
#include <QTableWidget>

namespace mfg::ui {
namespace {

QStringList toStringList(const std::vector<std::string>& texts) {
    QStringList list;
    for (const std::string& text : texts)
        list << QString::fromStdString(text);
    return list;
}

} // namespace

ImportDialog::ImportDialog(QWidget* parent, Document& document, std::shared_ptr<const Market> market,
                           const std::function<Table(const ImportControl&)>& read)
    : TaskDialog(parent, tr("Import a supply")), document_(document), market_(std::move(market)),
      cells_(new QTableWidget), plot_(new ChartView) {
    const auto reread = [this] { readSeries(); };
    const auto remap = [this] { mapSeries(); };
    column_ = addChoice(tr("Column"), {}, reread);
    filter_ = addChoice(tr("Only rows where"), {tr("(all rows)")}, [this] { listFilterValues(); });
    filterValue_ = addChoice(tr("equals"), {}, reread);
    dateOrder_ =
        addChoice(tr("Dates"), {tr("As the file shows"), tr("Day first"), tr("Month first")}, reread);
    decimalMark_ = addChoice(tr("Decimals"),
                             {tr("As the file shows"), tr("Point: 1,234.5"), tr("Comma: 1.234,5")}, reread);
    from_ = addNumber(tr("From time"), 0, remap);
    to_ = addNumber(tr("To time"), 1, remap);
    ownDuration_ = addSwitch(tr("Make that the horizon"), false);
    centre_ = addSwitch(tr("Subtract the mean"), true);
    flip_ = addSwitch(tr("Flip the sign"), false);
    flip_->setToolTip(tr("For a load, which takes from the market"));
    scale_ = addNumber(tr("Multiply by"), 1, [this] {
        ownScale_ = true;
        mapSeries();
    });
    showRow(filterValue_, false);
    cells_->setAccessibleName(tr("The table as understood"));
    cells_->setEditTriggers(QAbstractItemView::NoEditTriggers);
    cells_->setTabKeyNavigation(false);
    cells_->setSelectionBehavior(QAbstractItemView::SelectColumns);
    cells_->setSelectionMode(QAbstractItemView::SingleSelection);
    cells_->verticalHeader()->hide();
    cells_->horizontalHeader()->setMaximumSectionSize(em(22));
    cells_->setWordWrap(false);
    addResult(cells_, 2);
    addResult(plot_, 3);
    use_ = addButton(tr("Use as supply"), [this] { use(); });
    use_->setEnabled(false);
    connect(cells_->horizontalHeader(), &QHeaderView::sectionClicked, this, [this](int section) {
        if (const int index = column_->findText(cells_->horizontalHeaderItem(section)->text()); index >= 0) {
            column_->setCurrentIndex(index);
            readSeries();
        }
    });
    tasks().start({}, [this, read](const TaskContext& task) {
        return [this, table = read({task.stop, task.onProgress})] { showTable(table); };
    });
}

QCheckBox* ImportDialog::addSwitch(const QString& text, bool on) {
    auto* box = new QCheckBox(text);
    box->setAccessibleName(text);
    box->setChecked(on);
    addRow({}, box);
    connect(box, &QCheckBox::clicked, this, &ImportDialog::mapSeries);
    return box;
}

void ImportDialog::showTable(const Table& table) {
    constexpr qsizetype mostColumnsShown = 100;
    table_ = table;
    const TableOutline& outline = table.outline();
    const QStringList headers = toStringList(outline.headers).mid(0, mostColumnsShown);
    cells_->setColumnCount(static_cast<int>(headers.size()));
    cells_->setHorizontalHeaderLabels(headers);
    cells_->setRowCount(static_cast<int>(outline.firstRows.size()));
    for (int row = 0; const auto& texts : outline.firstRows) {
        for (int column = 0; column < std::min<qsizetype>(std::ssize(texts), headers.size()); ++column)
            cells_->setItem(row, column,
                            new QTableWidgetItem(
                                QString::fromStdString(excerpt(texts[static_cast<std::size_t>(column)]))));
        ++row;
    }
    cells_->resizeColumnsToContents();
    column_->addItems(toStringList(outline.valueColumns));
    for (const FilterColumn& filter : outline.filterColumns)
        filter_->addItem(QString::fromStdString(filter.name));
    showRow(filter_, filter_->count() > 1);
    column_->setFocus();
    readSeries();
}

void ImportDialog::listFilterValues() {
    filterValue_->clear();
    if (filter_->currentIndex() > 0)
        filterValue_->addItems(
            toStringList(table_->outline()
                             .filterColumns.at(static_cast<std::size_t>(filter_->currentIndex() - 1))
                             .values));
    showRow(filterValue_, filter_->currentIndex() > 0);
    readSeries();
}

ImportChoices ImportDialog::choices() const {
    ImportChoices chosen{column_->currentText().toStdString(),
                         {},
                         static_cast<DateOrder>(dateOrder_->currentIndex()),
                         static_cast<DecimalMark>(decimalMark_->currentIndex())};
    if (filter_->currentIndex() > 0)
        chosen.where = {filter_->currentText().toStdString(), filterValue_->currentText().toStdString()};
    return chosen;
}

void ImportDialog::readSeries() {
    if (!table_)
        return;
    tasks().cancel();
    showSeries({});
    cells_->selectColumn(
        static_cast<int>(toStringList(table_->outline().headers).indexOf(column_->currentText())));
    tasks().start({},
                  [this, table = *table_, chosen = choices(),
                   request = ++request_](const TaskContext& task) -> std::function<void()> {
                      std::function<void()> outcome;
                      try {
                          outcome = [this, series = std::make_shared<const TimeSeries>(
                                               table.series(chosen, {task.stop, task.onProgress}))] {
                              showSeries(series);
                          };
                      } catch (const ImportQuestion& question) {
                          outcome = [this, question] { ask(question); };
                      }
                      return [this, request, outcome] {
                          if (request == request_)
                              outcome();
                      };
                  });
}

void ImportDialog::ask(const ImportQuestion& question) {
    // In the order of the topics.
    QComboBox* answer =
        std::array{column_, filter_, dateOrder_, decimalMark_}.at(static_cast<std::size_t>(question.topic()));
    say(tr("%1 Please choose under “%2”.").arg(question.what(), answer->accessibleName()), Mood::Alarmed);
    answer->setFocus(Qt::TabFocusReason);
}

void ImportDialog::showSeries(std::shared_ptr<const TimeSeries> series) {
    series_ = std::move(series);
    ownScale_ = false;
    if (series_) {
        from_->setNumber(series_->times.front());
        to_->setNumber(series_->times.back());
    }
    mapSeries();
}

void ImportDialog::mapSeries() {
    supply_.reset();
    plot_->setChart({});
    use_->setEnabled(false);
    if (!series_)
        return;
    try {
        supply_ = mapSupply({series_->times, series_->values},
                            {{from_->value(), to_->value()},
                             ownDuration_->isChecked(),
                             centre_->isChecked(),
                             flip_->isChecked(),
                             ownScale_ ? std::optional(scale_->value()) : std::nullopt},
                            *market_);
    } catch (const InputError& error) {
        say(QString::fromStdString(error.labelled()), Mood::Alarmed);
        return;
    }
    scale_->setNumber(supply_->scale);
    const Series& values = supply_->values;
    plot_->setChart(
        {QString::fromStdString(series_->column).simplified(),
         {tr("Time t"), "t", AxisKind::Time, {0, supply_->times.maxCoeff()}},
         {tr("Supply Q"), "Q", AxisKind::Quantity, paddedRange({values.minCoeff(), values.maxCoeff()})},
         {{tr("Supply"), supply_->times, values, Ink::Supply, Stroke::Thin}}});
    use_->setEnabled(true);
    if (supply_->overfills) {
        say(tr("This supply would fill or empty the storage between the walls. Multiply by less, or subtract "
               "the mean."),
            Mood::Alarmed);
        return;
    }
    say(QString::fromStdString(table_->outline().description) + ". " +
        (series_->dated ? tr("Times are hours since the first sample. ") : QString()) +
        toStringList(series_->notes).join(' '));
}

void ImportDialog::use() {
    document_.edit(tr("Import a supply"),
                   [this](Scenario& scenario) { applySupply(scenario, *supply_, market_->agents().grid); });
    accept();
}

} // namespace mfg::ui

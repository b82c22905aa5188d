#include "ui/dialogs/import_dialog.h"

#include "ui/dialogs/reading_form.h"
#include "ui/dialogs/role_table.h"
#include "ui/plots/picture.h"

#include <QCheckBox>
#include <QComboBox>
#include <QPushButton>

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
      reading_(new ReadingForm), cells_(new RoleTable), plot_(new ChartView) {
    const auto reread = [this] { readSeries(); };
    const auto remap = [this] { mapSeries(); };
    column_ = addChoice(tr("Column"), {}, reread);
    filter_ = addChoice(tr("Only rows where"), {tr("(all rows)")}, [this] { listFilterValues(); });
    filterValue_ = addChoice(tr("equals"), {}, reread);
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
    resize(QSize(width(), em(54)).boundedTo(parent->window()->size() * 0.95));
    addResult(reading_, 0);
    addResult(cells_, 4);
    addResult(plot_, 3);
    use_ = addButton(tr("Use as supply"), [this] { use(); });
    use_->setEnabled(false);
    connect(cells_, &RoleTable::valuesChosen, this, [this](const QString& name) {
        if (column_->findText(name) < 0)
            column_->addItem(name);
        column_->setCurrentText(name);
        readSeries();
    });
    connect(cells_, &RoleTable::timeChosen, reading_, &ReadingForm::chooseTime);
    connect(cells_, &RoleTable::headingChosen, reading_, &ReadingForm::chooseHeading);
    connect(reading_, &ReadingForm::seriesChanged, this, reread);
    connect(reading_, &ReadingForm::tableChanged, this, [this] {
        tableIsStale_ = true;
        readSeries();
    });
    readTable(read);
}

QCheckBox* ImportDialog::addSwitch(const QString& text, bool on) {
    auto* box = new QCheckBox(text);
    box->setAccessibleName(text);
    box->setChecked(on);
    addRow({}, box);
    connect(box, &QCheckBox::clicked, this, &ImportDialog::mapSeries);
    return box;
}

void ImportDialog::readTable(const std::function<Table(const ImportControl&)>& read) {
    tasks().start({}, [this, read, request = ++request_](const TaskContext& task) {
        return [this, request, table = read({task.stop, task.onProgress})] {
            if (request == request_)
                showTable(table);
        };
    });
}

void ImportDialog::showTable(const Table& table) {
    if (!table_)
        column_->setFocus();
    table_ = table;
    tableIsStale_ = false;
    const TableOutline& outline = table.outline();
    cells_->setOutline(outline);
    reading_->showGuesses(outline);
    // What was chosen stays, where the new reading still has it.
    const ImportChoices before = choices();
    column_->clear();
    column_->addItems(toStringList(outline.valueColumns));
    column_->setCurrentText(QString::fromStdString(before.column));
    while (filter_->count() > 1)
        filter_->removeItem(1);
    for (const FilterColumn& filter : outline.filterColumns)
        filter_->addItem(QString::fromStdString(filter.name));
    if (before.where)
        filter_->setCurrentText(QString::fromStdString(before.where->column));
    showRow(filter_, filter_->count() > 1);
    listFilterValues();
}

void ImportDialog::listFilterValues() {
    const QString before = filterValue_->currentText();
    filterValue_->clear();
    if (filter_->currentIndex() > 0)
        filterValue_->addItems(
            toStringList(table_->outline()
                             .filterColumns.at(static_cast<std::size_t>(filter_->currentIndex() - 1))
                             .values));
    filterValue_->setCurrentText(before);
    showRow(filterValue_, filter_->currentIndex() > 0);
    readSeries();
}

ImportChoices ImportDialog::choices() const {
    ImportChoices chosen{
        column_->currentText().toStdString(), {}, reading_->dateOrder(), reading_->decimalMark()};
    if (filter_->currentIndex() > 0)
        chosen.where = {filter_->currentText().toStdString(), filterValue_->currentText().toStdString()};
    return chosen;
}

void ImportDialog::readSeries() {
    if (!table_)
        return;
    tasks().cancel();
    showSeries({});
    if (tableIsStale_) {
        readTable([table = *table_, chosen = reading_->choices()](const ImportControl& control) {
            return table.reread(chosen, control);
        });
        return;
    }
    cells_->setRoles(table_->outline().timeColumns, column_->currentText().toStdString());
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
    QComboBox* answer = reading_->boxFor(question.topic());
    if (!answer)
        answer = question.topic() == ImportQuestion::Topic::Column ? column_ : filter_;
    say(tr("%1 Please choose under “%2”.").arg(question.what(), answer->accessibleName()), Mood::Alarmed);
    answer->setFocus(Qt::TabFocusReason);
}

QString ImportDialog::describeReading() const {
    QStringList sentences{QString::fromStdString(table_->outline().description) + '.'};
    if (series_->dated)
        sentences << tr("Times are hours since the first sample.");
    for (const Assumption& assumption : series_->assumptions)
        sentences << QString::fromStdString(assumption.text);
    return (sentences + toStringList(series_->notes)).join(' ');
}

void ImportDialog::showSeries(std::shared_ptr<const TimeSeries> series) {
    series_ = std::move(series);
    ownScale_ = false;
    if (series_) {
        cells_->setRoles(series_->timeColumns, series_->column);
        reading_->showGuesses(*series_);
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
    say(describeReading());
}

void ImportDialog::use() {
    document_.edit(tr("Import a supply"),
                   [this](Scenario& scenario) { applySupply(scenario, *supply_, market_->agents().grid); });
    accept();
}

} // namespace mfg::ui

#include "ui/dialogs/import_dialog.h"

#include "core/import/measurements.h"
#include "ui/dialogs/import_preview.h"
#include "ui/dialogs/reading_form.h"
#include "ui/dialogs/role_table.h"
#include "ui/style/controls.h"

#include <QCheckBox>
#include <QComboBox>
#include <QPushButton>
#include <QRegularExpression>

namespace mfg::ui {
namespace {

QStringList toStringList(const std::vector<std::string>& texts) {
    QStringList list;
    for (const std::string& text : texts)
        list << QString::fromStdString(text);
    return list;
}

/// Only where the dialog starts, from the commonest words in headings.
SeriesRole likelyRoleOf(const TimeSeries& series) {
    const auto mentions = [](const QString& text, const char* words) {
        return text.contains(QRegularExpression(words, QRegularExpression::CaseInsensitiveOption));
    };
    const QString name = QString::fromStdString(series.plan.column);
    if (mentions(name, "price|preis|prix|precio|/[kM]Wh"))
        return SeriesRole::ObservedPrice;
    return mentions(name + toStringList(series.timeColumns()).join(' '),
                    "load|demand|consum|consom|verbrauch|netzlast")
               ? SeriesRole::Load
               : SeriesRole::Supply;
}

} // namespace

ImportDialog::ImportDialog(QWidget* parent, Document& document, std::shared_ptr<const Market> market,
                           SeriesRole role, const std::function<Table(const ImportControl&)>& read)
    : TaskDialog(parent, tr("Import a series")), document_(document), market_(std::move(market)),
      reading_(new ReadingForm), cells_(new RoleTable), preview_(new ImportPreview) {
    const auto reread = [this] { readSeries(); };
    const auto remap = [this] { mapSeries(); };
    column_ = addChoice(tr("Column"), {}, reread);
    filter_ = addChoice(tr("Only rows where"), {tr("(all rows)")}, [this] { listFilterValues(); });
    filterValue_ = addChoice(tr("equals"), {}, reread);
    role_ = addChoice(
        tr("The series is"),
        {tr("A supply"), tr("A load to be met"), tr("An observed price"), tr("Data for this market")},
        [this] {
            roleIsChosen_ = true;
            resetStretch();
        });
    role_->setCurrentIndex(static_cast<int>(role));
    roleIsChosen_ = role != SeriesRole::Supply;
    target_ = addChoice(tr("For"), {tr("A new electricity market"), tr("This market, rescaled")}, remap);
    target_->setToolTip(
        tr("A new market has power stations and batteries that are sized for the series, in its own units. "
           "This one is slowed down or sped up to last as long as the series."));
    const Scenario& scenario = market_->scenario;
    QStringList uses{tr("A new producer's capacity"), tr("A new consumer's load")};
    limits_ = {PartyId{PartyKind::Producer, limits::parties}, PartyId{PartyKind::Consumer, limits::parties}};
    for (const PartyId party : scenario.parties()) {
        uses << tr("%1 of %2")
                    .arg(labelOf(PartyKeys::of(party.kind).limit),
                         QString::fromStdString(scenario.nameOf(party)));
        limits_.emplace_back(party);
    }
    limits_.emplace_back();
    usedAs_ = addChoice(tr("Use it as"), uses << tr("Only a name for formulas"), remap);
    joined_ = addChoice(tr("Between samples"), {tr("Straight lines"), tr("Each value holds")}, remap);
    from_ = addNumber(tr("From time"), 0, remap);
    from_->setToolTip(tr("The time in the file that is the market's start"));
    to_ = addNumber(tr("To time"), 1, remap);
    centre_ = new QCheckBox(tr("Subtract the mean"));
    centre_->setAccessibleName(centre_->text());
    centre_->setChecked(true);
    addRow({}, centre_);
    connect(centre_, &QCheckBox::clicked, this, remap);
    scale_ = addNumber(tr("Multiply by"), 1, [this] {
        ownScale_ = true;
        mapSeries();
    });
    showRow(filterValue_, false);
    resize(QSize(width(), em(54)).boundedTo(parent->window()->size() * 0.95));
    addResult(reading_, 0);
    addResult(cells_, 4);
    addResult(preview_, 4);
    use_ = addButton(tr("Import"), [this] { use(); });
    connect(preview_, &ImportPreview::refused, this, [this](const QString& why) { say(why, Mood::Alarmed); });
    mapSeries();
    connect(cells_, &RoleTable::valuesChosen, this, [this](const QString& name) {
        if (column_->findText(name) < 0)
            column_->addItem(name);
        column_->setCurrentText(name);
        readSeries();
    });
    connect(cells_, &RoleTable::timeChosen, reading_, &ReadingForm::chooseTime);
    connect(cells_, &RoleTable::headingChosen, reading_, &ReadingForm::chooseHeading);
    connect(reading_, &ReadingForm::changed, this, reread);
    readTable(read);
}

SeriesRole ImportDialog::role() const {
    return static_cast<SeriesRole>(role_->currentIndex());
}

ImportPlan ImportDialog::plan() const {
    return {{from_->value(), to_->value()},
            role(),
            static_cast<ImportTarget>(target_->currentIndex()),
            centre_->isChecked(),
            ownScale_ ? std::optional(scale_->value()) : std::nullopt,
            static_cast<SeriesForm>(joined_->currentIndex()),
            limits_.at(static_cast<std::size_t>(usedAs_->currentIndex()))};
}

void ImportDialog::readTable(const std::function<Table(const ImportControl&)>& read) {
    tasks().start({}, [this, read](const TaskContext& task) {
        return [this, table = read({task.stop, task.onProgress})] { showTable(table); };
    });
}

void ImportDialog::showTable(const Table& table) {
    if (!table_)
        column_->setFocus();
    table_ = table;
    cutBy_ = reading_->plan();
    const TableOutline& outline = table.outline();
    cells_->setOutline(outline);
    reading_->showGuesses(outline);
    // What was chosen stays, where the new reading still has it.
    const ReadingPlan before = choices();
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

ReadingPlan ImportDialog::choices() const {
    ReadingPlan chosen = reading_->plan();
    chosen.column = column_->currentText().toStdString();
    if (filter_->currentIndex() > 0)
        chosen.where = {filter_->currentText().toStdString(), filterValue_->currentText().toStdString()};
    return chosen;
}

void ImportDialog::readSeries() {
    if (!table_)
        return;
    tasks().abandon();
    showSeries({});
    if (!cutBy_.cutsAlike(reading_->plan())) {
        readTable([table = *table_, chosen = reading_->plan()](const ImportControl& control) {
            return table.under(chosen, control);
        });
        return;
    }
    cells_->setRoles(table_->outline().plan.time.value_or(std::vector<std::string>{}),
                     column_->currentText().toStdString());
    tasks().start(
        {}, [this, table = *table_, chosen = choices()](const TaskContext& task) -> std::function<void()> {
            try {
                return [this, series = std::make_shared<const TimeSeries>(table.under(chosen).series(
                                  {task.stop, task.onProgress}))] { showSeries(series); };
            } catch (const ImportQuestion& question) {
                return [this, question] { ask(question); };
            }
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
    for (const ReadingNote& note : series_->notes)
        sentences << QString::fromStdString(note.text);
    if (setsTheHorizon(role()) && to_->value() < series_->times.back())
        sentences << tr("The file goes on to the time %1.").arg(series_->times.back());
    return (sentences + toStringList(imported_.value_or(Imported{}).notes)).join(' ');
}

void ImportDialog::showSeries(std::shared_ptr<const TimeSeries> series) {
    series_ = std::move(series);
    if (series_) {
        cells_->setRoles(series_->timeColumns(), series_->plan.column);
        reading_->showGuesses(*series_);
        if (!roleIsChosen_)
            role_->setCurrentIndex(static_cast<int>(likelyRoleOf(*series_)));
    }
    resetStretch();
}

void ImportDialog::resetStretch() {
    ownScale_ = false;
    if (series_) {
        const Measurements measured = measurementsOf(*series_);
        const Interval stretch = usualStretchOf(measured);
        from_->setNumber(!setsTheHorizon(role()) ? startOfMarketIn(measured, document_.scenario())
                                                 : stretch.min);
        to_->setNumber(stretch.max);
    }
    mapSeries();
}

void ImportDialog::mapSeries() {
    const bool named = role() == SeriesRole::Named;
    const bool flows = setsTheHorizon(role());
    showRow(usedAs_, named);
    showRow(joined_, named);
    for (QWidget* editor : std::initializer_list<QWidget*>{target_, to_})
        showRow(editor, flows);
    const bool rescaled = flows && plan().target == ImportTarget::PresentMarket;
    showRow(centre_, rescaled);
    showRow(scale_, rescaled || named);
    imported_.reset();
    preview_->clear();
    use_->setEnabled(false);
    if (!series_)
        return;
    try {
        imported_ = applySeries(measurementsOf(*series_), plan(), market_->scenario, *market_);
    } catch (const InputError& error) {
        say(QString::fromStdString(error.labelled()), Mood::Alarmed);
        return;
    }
    scale_->setNumber(imported_->scale);
    preview_->solve(*imported_, QString::fromStdString(series_->plan.column).simplified(), role());
    use_->setEnabled(true);
    say(describeReading());
}

void ImportDialog::use() {
    if (imported_)
        document_.edit(tr("Import"),
                       [&imported = *imported_](Scenario& scenario) { scenario = imported.scenario; });
    accept();
}

} // namespace mfg::ui

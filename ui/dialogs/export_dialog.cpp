#include "ui/dialogs/export_dialog.h"

#include "core/files/file_batch.h"
#include "core/import/qt_bytes.h"
#include "core/market/cancellation.h"
#include "ui/dialogs/file_prompts.h"
#include "ui/window/host.h"

#include <QApplication>
#include <QClipboard>
#include <QComboBox>
#include <QDir>
#include <QLabel>
#include <QPushButton>

namespace mfg::ui {
namespace {

constexpr std::array presetSizes{slideSize, columnSize, pageWidthSize};
constexpr int widestGif = 1280;

/// The start of a table, laid out in columns for reading.
QString startOfTable(const ExportSubject& subject, ExportOptions options) {
    std::stop_source enough;
    options.stop = enough.get_token();
    QString text;
    try {
        subject.writeTable(options, [&](std::string_view piece) {
            text += QString::fromUtf8(piece.data(), std::ssize(piece));
            enough.request_stop();
        });
    } catch (const Cancelled&) {
        // One piece is all that fits.
    }
    QStringList lines = text.section('\n', 0, 18).split('\n');
    for (QString& line : lines)
        line.truncate(200);
    return lines.join('\n');
}

} // namespace

ExportDialog::ExportDialog(QWidget* parent, std::vector<ExportSubject> subjects, int chosen)
    : TaskDialog(parent, tr("Export")), subjects_(std::move(subjects)), preview_(new QLabel) {
    const auto changed = [this] { refresh(); };
    const auto resized = [this] {
        preset_->setCurrentIndex(static_cast<int>(presetSizes.size()));
        refresh();
    };
    subject_ = addChoice(tr("What"), {}, [this] { listKinds(); });
    for (const ExportSubject& each : subjects_)
        subject_->addItem(each.title);
    subject_->setCurrentIndex(chosen);
    kind_ = addChoice(tr("As"), {}, changed);
    slider_ = addChoice(tr("Slider"), {}, changed);
    heading_ = addChoice(tr("Title"), {tr("None"), tr("The market's title")}, changed);
    preset_ =
        addChoice(tr("Size"), {tr("Slide, 16:9"), tr("Paper column"), tr("Paper, full width"), tr("Custom")},
                  [this] { applyPreset(); });
    width_ = addNumber(tr("Width, mm"), slideSize.millimetres.width(), resized);
    height_ = addNumber(tr("Height, mm"), slideSize.millimetres.height(), resized);
    resolution_ = addNumber(tr("Dots per inch"), slideSize.dotsPerInch, resized);
    layout_ = addChoice(tr("Layout"), {tr("Matrix"), tr("Long: a value a row")}, changed);
    dialect_ = addChoice(tr("Numbers"), {tr("1.5, with commas"), tr("1,5, with semicolons")}, changed);
    preview_->setAccessibleName(tr("Preview"));
    preview_->setTextFormat(Qt::PlainText);
    preview_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
    addResult(preview_);
    copy_ = addButton(tr("Copy"), [this] { copy(); });
    save_ = addButton(tr("Save…"), [this] { save(); });
    listKinds();
}

const ExportSubject& ExportDialog::subject() const {
    return subjects_.at(static_cast<std::size_t>(subject_->currentIndex()));
}

ExportDialog::Kind ExportDialog::kind() const {
    return static_cast<Kind>(kind_->currentData().toInt());
}

Figure ExportDialog::figure() const {
    return {subject().charts, heading_->currentIndex() > 0 ? subject().marketTitle : QString(),
            subject().scenes.empty() ? QString() : footnoteFor(subject().scenes.front().picture)};
}

FigureSize ExportDialog::figureSize() const {
    FigureSize size{{width_->value(), height_->value()}, resolution_->value()};
    if (isAnimation())
        size.dotsPerInch =
            std::min(size.dotsPerInch, widestGif * 25.4 / std::max(width_->value(), height_->value()));
    return size;
}

ExportOptions ExportDialog::tableOptions() const {
    return {static_cast<CsvDialect>(dialect_->currentIndex()),
            static_cast<FieldLayout>(layout_->currentIndex())};
}

QString ExportDialog::faultOfSize() const {
    const Interval side{30, 2000};
    if (!side.contains(width_->value()) || !side.contains(height_->value()))
        return tr("Size = %1 × %2 mm: Each side must be from 30 to 2,000 mm.")
            .arg(width_->text(), height_->text());
    if (resolution_->value() < 50 ||
        width_->value() * height_->value() * std::pow(resolution_->value() / 25.4, 2) > 4e7)
        return tr("Dots per inch = %1: It must be at least 50, and give at most 40 million pixels.")
            .arg(resolution_->text());
    return {};
}

void ExportDialog::listKinds() {
    const QVariant before = kind_->currentData();
    const ExportSubject& chosen = subject();
    kind_->clear();
    slider_->clear();
    if (!chosen.scenes.empty())
        for (const Parameter& parameter : chosen.scenes.front().picture.frame->scenario.parameters)
            slider_->addItem(QString::fromStdString(parameter.name));
    const auto offer = [this](bool possible, const QString& text, Kind offered) {
        if (possible)
            kind_->addItem(text, static_cast<int>(offered));
    };
    offer(!chosen.charts.empty(), tr("PNG picture"), Kind::Png);
    offer(!chosen.charts.empty(), tr("PDF figure"), Kind::Pdf);
    offer(!chosen.charts.empty(), tr("SVG figure"), Kind::Svg);
    offer(!chosen.scenes.empty(), tr("GIF of the iterations"), Kind::IterationsGif);
    offer(!chosen.scenes.empty(), tr("GIF of time passing"), Kind::TimeGif);
    offer(slider_->count() > 0, tr("GIF of a slider's sweep"), Kind::SliderGif);
    offer(chosen.folder.has_value(), isInBrowser() ? tr("Files in a zip") : tr("Files in a folder"),
          Kind::Folder);
    offer(chosen.makeWorkbook != nullptr, tr("Excel workbook"), Kind::Workbook);
    offer(chosen.writeTable != nullptr, tr("CSV table"), Kind::Csv);
    kind_->setCurrentIndex(std::max(kind_->findData(before), 0));
    refresh();
}

void ExportDialog::applyPreset() {
    if (const auto index = static_cast<std::size_t>(preset_->currentIndex()); index < presetSizes.size()) {
        width_->setNumber(presetSizes[index].millimetres.width());
        height_->setNumber(presetSizes[index].millimetres.height());
        resolution_->setNumber(presetSizes[index].dotsPerInch);
    }
    refresh();
}

void ExportDialog::refresh() {
    const bool figure = kind() < Kind::Csv;
    for (QWidget* row : std::initializer_list<QWidget*>{preset_, width_, height_, resolution_})
        showRow(row, figure);
    showRow(heading_, figure && !subject().marketTitle.isEmpty());
    showRow(slider_, kind() == Kind::SliderGif);
    showRow(layout_, !figure);
    showRow(dialect_, !figure && kind() != Kind::Workbook);
    const QString fault = figure ? faultOfSize() : QString();
    save_->setEnabled(fault.isEmpty());
    copy_->setEnabled(fault.isEmpty() && !isAnimation() && kind() < Kind::Folder);
    copy_->setText(figure ? tr("Copy as picture") : tr("Copy as cells"));
    preview_->setAlignment(figure ? Qt::AlignCenter : Qt::AlignLeft | Qt::AlignTop);
    say(fault, Mood::Alarmed);
    if (kind() == Kind::Workbook) {
        preview_->setText(tr("A sheet for each table:\n") +
                          subject().folder->fileNames.filter(".csv").join('\n').remove(".csv"));
    } else if (!figure) {
        preview_->setText(kind() == Kind::Folder ? subject().folder->fileNames.join('\n')
                                                 : startOfTable(subject(), tableOptions()));
    } else if (fault.isEmpty()) {
        FigureSize fitted = figureSize();
        if (kind() != Kind::Pdf && kind() != Kind::Svg)
            say(tr("%1 × %2 pixels").arg(fitted.pixels().width()).arg(fitted.pixels().height()));
        const QSizeF room = QSizeF(preview_->size().expandedTo({200, 200})) * devicePixelRatioF();
        fitted.dotsPerInch = 25.4 * std::min(room.width() / fitted.millimetres.width(),
                                             room.height() / fitted.millimetres.height());
        QPixmap picture = QPixmap::fromImage(renderFigure(this->figure(), fitted));
        picture.setDevicePixelRatio(devicePixelRatioF());
        preview_->setPixmap(picture);
    }
}

void ExportDialog::resizeEvent(QResizeEvent* event) {
    TaskDialog::resizeEvent(event);
    refresh();
}

std::function<void()> ExportDialog::finishing(const QString& message) {
    return [this, message] {
        emit exported(message);
        accept();
    };
}

void ExportDialog::save() {
    if (kind() == Kind::Folder) {
        askForFolder(this, tr("Export to a folder"), subject().fileStem, [this](const QString& path) {
            confirmReplacing(this, QDir(path).entryList(subject().folder->fileNames),
                             [this, path] { saveFolder(path); });
        });
        return;
    }
    const char* table = kind() == Kind::Workbook ? "xlsx" : "csv";
    const QString extension = figureExtensions.value(static_cast<int>(kind()), isAnimation() ? "gif" : table);
    askForFileToSave(this, tr("Export"), subject().fileStem + '.' + extension,
                     [this](const QString& path) { saveFile(path); });
}

void ExportDialog::saveFolder(const QString& path) {
    tasks().start(
        {}, [this, path, write = subject().folder->write, options = tableOptions()](const TaskContext& task) {
            const QString remark = write(path, {options.dialect, options.layout, task.stop, task.onProgress});
            return finishing(tr("Exported to %1").arg(handOver(path, task.stop)) + remark);
        });
}

void ExportDialog::saveFile(const QString& path) {
    // Drawing needs this thread; encoding and writing do not. `produce` returns a remark for the user, if
    // any.
    std::function<QString(const TaskContext&, const TextSink&)> produce;
    if (kind() == Kind::Csv) {
        produce = [write = subject().writeTable, options = tableOptions()](const TaskContext& task,
                                                                           const TextSink& sink) {
            write({options.dialect, options.layout, task.stop, task.onProgress}, sink);
            return QString();
        };
    } else if (kind() == Kind::Workbook) {
        produce = [make = subject().makeWorkbook, options = tableOptions()](const TaskContext& task,
                                                                            const TextSink& sink) {
            const WorkbookFile workbook = make({options.dialect, options.layout, task.stop, task.onProgress});
            sink(workbook.bytes);
            QString remark = workbook.warnings.empty() ? "" : ".";
            for (const std::string& warning : workbook.warnings)
                remark += ' ' + QString::fromStdString(warning);
            return remark;
        };
    } else if (isAnimation()) {
        const auto motion =
            static_cast<Motion>(static_cast<int>(kind()) - static_cast<int>(Kind::IterationsGif));
        produce = [animation = Animation{subject().scenes, motion, slider_->currentText().toStdString(),
                                         figureSize(), figure().title}](const TaskContext& task,
                                                                        const TextSink& sink) {
            const EncodedAnimation encoded = encodeAnimation(animation, task);
            sink(viewOf(encoded.gif));
            return encoded.failedFrames > 0
                       ? tr(", without %1 values that could not be solved").arg(encoded.failedFrames)
                       : QString();
        };
    } else {
        const QImage image = kind() == Kind::Png ? renderFigure(figure(), figureSize()) : QImage();
        const QByteArray drawing =
            kind() == Kind::Png ? QByteArray()
                                : encodeFigure(figure(), figureSize(), static_cast<FigureFormat>(kind()));
        produce = [image, drawing](const TaskContext&, const TextSink& sink) {
            sink(viewOf(image.isNull() ? drawing : encodePng(image)));
            return QString();
        };
    }
    tasks().start({}, [this, path, produce](const TaskContext& task) {
        FileBatch batch;
        batch.begin(path.toStdString());
        const QString remark = produce(task, [&](std::string_view piece) { batch.write(piece); });
        throwIfStopped(task.stop);
        batch.commit();
        return finishing(tr("Exported %1").arg(handOver(path, task.stop)) + remark);
    });
}

void ExportDialog::copy() {
    if (kind() != Kind::Csv) {
        QApplication::clipboard()->setImage(renderFigure(figure(), figureSize()));
        finishing(tr("The picture is on the clipboard."))();
        return;
    }
    tasks().start({}, [write = subject().writeTable, options = tableOptions(),
                       done = finishing(tr("The cells are on the clipboard."))](const TaskContext& task) {
        std::string cells;
        write({options.dialect == CsvDialect::ExcelEu ? CsvDialect::CellsEu : CsvDialect::Cells,
               options.layout, task.stop, task.onProgress},
              [&](std::string_view piece) {
                  if ((cells += piece).size() > 50'000'000)
                      throw InputError(
                          "That is more than 50 MB, too much for the clipboard. Save it as a file.");
              });
        return [text = QString::fromStdString(cells), done] {
            QApplication::clipboard()->setText(text);
            done();
        };
    });
}

} // namespace mfg::ui

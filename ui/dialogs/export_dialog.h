#pragma once

#include "core/results/table_csv.h"
#include "core/workbook/result_workbook.h"
#include "ui/dialogs/task_dialog.h"
#include "ui/plots/animation.h"

namespace mfg::ui {

/// Writes a set of files into a folder, off the GUI thread.
struct FolderExport {
    QStringList fileNames;
    /// Returns a remark for the user, if any.
    std::function<QString(const QString& folder, const ExportOptions&)> write;
};

/// Something that can be exported: a figure, a folder of numbers, or both.
struct ExportSubject {
    QString title;
    QString fileStem;
    std::vector<Chart> charts = {};
    std::vector<Scene> scenes = {}; ///< For animating the charts; empty if they cannot be.
    /// The numbers as one table; empty if there is no such thing.
    std::function<void(const ExportOptions&, const TextSink&)> writeTable = {};
    std::optional<FolderExport> folder = {};
    QString marketTitle = {}; ///< A figure can carry it.
    /// The folder's tables as one file; empty if that is not offered.
    std::function<WorkbookFile(const ExportOptions&)> makeWorkbook = {};
};

/// Previews, saves and copies figures, animations and numbers.
class ExportDialog : public TaskDialog {
    Q_OBJECT

public:
    ExportDialog(QWidget* parent, std::vector<ExportSubject> subjects, int chosen);

signals:
    void exported(const QString& message);

protected:
    void resizeEvent(QResizeEvent* event) override;

private:
    /// The first three are those of FigureFormat.
    enum class Kind { Png, Pdf, Svg, IterationsGif, TimeGif, SliderGif, Csv, Folder, Workbook };

    const ExportSubject& subject() const;
    Kind kind() const;
    bool isAnimation() const { return kind() >= Kind::IterationsGif && kind() <= Kind::SliderGif; }
    Figure figure() const;
    FigureSize figureSize() const;
    ExportOptions tableOptions() const;
    QString faultOfSize() const;

    void listKinds();
    void applyPreset();
    void refresh();
    void save();
    void saveFile(const QString& path);
    void saveFolder(const QString& path);
    void copy();
    std::function<void()> finishing(const QString& message);

    std::vector<ExportSubject> subjects_;
    QComboBox* subject_;
    QComboBox* kind_;
    QComboBox* slider_;
    QComboBox* heading_;
    QComboBox* preset_;
    NumberBox* width_;
    NumberBox* height_;
    NumberBox* resolution_;
    QComboBox* layout_;
    QComboBox* dialect_;
    QLabel* preview_;
    QPushButton* copy_;
    QPushButton* save_;
};

} // namespace mfg::ui

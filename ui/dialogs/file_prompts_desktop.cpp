#include "ui/dialogs/file_prompts.h"

#include <QFileDialog>
#include <QSettings>

namespace mfg::ui {
namespace {

QFileDialog* makeFileDialog(QWidget* parent, const QString& title, const PathCallback& chosen) {
    auto* dialog = new QFileDialog(parent, title, QSettings().value("folder").toString());
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    QObject::connect(dialog, &QFileDialog::accepted, parent, [dialog, chosen] {
        const QString path = dialog->selectedFiles().value(0);
        QSettings().setValue("folder", QFileInfo(path).absolutePath());
        chosen(path);
    });
    return dialog;
}

} // namespace

void askForFileToOpen(QWidget* parent, const QString& title, const QString& filter,
                      const PathCallback& chosen) {
    QFileDialog* dialog = makeFileDialog(parent, title, chosen);
    dialog->setFileMode(QFileDialog::ExistingFile);
    dialog->setNameFilters({filter, QObject::tr("All files (*)")});
    dialog->open();
}

void askForFileToSave(QWidget* parent, const QString& title, const QString& suggestion,
                      const PathCallback& chosen) {
    QFileDialog* dialog = makeFileDialog(parent, title, chosen);
    const QString extension = QFileInfo(suggestion).suffix();
    dialog->setAcceptMode(QFileDialog::AcceptSave);
    dialog->setNameFilter(QObject::tr("%1 files (*.%2)").arg(extension.toUpper(), extension));
    dialog->setDefaultSuffix(suggestion.endsWith(".mfg.toml") ? "mfg.toml" : extension);
    dialog->selectFile(suggestion);
    dialog->open();
}

void askForFolder(QWidget* parent, const QString& title, const QString& /*suggestion*/,
                  const PathCallback& chosen) {
    QFileDialog* dialog = makeFileDialog(parent, title, chosen);
    dialog->setFileMode(QFileDialog::Directory);
    dialog->setOption(QFileDialog::ShowDirsOnly);
    dialog->open();
}

QString handOver(const QString& path, const std::stop_token& /*stop*/) {
    return QDir::toNativeSeparators(path);
}

} // namespace mfg::ui

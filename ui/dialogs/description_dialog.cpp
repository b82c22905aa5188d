#include "ui/dialogs/description_dialog.h"

#include "ui/style/theme.h"

#include <QDialog>
#include <QDialogButtonBox>
#include <QFormLayout>
#include <QLineEdit>
#include <QPlainTextEdit>

namespace mfg::ui {

void editDescription(QWidget* parent, Document& document) {
    auto* dialog = new QDialog(parent);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->setWindowTitle(QObject::tr("Title and notes"));
    auto* title = new QLineEdit(QString::fromStdString(document.scenario().title));
    auto* notes = new QPlainTextEdit(QString::fromStdString(document.scenario().notes));
    notes->setPlaceholderText(QObject::tr("Markdown, shown above the plots"));
    notes->setTabChangesFocus(true);
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Ok | QDialogButtonBox::Cancel);
    auto* form = new QFormLayout(dialog);
    form->addRow(QObject::tr("&Title"), title);
    form->addRow(QObject::tr("&Notes"), notes);
    form->addRow(buttons);
    QObject::connect(buttons, &QDialogButtonBox::accepted, dialog, &QDialog::accept);
    QObject::connect(buttons, &QDialogButtonBox::rejected, dialog, &QDialog::reject);
    QObject::connect(dialog, &QDialog::accepted, &document, [&document, title, notes] {
        document.edit(QObject::tr("Edit the title and notes"), [&](Scenario& scenario) {
            scenario.title = title->text().toStdString();
            scenario.notes = notes->toPlainText().toStdString();
        });
    });
    dialog->resize(em(40), em(22));
    dialog->open();
}

} // namespace mfg::ui

#include "ui/dialogs/help_dialogs.h"

#include "ui/style/theme.h"

#include <QApplication>
#include <QBoxLayout>
#include <QDialog>
#include <QMessageBox>
#include <QTextBrowser>

namespace mfg::ui {

void showQuickReference(QWidget* parent) {
    auto* dialog = new QDialog(parent);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->setWindowTitle(QObject::tr("Keys and formulas"));
    auto* page = new QTextBrowser;
    page->setAccessibleName(dialog->windowTitle());
    page->setOpenLinks(false);
    page->setSource(QUrl("qrc:/docs/quick-reference.md"));
    (new QVBoxLayout(dialog))->addWidget(page);
    dialog->resize(em(52), em(46));
    dialog->show();
}

void showAbout(QWidget* parent) {
    const QString text =
        QObject::tr("<h3>MFG Price Explorer %1</h3><p>Shows how a price forms in a mean-field game.</p>"
                    "<p>The method is from Y. Ashrafyan and D. Gomes, <i>A fully-discrete semi-Lagrangian "
                    "scheme for a price "
                    "formation MFG model</i>.</p><p>Free software under the GNU General Public License, "
                    "version 3 or later.</p>");
    auto* box = new QMessageBox(QMessageBox::NoIcon, QObject::tr("About"),
                                text.arg(QApplication::applicationVersion()), QMessageBox::Close, parent);
    box->setAttribute(Qt::WA_DeleteOnClose);
    box->open();
}

} // namespace mfg::ui

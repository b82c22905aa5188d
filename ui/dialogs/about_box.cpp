#include "ui/dialogs/about_box.h"

#include "ui/style/theme.h"

#include <QApplication>
#include <QBoxLayout>
#include <QFile>
#include <QMessageBox>
#include <QPlainTextEdit>
#include <QPushButton>

namespace mfg::ui {
namespace {

void showNotices(QWidget* parent) {
    QFile file(":/notices.txt");
    auto* text =
        new QPlainTextEdit(file.open(QIODevice::ReadOnly) ? QString::fromUtf8(file.readAll()) : QString());
    text->setReadOnly(true);
    text->setAccessibleName(QObject::tr("Licences"));
    text->setStyleSheet("font-family: 'DejaVu Sans Mono', monospace");
    auto* dialog = new QDialog(parent);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->setWindowTitle(text->accessibleName());
    (new QVBoxLayout(dialog))->addWidget(text);
    dialog->resize(QSize(em(76), em(45)).boundedTo(parent->size() * 0.95));
    dialog->open();
}

} // namespace

void showAbout(QWidget* parent) {
    const QString text =
        QObject::tr("<h3>MFG Price Explorer %1</h3><p>Shows how a price forms in a mean-field game.</p>"
                    "<p>The method is Yuri Ashrafyan and Diogo Gomes's. If the program serves your work, "
                    "please cite their paper: <i>A fully-discrete semi-Lagrangian scheme for a price "
                    "formation MFG model</i>, arXiv:2403.02785.</p>"
                    "<p>Free software under the GNU General Public License, version 3 or later. Built with "
                    "Qt, QCustomPlot, Eigen, Boost, toml++, libzip, uchardet, GIFLIB and Project Nayuki's QR "
                    "Code generator.</p>"
                    "<p>This product includes software developed by the University of Chicago, as Operator "
                    "of Argonne National Laboratory.</p>");
    auto* box = new QMessageBox(QMessageBox::NoIcon, QObject::tr("About"),
                                text.arg(QApplication::applicationVersion()), QMessageBox::Close, parent);
    box->setIconPixmap(QIcon(":/mfg-explorer.svg").pixmap(64));
    box->setAttribute(Qt::WA_DeleteOnClose);
    QObject::connect(box->addButton(QObject::tr("Licences"), QMessageBox::ActionRole), &QPushButton::clicked,
                     parent, [parent] { showNotices(parent); });
    box->open();
}

} // namespace mfg::ui

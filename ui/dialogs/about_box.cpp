#include "ui/dialogs/about_box.h"

#include <QApplication>
#include <QMessageBox>

namespace mfg::ui {

void showAbout(QWidget* parent) {
    const QString text =
        QObject::tr("<h3>MFG Price Explorer %1</h3><p>Shows how a price forms in a mean-field game.</p>"
                    "<p>The method is Yuri Ashrafyan and Diogo Gomes's. If the program serves your work, "
                    "please cite their paper: <i>A fully-discrete semi-Lagrangian scheme for a price "
                    "formation MFG model</i>, arXiv:2403.02785.</p>"
                    "<p>Free software under the GNU General Public License, version 3 or later. Built with "
                    "Qt, QCustomPlot, Eigen, Boost, toml++, libzip, uchardet and GIFLIB.</p>");
    auto* box = new QMessageBox(QMessageBox::NoIcon, QObject::tr("About"),
                                text.arg(QApplication::applicationVersion()), QMessageBox::Close, parent);
    box->setIconPixmap(QIcon(":/mfg-explorer.svg").pixmap(64));
    box->setAttribute(Qt::WA_DeleteOnClose);
    box->open();
}

} // namespace mfg::ui

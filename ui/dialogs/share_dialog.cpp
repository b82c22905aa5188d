#include "ui/dialogs/share_dialog.h"

#include "core/files/link.h"
#include "core/scenario/input_error.h"
#include "ui/dialogs/qr_code.h"
#include "ui/style/controls.h"
#include "ui/style/theme.h"
#include "ui/window/host.h"

#include <QApplication>
#include <QBoxLayout>
#include <QCheckBox>
#include <QClipboard>
#include <QDialogButtonBox>
#include <QLineEdit>
#include <QPushButton>
#include <QSettings>

namespace mfg::ui {

ShareDialog::ShareDialog(QWidget* parent, Scenario scenario)
    : QDialog(parent), scenario_(std::move(scenario)), site_(new QLineEdit(siteAddress())),
      withoutAnswers_(new QCheckBox(tr("Leave out the exercises' answers"))), code_(new QrCode),
      link_(new QLineEdit), message_(new WrappingLabel) {
    setAttribute(Qt::WA_DeleteOnClose);
    setWindowTitle(tr("Share"));
    site_->setAccessibleName(tr("Site"));
    site_->setPlaceholderText(tr("The site's address, such as https://example.org/mfg/"));
    withoutAnswers_->setAccessibleName(withoutAnswers_->text());
    code_->setAccessibleName(tr("QR code"));
    link_->setAccessibleName(tr("Link"));
    link_->setReadOnly(true);
    message_->setObjectName("dialog message");
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Close);
    QPushButton* change = buttons->addButton(tr("Another site…"), QDialogButtonBox::ResetRole);
    saveFile_ = buttons->addButton(tr("Save the file…"), QDialogButtonBox::ActionRole);
    copy_ = buttons->addButton(tr("Copy the link"), QDialogButtonBox::ActionRole);
    for (QAbstractButton* button : buttons->buttons())
        button->setAccessibleName(button->text().remove('&'));
    copy_->setDefault(true);

    auto* layout = new QVBoxLayout(this);
    for (QWidget* widget :
         std::initializer_list<QWidget*>{message_, site_, code_, link_, withoutAnswers_, buttons})
        layout->addWidget(widget, widget == code_ ? 1 : 0);
    site_->setVisible(site_->text().isEmpty());
    change->setVisible(!site_->text().isEmpty() && !isInBrowser());
    withoutAnswers_->setVisible(!scenario_.lesson.exercises.empty());
    const QSize room = parent->window()->size() * 0.95;
    resize(std::min(room.width(), room.height()), std::min(room.height(), room.width() + em(12)));

    connect(site_, &QLineEdit::textEdited, this, &ShareDialog::makeLink);
    connect(withoutAnswers_, &QCheckBox::clicked, this, &ShareDialog::makeLink);
    connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
    connect(change, &QPushButton::clicked, this, [this, change] {
        change->hide();
        site_->show();
        site_->setFocus();
    });
    connect(copy_, &QPushButton::clicked, this, [this] {
        QApplication::clipboard()->setText(link_->text());
        message_->showText(tr("The link is on the clipboard."));
    });
    connect(saveFile_, &QPushButton::clicked, this, [this] {
        accept();
        emit fileWanted();
    });
    saveFile_->hide();
    copy_->setEnabled(false);
    makeLink();
}

void ShareDialog::makeLink() {
    const auto pack = [this, answers = withoutAnswers_->isChecked() ? Answers::LeftOut
                                                                    : Answers::Kept](const Lane::Job&) {
        return [this, fragment = fragmentOf(scenario_, answers)] { showLink(fragment); };
    };
    packing_.submit(pack, Lane::Policy::Interrupt);
}

void ShareDialog::showLink(const std::optional<std::string>& fragment) {
    constexpr int coarse =
        57; // Squares along a side. A link to a built-in market with a few changes stays within them.
    QString link;
    QString remark = tr("This market is too large for a link. Send its file instead.");
    try {
        if (fragment) {
            const std::string site = checkedSite(site_->text().trimmed().toStdString());
            link = QString::fromStdString(site + '#' + *fragment);
            if (!isInBrowser())
                QSettings().setValue("site", QString::fromStdString(site));
        }
    } catch (const InputError& error) {
        remark =
            site_->text().isEmpty()
                ? tr("A link opens the market on a site that holds this program. Type its address below; it "
                     "is asked for only once. “In a browser” in the manual says how to make one.")
                : error.what();
    }
    const int side = code_->setText(link);
    if (side > coarse)
        remark = tr("The code is fine-grained, so scan it from near by, or send the link.");
    else if (side > 0)
        remark = tr("The link holds the market itself. No server sees or stores it.");
    else if (!link.isEmpty())
        remark = tr("The link is too long for a QR code. Copy it and send it.");
    if (!link.isEmpty() && scenario_.lesson.hasText())
        remark += ' ' + tr("The lesson opens at its start.");
    link_->setText(link);
    link_->setCursorPosition(0);
    link_->setVisible(!link.isEmpty());
    message_->showText(remark);
    copy_->setEnabled(!link.isEmpty());
    saveFile_->setVisible(!fragment);
}

} // namespace mfg::ui

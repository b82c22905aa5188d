#include "ui/dialogs/file_prompts.h"

#include <QMessageBox>
#include <QRegularExpression>

namespace mfg::ui {

void confirmReplacing(QWidget* parent, const QStringList& files, const std::function<void()>& proceed) {
    if (files.isEmpty()) {
        proceed();
        return;
    }
    auto* question =
        new QMessageBox(QMessageBox::NoIcon, QObject::tr("Replace files"),
                        QObject::tr("That folder already has %1. Replace?").arg(files.join(", ")),
                        QMessageBox::Yes | QMessageBox::Cancel, parent);
    question->setAttribute(Qt::WA_DeleteOnClose);
    question->setDefaultButton(QMessageBox::Cancel);
    QObject::connect(question, &QMessageBox::finished, parent, [proceed](int answer) {
        if (answer == QMessageBox::Yes)
            proceed();
    });
    question->open();
}

QString fileStemOf(const QString& title) {
    const QStringList words = title.left(60).toLower().remove('\'').split(
        QRegularExpression(R"([^\p{L}\p{N}]+)"), Qt::SkipEmptyParts);
    return words.isEmpty() ? "market" : words.join('-');
}

} // namespace mfg::ui

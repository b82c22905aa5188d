#pragma once

#include "core/scenario/scenario.h"
#include "ui/session/lane.h"

#include <QDialog>

class QCheckBox;
class QLineEdit;

namespace mfg::ui {

class QrCode;
class WrappingLabel;

/// Shows a link to a market, and its QR code as large as the window allows.
class ShareDialog : public QDialog {
    Q_OBJECT

public:
    ShareDialog(QWidget* parent, Scenario scenario);

signals:
    void fileWanted();

private:
    void makeLink();
    void showLink(const std::optional<std::string>& fragment);

    Scenario scenario_;
    QLineEdit* site_;
    QCheckBox* withoutAnswers_;
    QrCode* code_;
    QLineEdit* link_;
    WrappingLabel* message_;
    QPushButton* copy_;
    QPushButton* saveFile_;
    Lane packing_;
};

} // namespace mfg::ui

#pragma once

#include <QImage>
#include <QWidget>

namespace mfg::ui {

/// Black on white in every theme, with squares of whole pixels, so that a camera can read it from afar.
class QrCode : public QWidget {
public:
    /// Returns the number of squares along a side; 0, and a blank, if the text is empty or too long.
    int setText(const QString& text);

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    QImage squares_;
};

} // namespace mfg::ui

#include "ui/dialogs/qr_code.h"

#include <QPainter>
#include <qrcodegen.h>

#include <array>

namespace mfg::ui {

int QrCode::setText(const QString& text) {
    constexpr int margin = 4; // As the standard asks.
    std::array<std::uint8_t, qrcodegen_BUFFER_LEN_MAX> code{};
    std::array<std::uint8_t, qrcodegen_BUFFER_LEN_MAX> scratch{};
    const bool fits =
        !text.isEmpty() &&
        qrcodegen_encodeText(qUtf8Printable(text), scratch.data(), code.data(), qrcodegen_Ecc_LOW,
                             qrcodegen_VERSION_MIN, qrcodegen_VERSION_MAX, qrcodegen_Mask_AUTO, true);
    const int side = fits ? qrcodegen_getSize(code.data()) : 0;
    squares_ = fits ? QImage(side + 2 * margin, side + 2 * margin, QImage::Format_RGB32) : QImage();
    for (int y = 0; y < squares_.height(); ++y)
        for (int x = 0; x < squares_.width(); ++x)
            squares_.setPixelColor(
                x, y, qrcodegen_getModule(code.data(), x - margin, y - margin) ? Qt::black : Qt::white);
    update();
    return side;
}

void QrCode::paintEvent(QPaintEvent* /*event*/) {
    if (squares_.isNull())
        return;
    const double ratio = devicePixelRatioF();
    const int scale = std::max(1, static_cast<int>(std::min(width(), height()) * ratio) / squares_.width());
    QImage large = squares_.scaled(squares_.size() * scale);
    large.setDevicePixelRatio(ratio);
    const QSize spare = size() - large.size() / ratio;
    QPainter(this).drawImage(spare.width() / 2, spare.height() / 2, large);
}

} // namespace mfg::ui

#pragma once

#include <QImage>

struct GifFileType;

namespace mfg::ui {

/// Builds a looping GIF in memory. All frames share one palette, made of the colours that figures use.
class GifWriter {
public:
    explicit GifWriter(QSize size);
    ~GifWriter();
    Q_DISABLE_COPY_MOVE(GifWriter)

    void add(const QImage& frame, int milliseconds);
    QByteArray finish();

private:
    QByteArray bytes_;
    QList<QRgb> palette_;
    GifFileType* file_;
};

} // namespace mfg::ui

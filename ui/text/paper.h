#pragma once

#include <QBuffer>
#include <QImage>
#include <QPainter>
#include <QPdfWriter>

namespace mfg::ui {

/// Writes blocks one under another on pages of A4. Use it on the GUI thread.
class Paper {
public:
    explicit Paper(const QString& title);

    /// It starts a new page rather than be parted from the `following` millimetres.
    void addProse(const QString& prose, double following = 0);
    void addImage(const QImage& image);
    /// Room to work in, and then a line to write on.
    void addLineToFill(const QString& before, const QString& after, double room);
    /// The bytes of the PDF.
    std::string finish();

private:
    void makeRoom(double height);

    QBuffer file_;
    QPdfWriter pdf_{&file_};
    QPainter painter_;
    QSizeF page_;
    double top_ = 0;
};

} // namespace mfg::ui

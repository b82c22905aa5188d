#include "ui/text/paper.h"

#include "ui/text/prose_document.h"

#include <QAbstractTextDocumentLayout>
#include <QApplication>

namespace mfg::ui {
namespace {

constexpr int dotsPerInch = 96;
constexpr double dotsPerMillimetre = dotsPerInch / 25.4;
constexpr double gapBetweenBlocks = 2.5 * dotsPerMillimetre;

QFont fontOnPaper() {
    QFont font = QApplication::font();
    font.setPointSizeF(10.5);
    font.setHintingPreference(QFont::PreferNoHinting);
    return font;
}

} // namespace

Paper::Paper(const QString& title) {
    file_.open(QIODevice::WriteOnly);
    pdf_.setTitle(title);
    pdf_.setCreator("MFG Price Explorer");
    pdf_.setResolution(dotsPerInch);
    pdf_.setPageLayout(
        {QPageSize(QPageSize::A4), QPageLayout::Portrait, {20, 16, 20, 16}, QPageLayout::Millimeter});
    page_ = QSizeF(pdf_.width(), pdf_.height());
    painter_.begin(&pdf_);
}

void Paper::makeRoom(double height) {
    if (top_ > 0 && top_ + height > page_.height()) {
        pdf_.newPage();
        top_ = 0;
    }
}

void Paper::addProse(const QString& prose, double following) {
    if (prose.isEmpty())
        return;
    ProseDocument document;
    document.documentLayout()->setPaintDevice(&pdf_);
    document.setDefaultFont(fontOnPaper());
    document.setDocumentMargin(0);
    document.setUseDesignMetrics(true);
    document.setProse(prose);
    document.setTextWidth(page_.width());
    makeRoom(document.size().height() + following * dotsPerMillimetre);
    if (document.size().height() > page_.height())
        document.setPageSize(page_); // So that no line is cut in two.

    QAbstractTextDocumentLayout::PaintContext context;
    context.palette.setColor(QPalette::Text, Qt::black);
    for (int page = 0; page < document.pageCount(); ++page) {
        if (page > 0)
            pdf_.newPage();
        context.clip = QRectF({0, page * page_.height()}, page_);
        painter_.save();
        painter_.translate(0, top_ - context.clip.top());
        document.documentLayout()->draw(&painter_, context);
        painter_.restore();
    }
    top_ += document.size().height() + gapBetweenBlocks;
}

void Paper::addImage(const QImage& image) {
    const double height = page_.width() * image.height() / image.width();
    makeRoom(height);
    painter_.setRenderHint(QPainter::LosslessImageRendering);
    painter_.drawImage(QRectF(0, top_, page_.width(), height), image);
    top_ += height + gapBetweenBlocks;
}

void Paper::addLineToFill(const QString& before, const QString& after, double room) {
    makeRoom(room * dotsPerMillimetre);
    top_ += room * dotsPerMillimetre;
    painter_.setFont(fontOnPaper());
    painter_.setPen(QPen(Qt::black, 0.6));
    const double left = painter_.fontMetrics().horizontalAdvance(before + ' ');
    const double right = left + 55 * dotsPerMillimetre;
    painter_.drawText(QPointF(0, top_), before);
    painter_.drawLine(QPointF(left, top_ + 2), QPointF(right, top_ + 2));
    painter_.drawText(QPointF(right, top_), ' ' + after);
    top_ += 2 * gapBetweenBlocks;
}

std::string Paper::finish() {
    painter_.end();
    return file_.data().toStdString();
}

} // namespace mfg::ui

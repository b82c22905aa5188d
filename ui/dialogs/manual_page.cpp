#include "ui/dialogs/manual_page.h"

#include "ui/style/theme.h"
#include "ui/window/host.h"

#include <QAbstractTextDocumentLayout>
#include <QDir>
#include <QRegularExpression>
#include <QScrollBar>
#include <QTextTable>

namespace mfg::ui {

ManualPage::ManualPage() : prose_(new ProseDocument(this)) {
    setDocument(prose_);
    setAccessibleName(tr("Page"));
    setOpenLinks(false);

    setVerticalScrollBarPolicy(Qt::ScrollBarAlwaysOn);
    setFrameShape(QFrame::NoFrame);
}

QString ManualPage::sourceOf(const QString& name) {
    QFile file(QDir::cleanPath(":/docs/" + name));
    return file.open(QIODevice::ReadOnly) ? QString::fromUtf8(file.readAll()) : QString();
}

void ManualPage::open(const QString& name) {
    prose_->setProse(sourceOf(name));
    document()->setDocumentMargin(em(1.4));
    QTextCursor batch(document());
    batch.beginEditBlock();
    styleBlocks();
    styleTables();
    styleFragments();
    batch.endEditBlock();
    moveCursor(QTextCursor::Start);
}

void ManualPage::styleBlocks() {
    for (QTextBlock block = document()->begin(); block.isValid(); block = block.next()) {
        QTextBlockFormat format = block.blockFormat();
        if (format.headingLevel() > 1)
            format.setTopMargin(em(1.4));
        if (format.headingLevel() > 0)
            format.setBottomMargin(em(0.5));
        if (format.hasProperty(QTextFormat::BlockCodeLanguage) ||
            format.hasProperty(QTextFormat::BlockCodeFence)) {
            format.setBackground(Appearance::theme().panel());
            format.setNonBreakableLines(false);
        }
        QTextCursor(block).setBlockFormat(format);
    }
}

void ManualPage::styleTables() {
    for (QTextFrame* frame : document()->rootFrame()->childFrames()) {
        auto* table = qobject_cast<QTextTable*>(frame);
        if (!table)
            continue;
        QTextTableFormat format = table->format();
        format.setBorder(1);
        format.setBorderStyle(QTextFrameFormat::BorderStyle_Solid);
        format.setBorderCollapse(true);
        format.setBorderBrush(Appearance::theme().rule());
        format.setCellSpacing(0);
        format.setCellPadding(em(0.35));
        format.setTopMargin(em(0.5));
        format.setBottomMargin(em(0.8));
        table->setFormat(format);
    }
}

// Pictures are fitted to the page, and code is set no larger than the text around it.
void ManualPage::styleFragments() {
    std::vector<QTextFragment> fragments;
    for (QTextBlock block = document()->begin(); block.isValid(); block = block.next())
        for (auto part = block.begin(); !part.atEnd(); ++part)
            fragments.push_back(part.fragment());
    std::vector<std::pair<QTextCursor, QTextCharFormat>> changes;
    for (const QTextFragment& fragment : fragments) {
        QTextCharFormat change;
        if (fragment.charFormat().isImageFormat()) {
            const double width = std::max(viewport()->width() - 2 * document()->documentMargin() - 2, 1.0);
            change.setProperty(QTextFormat::ImageWidth, width);
            // Qt would shrink it by dropping pixels.
            const QString name = fragment.charFormat().toImageFormat().name();
            document()->addResource(
                QTextDocument::ImageResource, name,
                QImage((isInBrowser() ? "/docs/" : ":/docs/") + name)
                    .scaledToWidth(qRound(width * devicePixelRatioF()), Qt::SmoothTransformation));
        } else if (fragment.charFormat().fontFixedPitch() ||
                   fragment.charFormat().fontFamilies().toStringList().contains("monospace")) {
            change.setFontFamilies({"DejaVu Sans Mono", "monospace"});
            change.setFontPointSize(0.92 * font().pointSizeF());
        } else {
            continue;
        }
        QTextCursor cursor(document());
        cursor.setPosition(fragment.position());
        cursor.setPosition(fragment.position() + fragment.length(), QTextCursor::KeepAnchor);
        changes.emplace_back(cursor, change);
    }
    for (auto& [cursor, change] : changes)
        cursor.mergeCharFormat(change);
}

bool ManualPage::scrollToHeading(const QString& anchor) {
    static const QRegularExpression punctuation(R"([^\w -])");
    for (QTextBlock block = document()->begin(); block.isValid(); block = block.next()) {
        if (block.blockFormat().headingLevel() > 0 &&
            block.text().toLower().remove(punctuation).replace(' ', '-') == anchor) {
            document()
                ->documentLayout()
                ->documentSize(); // Finishes the layout, and so the scroll bar's range.
            verticalScrollBar()->setValue(
                qRound(document()->documentLayout()->blockBoundingRect(block).top()));
            return true;
        }
    }
    return false;
}

void ManualPage::findNext(const QString& words) {
    if (words.isEmpty() || find(words))
        return;
    moveCursor(QTextCursor::Start);
    find(words);
}

void ManualPage::resizeEvent(QResizeEvent* event) {
    QTextBrowser::resizeEvent(event);
    styleFragments();
}

} // namespace mfg::ui

#include "ui/panels/notes_view.h"

#include "ui/style/theme.h"

#include <QAbstractTextDocumentLayout>

namespace mfg::ui {

NotesView::NotesView() {
    setAccessibleName(tr("Notes"));
    setOpenLinks(false);
    setAcceptDrops(false);
    setFrameShape(QFrame::NoFrame);
    setFocusPolicy(Qt::TabFocus);
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    setStyleSheet("QTextBrowser { background: transparent; padding: 0 6px; }");
    connect(document()->documentLayout(), &QAbstractTextDocumentLayout::documentSizeChanged, this,
            &NotesView::fitHeight, Qt::QueuedConnection);
}

void NotesView::setNotes(const QString& markdown) {
    // Laying out megabytes of text would freeze the window; the file keeps all of it.
    constexpr int longestShown = 20'000;
    if (std::exchange(markdown_, markdown) == markdown)
        return;
    document()->setMarkdown(markdown.left(longestShown),
                            QTextDocument::MarkdownFeatures(QTextDocument::MarkdownDialectGitHub) |
                                QTextDocument::MarkdownNoHTML);
    fitHeight();
}

// A blank image, because Qt goes to the disk itself when it is given nothing.
QVariant NotesView::loadResource(int /*type*/, const QUrl& /*name*/) {
    QImage blank(1, 1, QImage::Format_ARGB32);
    blank.fill(Qt::transparent);
    return blank;
}

void NotesView::fitHeight() {
    setFixedHeight(std::min(qCeil(document()->size().height()), em(6.5)));
}

} // namespace mfg::ui

#include "ui/panels/markdown_view.h"

#include "ui/style/theme.h"

#include <QAbstractTextDocumentLayout>

namespace mfg::ui {
MarkdownView::MarkdownView(const QString& name, double mostEms)
    : prose_(new ProseDocument(this)), mostEms_(mostEms) {
    setDocument(prose_);
    setAccessibleName(name);
    setOpenLinks(false);
    connect(this, &QTextBrowser::anchorClicked, this, [this](const QUrl& link) {
        if (link.isRelative() && link.path().endsWith(".md") && !link.path().contains('/'))
            emit pageWanted(link.toString());
    });
    setAcceptDrops(false);
    setFrameShape(QFrame::NoFrame);
    setFocusPolicy(Qt::TabFocus);
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    setStyleSheet("QTextBrowser { background: transparent; padding: 0 6px; }");
    connect(document()->documentLayout(), &QAbstractTextDocumentLayout::documentSizeChanged, this,
            &MarkdownView::fitHeight, Qt::QueuedConnection);
}

void MarkdownView::showMarkdown(const QString& markdown) {
    // Laying out megabytes of text would freeze the window; the file keeps all of it.
    constexpr int longestShown = 20'000;
    if (std::exchange(markdown_, markdown) == markdown)
        return;
    prose_->setProse(markdown.left(longestShown));
    setAccessibleDescription(markdown.contains('$') ? markdown.left(longestShown) : QString());
    fitHeight();
}

void MarkdownView::fitHeight() {
    setFixedHeight(std::min(qCeil(document()->size().height()), em(mostEms_)));
}

} // namespace mfg::ui

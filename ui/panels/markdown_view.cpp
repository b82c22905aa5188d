#include "ui/panels/markdown_view.h"

#include "ui/style/theme.h"

#include <QAbstractTextDocumentLayout>
#include <QRegularExpression>

namespace mfg::ui {
namespace {

/// Markdown would read the stars of c*a^2/2 + k*x as italics, and those of x**2 as bold. Between backticks it
/// leaves them alone.
QString withProductsKept(const QString& markdown) {
    static const QRegularExpression product(R"((?<=[\w)])\*(?=\*?[\w(])|(?<=[\w)]\*)\*(?=[\w(]))",
                                            QRegularExpression::UseUnicodePropertiesOption);
    QStringList pieces = markdown.split('`');
    for (qsizetype i = 0; i < pieces.size(); i += 2)
        pieces[i].replace(product, "\\*");
    return pieces.join('`');
}

} // namespace

MarkdownView::MarkdownView(const QString& name, double mostEms) : mostEms_(mostEms) {
    setAccessibleName(name);
    setOpenLinks(false);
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
    document()->setMarkdown(withProductsKept(markdown.left(longestShown)),
                            QTextDocument::MarkdownFeatures(QTextDocument::MarkdownDialectGitHub) |
                                QTextDocument::MarkdownNoHTML);
    fitHeight();
}

// A blank image, because Qt goes to the disk itself when it is given nothing.
QVariant MarkdownView::loadResource(int /*type*/, const QUrl& /*name*/) {
    QImage blank(1, 1, QImage::Format_ARGB32);
    blank.fill(Qt::transparent);
    return blank;
}

void MarkdownView::fitHeight() {
    setFixedHeight(std::min(qCeil(document()->size().height()), em(mostEms_)));
}

} // namespace mfg::ui

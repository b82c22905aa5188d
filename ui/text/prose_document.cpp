#include "ui/text/prose_document.h"

#include "core/teaching/prose.h"

#include <QAbstractTextDocumentLayout>
#include <QFontInfo>
#include <QImage>
#include <QPainter>
#include <QRegularExpression>
#include <QTextBlock>
#include <QTextCursor>

namespace mfg::ui {
namespace {

constexpr int mathObject = QTextFormat::UserObject + 1;
constexpr int mathIndex = QTextFormat::UserProperty + 1;
/// Stands for a formula while the Markdown is read, with its number after it and itself after that. No font
/// has it.
constexpr QChar mathMark(0xE000);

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

QString asQString(std::string_view text) {
    return QString::fromUtf8(text.data(), std::ssize(text));
}

} // namespace

void ProseDocument::setProse(const QString& prose) {
    documentLayout()->registerHandler(mathObject, this);
    const std::string text = QString(prose).remove(mathMark).toStdString();
    QString markdown;
    QList<Math> found;
    for (const ProsePiece& piece : piecesOf(text)) {
        if (piece.kind == ProsePiece::Kind::Markdown) {
            markdown += asQString(piece.typed);
            continue;
        }
        const bool displayed = piece.kind == ProsePiece::Kind::DisplayMath;
        markdown += mathMark + QString::number(found.size()) + mathMark;
        found.push_back(
            {asQString(piece.typed),
             typeset(asQString(piece.content()), displayed ? MathStyle::Display : MathStyle::Text),
             displayed});
    }
    setMarkdown(withProductsKept(markdown), MarkdownFeatures(MarkdownDialectGitHub) | MarkdownNoHTML);
    math_ = found;
    untypeset_.clear();

    QTextCursor batch(this);
    batch.beginEditBlock();
    const QRegularExpression placeholder(mathMark + QString(R"(\d+)") + mathMark);
    for (QTextCursor place = find(placeholder); !place.isNull(); place = find(placeholder, place))
        insertMath(place, place.selectedText().remove(mathMark).toInt());
    batch.endEditBlock();
}

void ProseDocument::insertMath(QTextCursor cursor, int index) {
    const Math math = math_.value(index);
    QTextCharFormat format = cursor.charFormat();
    if (!math.box) {
        untypeset_ << math.typed;
        cursor.insertText(math.typed, format);
        return;
    }
    if (math.displayed && cursor.selectedText() == cursor.block().text()) {
        QTextBlockFormat centred;
        centred.setAlignment(Qt::AlignHCenter);
        cursor.mergeBlockFormat(centred);
    }
    const QTextCharFormat plain = format;
    format.setObjectType(mathObject);
    format.setProperty(mathIndex, index);

    format.setToolTip(math.typed.toHtmlEscaped());
    cursor.insertText(QString(QChar::ObjectReplacementCharacter), format);
    if (characterAt(cursor.position()).isPunct())
        cursor.insertText(QString(QChar(0x2060)), plain); // A word joiner, so that no line begins with it.
}

const ProseDocument::Math& ProseDocument::mathOf(const QTextFormat& format) const {
    return math_.at(format.intProperty(mathIndex));
}

double ProseDocument::scaleOf(const MathBox& box) const {
    const double natural =
        1.2 * QFontInfo(defaultFont()).pixelSize() / MathBox::em; // This type is smaller than the text's.
    const double room = textWidth() - 2 * documentMargin() - 2;
    return room > 0 ? std::min(natural, room / std::max(box.width, 1.0)) : natural;
}

// Qt stands an object on the baseline. In a line, what lies below that hangs into the text's own descent.
QSizeF ProseDocument::intrinsicSize(QTextDocument* /*document*/, int /*position*/,
                                    const QTextFormat& format) {
    const MathBox box = mathOf(format).box.value_or(MathBox{});
    const double below = mathOf(format).displayed ? box.descent + 0.3 * MathBox::em : 0;
    return {box.width * scaleOf(box), (box.ascent + below) * scaleOf(box)};
}

void ProseDocument::drawObject(QPainter* painter, const QRectF& rect, QTextDocument* /*document*/,
                               int /*position*/, const QTextFormat& format) {
    const MathBox box = mathOf(format).box.value_or(MathBox{});
    const double above = mathOf(format).displayed ? 0.3 * MathBox::em : 0;
    painter->save();
    painter->translate(rect.left(), rect.top() + (box.ascent + above) * scaleOf(box));
    painter->scale(scaleOf(box), scaleOf(box));
    box.paint(*painter);
    painter->restore();
}

// A blank image, because Qt goes to the disk itself when it is given nothing. Own pictures come by
// addResource().
QVariant ProseDocument::loadResource(int /*type*/, const QUrl& /*name*/) {
    QImage blank(1, 1, QImage::Format_ARGB32);
    blank.fill(Qt::transparent);
    return blank;
}

} // namespace mfg::ui

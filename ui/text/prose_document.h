#pragma once

#include "ui/text/typesetter.h"

#include <QHash>
#include <QTextDocument>
#include <QTextObjectInterface>

namespace mfg::ui {

/// A document of Markdown with typeset mathematics. HTML stays as typed, and only the program's own pictures
/// are loaded.
class ProseDocument : public QTextDocument, public QTextObjectInterface {
    Q_OBJECT
    Q_INTERFACES(QTextObjectInterface)
public:
    using QTextDocument::QTextDocument;

    /// Mathematics that the typesetter does not know stays as typed.
    void setProse(const QString& prose);
    /// Those formulas.
    const QStringList& untypesetMath() const { return untypeset_; }

    QSizeF intrinsicSize(QTextDocument* document, int position, const QTextFormat& format) override;
    void drawObject(QPainter* painter, const QRectF& rect, QTextDocument* document, int position,
                    const QTextFormat& format) override;

protected:
    QVariant loadResource(int type, const QUrl& name) override;

private:
    struct Math {
        QString typed;
        std::optional<MathBox> box;
        bool displayed;
    };

    const Math& mathOf(const QTextFormat& format) const;
    /// From the box's units to pixels. A formula cannot wrap, so one that is too wide shrinks.
    double scaleOf(const MathBox& box) const;
    void insertMath(QTextCursor cursor, int index);

    QList<Math> math_;
    QStringList untypeset_;
};

} // namespace mfg::ui

#pragma once

#include "core/import/tables/cells.h"

#include <QBuffer>
#include <QXmlStreamReader>

struct zip;

namespace mfg::tables {

/// A zip file in memory. Everything here throws InputError if it is damaged.
class ZipArchive {
public:
    explicit ZipArchive(QByteArray bytes);

    bool has(const QString& name) const;

    /// Refuses a part past the limits before unpacking any of it.
    QByteArray unpack(const QString& name, const Stage& stage) const;

private:
    QByteArray bytes_;
    std::unique_ptr<zip, void (*)(zip*)> archive_;
};

/// Walks through an XML part of an archive. Refuses entities and deep nesting, which no workbook needs.
class XmlPart {
public:
    XmlPart(const ZipArchive& archive, const QString& name, const Stage& stage);

    /// Moves to the next start tag, end tag or text; false at the end of the part.
    bool next();

    /// Names are without their prefixes.
    bool opens(QStringView name) const { return xml_.isStartElement() && xml_.name() == name; }
    bool closes(QStringView name) const { return xml_.isEndElement() && xml_.name() == name; }
    QString attribute(QStringView name) const;

    /// Empty on a tag.
    QStringView text() const { return xml_.isCharacters() ? xml_.text() : QStringView(); }

    /// Moves on to the end of the element that has just opened.
    void skipElement();

private:
    QString name_;
    Stage stage_;
    QBuffer buffer_;
    QXmlStreamReader xml_;
    std::size_t steps_ = 0;
    int depth_ = 0;
};

} // namespace mfg::tables

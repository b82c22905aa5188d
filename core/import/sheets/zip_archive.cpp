#include "core/import/sheets/zip_archive.h"

#include "core/import/tables/words.h"
#include "core/scenario/limits.h"

#include <zip.h>

namespace mfg::tables {
namespace {

[[noreturn]] void refusePart(const QString& name, const std::string& cause) {
    throw InputError("The workbook cannot be read: its part " + cited(name.toStdString()) + " " + cause +
                     ".");
}

} // namespace

ZipArchive::ZipArchive(QByteArray bytes) : bytes_(std::move(bytes)), archive_(nullptr, zip_discard) {
    zip_source_t* source =
        zip_source_buffer_create(bytes_.constData(), static_cast<zip_uint64_t>(bytes_.size()), 0, nullptr);
    archive_.reset(zip_open_from_source(source, ZIP_RDONLY, nullptr));
    if (!archive_) {
        zip_source_free(source);
        throw InputError("This workbook or zip archive is damaged or cut short. Download it again, or save "
                         "its table as CSV.");
    }
}

bool ZipArchive::has(const QString& name) const {
    return zip_name_locate(archive_.get(), name.toUtf8().constData(), ZIP_FL_NOCASE) >= 0;
}

QByteArray ZipArchive::unpack(const QString& name, const Stage& stage) const {
    constexpr zip_uint64_t piece = 1 << 20;
    constexpr zip_uint64_t highestRatio = 200; // Real sheets shrink about tenfold.
    zip_stat_t entry;
    if (zip_stat(archive_.get(), name.toUtf8().constData(), ZIP_FL_NOCASE, &entry) != 0)
        refusePart(name, "is missing");
    if (entry.size > limits::importBytes)
        refusePart(name,
                   "unpacks to more than " + std::to_string(limits::importBytes / piece) + " MB, the limit");
    if (entry.size > 8 * piece && entry.size > highestRatio * static_cast<zip_uint64_t>(bytes_.size()))
        refusePart(name, "unpacks to more than " + std::to_string(highestRatio) +
                             " times the file's size, the limit");
    const std::unique_ptr<zip_file_t, decltype(&zip_fclose)> file(
        zip_fopen_index(archive_.get(), entry.index, 0), zip_fclose);
    if (!file)
        refusePart(name, "is encrypted or packed in an unknown way");
    // Reading on to the end makes the library compare the checksum.
    QByteArray bytes(static_cast<qsizetype>(entry.size + 1), Qt::Uninitialized);
    for (zip_uint64_t done = 0; done <= entry.size;) {
        stage.tick(0, done, entry.size + 1);
        const zip_int64_t count =
            zip_fread(file.get(), bytes.data() + done, std::min(piece, entry.size + 1 - done));
        if (count == 0 && done == entry.size) {
            bytes.chop(1);
            return bytes;
        }
        if (count <= 0)
            break;
        done += static_cast<zip_uint64_t>(count);
    }
    refusePart(name, "is damaged");
}

XmlPart::XmlPart(const ZipArchive& archive, const QString& name, const Stage& stage)
    : name_(name), stage_(stage.part(0.1, 1)) {
    buffer_.setData(archive.unpack(name, stage.part(0, 0.1)));
    buffer_.open(QIODevice::ReadOnly);
    xml_.setDevice(&buffer_);
}

bool XmlPart::next() {
    constexpr int deepest = 100;
    stage_.tick(++steps_, static_cast<std::size_t>(buffer_.pos()), static_cast<std::size_t>(buffer_.size()));
    if (xml_.atEnd())
        return false;
    xml_.readNext();
    depth_ += static_cast<int>(xml_.isStartElement()) - static_cast<int>(xml_.isEndElement());
    if (xml_.hasError() || xml_.isDTD())
        refusePart(name_, "is damaged at line " + std::to_string(xml_.lineNumber()));
    if (depth_ > deepest)
        refusePart(name_, "nests more than " + std::to_string(deepest) + " deep, the limit");
    return true;
}

QString XmlPart::attribute(QStringView name) const {
    for (const QXmlStreamAttribute& attribute : xml_.attributes())
        if (attribute.name() == name)
            return attribute.value().toString();
    return {};
}

void XmlPart::skipElement() {
    for (const int inside = depth_; depth_ >= inside && next();) {
    }
}

} // namespace mfg::tables

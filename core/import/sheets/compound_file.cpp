#include "core/import/sheets/compound_file.h"

#include "core/scenario/input_error.h"

// Offsets are those of Microsoft's specification [MS-CFB].
namespace mfg::tables {
namespace {

constexpr std::uint64_t lastRegularSector = 0xFFFFFFFA;

/// Bytes in sectors of one size, and the table that gives each sector's successor.
struct Sectors {
    std::string_view bytes;
    std::size_t size = 0;
    std::string successors = {};

    /// The last one may be cut short.
    std::string_view at(std::uint64_t sector) const {
        if (sector * size >= bytes.size())
            refuseDamagedXls();
        return bytes.substr(sector * size, size);
    }

    /// A chain longer than the file runs in a circle.
    void append(std::string& chain, std::uint64_t sector) const {
        chain += at(sector);
        if (chain.size() > bytes.size())
            refuseDamagedXls();
    }

    std::string chainFrom(std::uint64_t sector) const {
        std::string chain;
        for (; sector <= lastRegularSector; sector = numberAt(successors, 4 * sector, 4))
            append(chain, sector);
        return chain;
    }
};

Sectors sectorsOf(std::string_view file) {
    const std::uint64_t shift = numberAt(file, 30, 2);
    if ((shift != 9 && shift != 12) || file.size() <= std::size_t{1} << shift)
        refuseDamagedXls();
    const std::size_t size = std::size_t{1} << shift;
    Sectors sectors{file.substr(size), size};
    // The header lists the first sectors of the table; further lists each end with the place of the next.
    std::string list(file.substr(76, 436));
    for (std::uint64_t next = numberAt(file, 68, 4);
         next <= lastRegularSector && numberAt(file, 72, 4) > 0;) {
        list += sectors.at(next).substr(0, size - 4);
        next = numberAt(sectors.at(next), size - 4, 4);
        if (list.size() > file.size())
            refuseDamagedXls();
    }
    for (std::uint64_t i = 0; i < numberAt(file, 44, 4); ++i)
        sectors.append(sectors.successors, numberAt(list, 4 * i, 4));
    return sectors;
}

} // namespace

void refuseDamagedXls() {
    throw InputError(
        "This .xls workbook is damaged or cut short. Download it again, or open it in a spreadsheet "
        "and save it as .xlsx or CSV.");
}

std::uint64_t numberAt(std::string_view bytes, std::size_t offset, std::size_t size) {
    if (offset > bytes.size() || size > bytes.size() - offset)
        refuseDamagedXls();
    std::uint64_t number = 0;
    for (std::size_t i = size; i-- > 0;)
        number = number << 8U | static_cast<unsigned char>(bytes[offset + i]);
    return number;
}

std::optional<std::string> streamOfCompoundFile(std::string_view file, const QStringList& names) {
    constexpr std::size_t entrySize = 128;
    const Sectors sectors = sectorsOf(file);
    const std::string directory = sectors.chainFrom(numberAt(file, 48, 4));
    for (const QString& wanted : names)
        for (std::size_t entry = 0; entry + entrySize <= directory.size(); entry += entrySize) {
            QString name;
            for (std::size_t at = entry; at < entry + 64 && numberAt(directory, at, 2) != 0; at += 2)
                name += QChar(static_cast<char16_t>(numberAt(directory, at, 2)));
            if (name.compare(wanted, Qt::CaseInsensitive) != 0)
                continue;
            const std::uint64_t start = numberAt(directory, entry + 116, 4);
            const std::uint64_t size = numberAt(directory, entry + 120, 4);
            if (size >= numberAt(file, 56, 4))
                return sectors.chainFrom(start).substr(0, size);
            // Short streams lie in small sectors, inside the stream of the first entry.
            const std::string small = sectors.chainFrom(numberAt(directory, 116, 4));
            return Sectors{small, 64, sectors.chainFrom(numberAt(file, 60, 4))}.chainFrom(start).substr(0,
                                                                                                        size);
        }
    return std::nullopt;
}

} // namespace mfg::tables

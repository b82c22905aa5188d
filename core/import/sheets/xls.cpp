#include "core/import/qt_bytes.h"
#include "core/import/sheets/compound_file.h"
#include "core/import/sheets/number_formats.h"
#include "core/import/sheets/workbook.h"

#include <algorithm>
#include <array>
#include <bit>

// Records are those of Microsoft's specification [MS-XLS]. FreeXL is not used because it drops the results of
// formulas, takes a number formatted as 0 "MWh" for a time, and crashes on some damaged files.
#include "core/import/code_pages.h"

namespace mfg::tables {
namespace {

enum class RecordType : std::uint16_t {
    Formula = 0x06,
    End = 0x0A,
    DateMode = 0x22,
    Password = 0x2F,
    Continuation = 0x3C,
    CodePage = 0x42,
    Sheet = 0x85,
    PackedNumbers = 0xBD,
    RichLabel = 0xD6,
    Style = 0xE0,
    MergedRanges = 0xE5,
    SharedTexts = 0xFC,
    SharedLabel = 0xFD,
    Number = 0x203,
    Label = 0x204,
    FormulaText = 0x207,
    PackedNumber = 0x27E,
    Format = 0x41E,
    Begin = 0x809
};

/// Reads a stream record by record, and each record from left to right, on into its continuations.
class RecordReader {
public:
    RecordReader(std::string_view stream, std::size_t start) : stream_(stream), next_(start) {}

    RecordType next() {
        const auto type = static_cast<RecordType>(numberAt(stream_, next_, 2));
        const std::size_t size = numberAt(stream_, next_ + 2, 2);
        rest_ = stream_.substr(next_ + 4, size);
        next_ += 4 + size;
        return type;
    }

    std::size_t left() const { return rest_.size(); }
    bool continues() const {
        return static_cast<RecordType>(numberAt(stream_, next_, 2)) == RecordType::Continuation;
    }

    std::uint64_t number(std::size_t size) {
        refill();
        const std::uint64_t value = numberAt(rest_, 0, size);
        rest_.remove_prefix(size);
        return value;
    }

    void skip(std::uint64_t size) {
        for (; size > 0; --size)
            number(1);
    }

    /// After a length of `lengthSize` bytes. Before Excel 97, text was plain bytes in a code page.
    QString text(std::size_t lengthSize, const std::string& codePage) {
        const bool unicode = codePage.empty();
        const std::uint64_t length = number(lengthSize);
        std::uint64_t flags = unicode && (length > 0 || left() > 0) ? number(1) : 0;
        const std::uint64_t runs = (flags & 8U) != 0 ? number(2) : 0;
        const std::uint64_t extras = (flags & 4U) != 0 ? number(4) : 0;
        QString text;
        for (std::uint64_t i = 0; i < length; ++i) {
            // Each continuation says anew whether its characters take one byte or two.
            flags = unicode && left() == 0 ? number(1) : flags;
            text += QChar(static_cast<char16_t>(number(1 + (flags & 1U))));
        }
        skip(4 * runs + extras);
        const auto converted = unicode ? std::nullopt : convertToUtf8(viewOf(text.toLatin1()), codePage);
        return converted ? QString::fromStdString(converted->text) : text;
    }

private:
    std::string_view stream_;
    std::string_view rest_;
    std::size_t next_;

    void refill() {
        if (rest_.empty() && next() != RecordType::Continuation)
            refuseDamagedXls();
    }
};

/// Thirty bits of an integer or of a double, perhaps in hundredths.
double unpackedNumber(std::uint64_t packed) {
    const double number = (packed & 2U) != 0 ? static_cast<std::int32_t>(packed) >> 2
                                             : std::bit_cast<double>(packed >> 2U << 34U);
    return (packed & 1U) != 0 ? number / 100 : number;
}

struct PlacedCell {
    std::size_t row = 0;
    std::size_t column = 0;
    std::string text = {};
};

class XlsReader {
public:
    explicit XlsReader(std::string stream) : stream_(std::move(stream)) {
        RecordReader record(stream_, 0);
        if (record.next() != RecordType::Begin)
            refuseDamagedXls();
        codePage_ = record.number(2) >= 0x600 ? "" : "windows-1252";
        for (RecordType type = record.next(); type != RecordType::End; type = record.next())
            readSetting(type, record);
    }

    const std::vector<std::string>& names() const { return names_; }
    const std::set<std::size_t>& hidden() const { return hidden_; }

    Cells cellsOf(std::size_t sheet, const Stage& stage) {
        std::vector<PlacedCell> placed;
        std::vector<MergedRange> merged;
        RecordReader record(stream_, starts_.at(sheet));
        // A chart on the sheet has its own beginning and end.
        for (std::size_t depth = 0, step = 0; step == 0 || depth > 0; ++step) {
            stage.tick(step, std::min(16 * step, stream_.size()), stream_.size());
            const RecordType type = record.next();
            if (type == RecordType::Begin)
                ++depth;
            else if (type == RecordType::End && depth > 0)
                --depth;
            else if (depth == 1 && type == RecordType::MergedRanges)
                readRanges(record, merged);
            else if (depth == 1)
                readCells(type, record, placed);
        }
        std::ranges::stable_sort(placed, {},
                                 [](const PlacedCell& cell) { return std::pair(cell.row, cell.column); });
        Cells cells;
        for (std::size_t i = 0, filled = 0; i < placed.size(); ++i) {
            for (; filled <= placed[i].column; ++filled) {
                budget_.spend(1, 0);
                cells.add(filled == placed[i].column ? std::string_view(placed[i].text) : "");
            }
            if (i + 1 == placed.size() || placed[i + 1].row != placed[i].row) {
                cells.endRow(placed[i].row + 1);
                filled = 0;
            }
        }
        return withRangesFilled(std::move(cells), std::move(merged), budget_);
    }

private:
    std::string stream_;
    std::string codePage_; ///< Empty for Unicode.
    std::set<std::size_t> hidden_;
    std::vector<std::string> names_;
    std::vector<std::size_t> starts_;
    std::vector<std::string> texts_;
    NumberFormats formats_;
    CellBudget budget_;

    void readSetting(RecordType type, RecordReader& record) {
        switch (type) {
        case RecordType::Password:
            throw InputError("This workbook is protected by a password. Save a copy without one.");
        case RecordType::DateMode: formats_.countFrom1904(record.number(2) == 1); break;
        case RecordType::CodePage:
            if (const std::uint64_t page = record.number(2); !codePage_.empty() && page != 0x8001)
                codePage_ = page == 10'000 || page == 0x8000 ? "macintosh" : "cp" + std::to_string(page);
            break;
        case RecordType::Format: {
            const auto id = static_cast<int>(record.number(2));
            formats_.addFormat(id, record.text(codePage_.empty() ? 2 : 1, codePage_));
            break;
        }
        case RecordType::Style: formats_.addStyle(static_cast<int>(record.number(4) >> 16U)); break;
        case RecordType::Sheet:
            // Charts and macros are sheets of other kinds.
            if (const std::uint64_t header = record.number(6); header >> 40U == 0) {
                if ((header >> 32U & 3U) != 0)
                    hidden_.insert(starts_.size());
                starts_.push_back(header & 0xFFFFFFFFU);
                names_.push_back(cellOfText(record.text(1, codePage_)));
            }
            break;
        case RecordType::SharedTexts:
            for (std::uint64_t count = record.number(8) >> 32U;
                 count > 0 && (record.left() > 0 || record.continues()); --count) {
                texts_.push_back(cellOfText(record.text(2, {})));
                budget_.spend(1, 0);
            }
            break;
        default: break;
        }
    }

    std::string valueIn(RecordType type, RecordReader& record) const {
        const std::size_t style = record.number(2);
        if (type == RecordType::Label || type == RecordType::RichLabel)
            return cellOfText(record.text(2, codePage_));
        if (type == RecordType::SharedLabel) {
            const std::size_t index = record.number(4);
            if (index >= texts_.size())
                refuseDamagedXls();
            return texts_[index];
        }
        // A formula's result that is no number has the bits of a NaN, and so gives an empty cell.
        const bool packed = type == RecordType::PackedNumber || type == RecordType::PackedNumbers;
        return formats_.cellOf(
            packed ? unpackedNumber(record.number(4)) : std::bit_cast<double>(record.number(8)), style);
    }

    static void readRanges(RecordReader& record, std::vector<MergedRange>& merged) {
        const auto next = [&] { return static_cast<std::size_t>(record.number(2)); };
        for (next(); record.left() >= 8;)
            merged.push_back({next() + 1, next() + 1, next(), next()});
    }

    void readCells(RecordType type, RecordReader& record, std::vector<PlacedCell>& placed) {
        if (type == RecordType::FormulaText && !placed.empty())
            placed.back().text = cellOfText(record.text(2, codePage_));
        if (std::ranges::count(std::array{RecordType::Formula, RecordType::Number, RecordType::PackedNumber,
                                          RecordType::PackedNumbers, RecordType::Label, RecordType::RichLabel,
                                          RecordType::SharedLabel},
                               type) == 0)
            return;
        const std::size_t row = record.number(2);
        std::size_t column = record.number(2);
        do {
            placed.push_back({row, column++, valueIn(type, record)});
            budget_.spend(1, placed.back().text.size());
        } while (type == RecordType::PackedNumbers && record.left() >= 6);
    }
};

} // namespace

Workbook openXls(const QByteArray& bytes) {
    auto stream = streamOfCompoundFile(viewOf(bytes), {"Workbook", "Book"});
    if (!stream)
        throw InputError(
            "This Office file is protected by a password, or is no workbook. Save its table as .xlsx or "
            "CSV, without a password.");
    const auto reader = std::make_shared<XlsReader>(std::move(*stream));
    return {reader->names(),
            [reader](std::size_t sheet, const Stage& stage) { return reader->cellsOf(sheet, stage); },
            reader->hidden()};
}

} // namespace mfg::tables

#pragma once

#include "core/import/table_import.h"

namespace mfg::tables {

struct DecodedText {
    QByteArray text; ///< UTF-8, without a mark or padding.
    std::string encoding;
    bool guessed = false; ///< A code page, which the bytes cannot prove.
};

/// In the chosen encoding; else as Unicode; else in a code page that spells an expected name, or the
/// likeliest.
DecodedText decodeTable(QByteArray bytes, const ReadingPlan& plan);

/// The code pages that are tried. Any other that the system knows can be chosen.
const std::vector<std::string>& commonCodePages();

} // namespace mfg::tables

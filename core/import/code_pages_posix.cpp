#include "core/import/code_pages.h"

#include <iconv.h>

#include <array>
#include <cerrno>
#include <cstdint>
#include <memory>

namespace mfg {

std::optional<ConvertedText> convertToUtf8(std::string_view bytes, const std::string& encoding) {
    iconv_t converter = iconv_open("UTF-8", encoding.c_str());
    if (reinterpret_cast<std::intptr_t>(converter) == -1)
        return std::nullopt;
    const std::unique_ptr<void, decltype(&iconv_close)> closer(converter, iconv_close);
    ConvertedText converted;
    char* in = const_cast<char*>(bytes.data()); // iconv only reads it.
    std::size_t left = bytes.size();
    std::array<char, 4096> buffer{};
    for (bool flushed = false; !flushed;) {
        char* out = buffer.data();
        std::size_t room = buffer.size();
        flushed = left == 0; // Some converters hold a letter back until they know that no accent follows.
        const bool failed =
            iconv(converter, flushed ? nullptr : &in, &left, &out, &room) == SIZE_MAX && errno != E2BIG;
        converted.text.append(buffer.data(), out);
        if (failed && left > 0) {
            converted.text += "\xEF\xBF\xBD";
            converted.faulty = true;
            ++in;
            --left;
        }
    }
    return converted;
}

} // namespace mfg

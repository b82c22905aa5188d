#include "core/files/packing.h"

#include <boost/beast/zlib/deflate_stream.hpp>
#include <boost/beast/zlib/inflate_stream.hpp>
#include <boost/crc.hpp>

namespace mfg {
namespace {

namespace deflate = boost::beast::zlib;

constexpr std::string_view base64Letters = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_";
constexpr std::size_t checksumSize = 4;

std::string checksumOf(std::string_view bytes) {
    boost::crc_32_type crc;
    crc.process_bytes(bytes.data(), bytes.size());
    std::string sum;
    for (std::size_t byte = 0; byte < checksumSize; ++byte)
        sum += static_cast<char>(crc.checksum() >> (8 * byte));
    return sum;
}

/// The same bits, from units of one width to units of another. A last unit that is not full is padded or
/// dropped.
std::string regrouped(std::string_view units, unsigned from, unsigned to) {
    std::string result;
    unsigned bits = 0;
    unsigned count = 0;
    for (const char unit : units) {
        bits = bits << from | static_cast<unsigned char>(unit);
        for (count += from; count >= to; count -= to)
            result += static_cast<char>(bits >> (count - to) & ((1U << to) - 1));
    }
    if (count > 0 && to < from)
        result += static_cast<char>(bits << (to - count) & ((1U << to) - 1));
    return result;
}

} // namespace

std::string packForAddress(std::string_view bytes) {
    deflate::deflate_stream stream;
    stream.reset(9, 15, 8, deflate::Strategy::normal);
    std::string packed(stream.upper_bound(bytes.size()) + 16, '\0');
    deflate::z_params flow{.next_in = bytes.data(),
                           .avail_in = bytes.size(),
                           .next_out = packed.data(),
                           .avail_out = packed.size()};
    boost::system::error_code ended;
    stream.write(flow, deflate::Flush::finish, ended);
    packed.resize(flow.total_out);
    std::string text = regrouped(packed + checksumOf(packed), 8, 6);
    for (char& letter : text)
        letter = base64Letters[static_cast<std::size_t>(letter)];
    return text;
}

std::optional<std::string> unpackFromAddress(std::string_view text, std::size_t limit) {
    if (text.find_first_not_of(base64Letters) != std::string_view::npos)
        return std::nullopt;
    std::string sixes(text);
    for (char& letter : sixes)
        letter = static_cast<char>(base64Letters.find(letter));
    const std::string packed = regrouped(sixes, 6, 8);
    if (packed.size() <= checksumSize ||
        !packed.ends_with(checksumOf(packed.substr(0, packed.size() - checksumSize))))
        return std::nullopt;
    // The checksum goes in too, because the stream looks some bits ahead before it sees its end.
    std::string bytes(limit + 1, '\0');
    deflate::z_params flow{.next_in = packed.data(),
                           .avail_in = packed.size(),
                           .next_out = bytes.data(),
                           .avail_out = bytes.size()};
    boost::system::error_code ended;
    deflate::inflate_stream().write(flow, deflate::Flush::finish, ended);
    if (ended != deflate::error::end_of_stream || flow.total_out > limit)
        return std::nullopt;
    return bytes.substr(0, flow.total_out);
}

} // namespace mfg

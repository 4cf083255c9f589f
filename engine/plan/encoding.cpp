#include "plan/encoding.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <boost/locale/utf.hpp>
#include <iterator>

#include "support/input_error.hpp"

namespace czsweep::planning {
namespace {

using boost::locale::utf::is_valid_codepoint;
using boost::locale::utf::utf_traits;

constexpr char32_t byte_order_mark = 0xfeff;

char32_t from_windows_1252(unsigned char byte) {
    constexpr std::u32string_view from_0x80 = U"€�‚ƒ„…†‡ˆ‰Š‹Œ�Ž��‘’“”•–—˜™š›œ�žŸ";
    return byte >= 0x80 && byte < 0xa0 ? from_0x80[byte - 0x80U] : byte;
}

struct Character {
    char32_t code;
    std::size_t bytes;
};

struct Encoding {
    std::size_t width = 1;  ///< Bytes in a code unit.
    bool big_endian = false;

    /// The code unit at that position. Past the end of the bytes it is no valid character.
    [[nodiscard]] char32_t unit(std::string_view bytes, std::size_t position = 0) const {
        if (bytes.size() < (position + 1) * width) {
            return boost::locale::utf::incomplete;
        }
        char32_t value = 0;
        for (std::size_t i = 0; i < width; ++i) {
            const std::size_t at = position * width + (big_endian ? i : width - 1 - i);
            value = (value << 8U) | static_cast<unsigned char>(bytes[at]);
        }
        return value;
    }

    /// The first character. In a wide encoding its code may be invalid.
    [[nodiscard]] Character first(std::string_view bytes) const {
        if (width == 1) {
            const char* end = bytes.data();
            const char32_t code = utf_traits<char>::decode(end, end + bytes.size());
            return is_valid_codepoint(code)
                       ? Character{code, static_cast<std::size_t>(end - bytes.data())}
                       : Character{from_windows_1252(bytes.front()), 1};
        }
        if (width == 4 || is_valid_codepoint(unit(bytes))) {
            return {unit(bytes), width};
        }
        const std::array surrogates{unit(bytes), unit(bytes, 1)};
        const char32_t* start = surrogates.data();
        return {utf_traits<char16_t>::decode(start, start + (bytes.size() < 4 ? 0 : 2)), 4};
    }
};

/// YAML's rule: a wide encoding starts with a byte-order mark or an ASCII character.
Encoding encoding_of(std::string_view bytes) {
    for (const Encoding wide : {Encoding{4, false}, {4, true}, {2, false}, {2, true}}) {
        if (wide.unit(bytes) == byte_order_mark || wide.unit(bytes) < 0x80) {
            return wide;
        }
    }
    return {};
}

}  // namespace

std::string decode_text(std::string_view bytes, const std::string& file_name) {
    const Encoding encoding = encoding_of(bytes);
    std::string text;
    const auto here = [&] {
        return fmt::format("{}:{}", file_name, 1 + std::count(text.begin(), text.end(), '\n'));
    };
    char32_t previous = 0;
    while (!bytes.empty()) {
        const auto [code, size] = encoding.first(bytes);
        if (!is_valid_codepoint(code)) {
            throw InputError(here(), fmt::format("this is not valid UTF-{}; save the file as UTF-8",
                                                 8 * encoding.width));
        }
        bytes.remove_prefix(size);
        const bool dos_end_of_file = code == 0x1a && bytes.empty();
        if (code == '\r' || code == '\n') {
            text += previous == '\r' && code == '\n' ? "" : "\n";
        } else if (code < 0x20 && code != '\t' && !dos_end_of_file) {
            throw InputError(here(), fmt::format("control character {:#04x}; is this a text file?",
                                                 static_cast<unsigned>(code)));
        } else if (code != byte_order_mark && !dos_end_of_file) {
            utf_traits<char>::encode(code, std::back_inserter(text));
        }
        previous = code;
    }
    return text;
}

}  // namespace czsweep::planning

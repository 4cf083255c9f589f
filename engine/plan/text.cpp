#include "plan/text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <numeric>
#include <optional>
#include <vector>

#include "plan/input_error.hpp"

namespace czsweep {
namespace {

struct Character {
    char32_t code;
    std::size_t bytes;
};

constexpr char32_t byte_order_mark = 0xfeff;

bool is_character(char32_t code) {
    return code <= 0x10ffff && (code < 0xd800 || code > 0xdfff);
}

/// The character that the text starts with, if that is valid UTF-8.
std::optional<Character> first_utf8(std::string_view text) {
    const auto lead = static_cast<unsigned char>(text.front());
    if (lead < 0x80) {
        return Character{lead, 1};
    }
    const std::size_t bytes = lead >= 0xf0 ? 4 : lead >= 0xe0 ? 3 : 2;
    if (lead < 0xc0 || lead > 0xf4 || text.size() < bytes) {
        return std::nullopt;
    }
    char32_t code = lead & (0x7fU >> bytes);
    for (const char byte : text.substr(1, bytes - 1)) {
        if ((byte & 0xc0) != 0x80) {
            return std::nullopt;
        }
        code = (code << 6U) | static_cast<char32_t>(byte & 0x3f);
    }
    constexpr std::array<char32_t, 5> smallest = {0, 0, 0x80, 0x800, 0x10000};
    if (code < smallest.at(bytes) || !is_character(code)) {
        return std::nullopt;
    }
    return Character{code, bytes};
}

void append_utf8(std::string& text, char32_t code) {
    const unsigned tail = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    constexpr std::array<char32_t, 4> lead = {0, 0xc0, 0xe0, 0xf0};
    text += static_cast<char>(lead.at(tail) | (code >> (6 * tail)));
    for (unsigned i = tail; i > 0; --i) {
        text += static_cast<char>(0x80U | ((code >> (6 * (i - 1))) & 0x3fU));
    }
}

char32_t from_windows_1252(unsigned char byte) {
    constexpr std::u32string_view from_0x80 = U"€�‚ƒ„…†‡ˆ‰Š‹Œ�Ž��‘’“”•–—˜™š›œ�žŸ";
    return byte >= 0x80 && byte < 0xa0 ? from_0x80[byte - 0x80U] : byte;
}

struct Encoding {
    std::size_t width = 1;  ///< Bytes in a code unit.
    bool big_endian = false;

    [[nodiscard]] char32_t unit(std::string_view bytes) const {
        char32_t value = 0;
        for (std::size_t i = 0; i < width; ++i) {
            value =
                (value << 8U) | static_cast<unsigned char>(bytes[big_endian ? i : width - 1 - i]);
        }
        return value;
    }

    /// Nothing where the bytes end early or are not valid in a wide encoding.
    [[nodiscard]] std::optional<Character> first(std::string_view bytes) const {
        if (width == 1) {
            const auto byte = static_cast<unsigned char>(bytes.front());
            return first_utf8(bytes).value_or(Character{from_windows_1252(byte), 1});
        }
        if (bytes.size() < width) {
            return std::nullopt;
        }
        const char32_t code = unit(bytes);
        if (width == 2 && code >> 10U == 0x36 && bytes.size() >= 4) {
            if (const char32_t low = unit(bytes.substr(2)); low >> 10U == 0x37) {
                return Character{0x10000 + ((code & 0x3ffU) << 10U) + (low & 0x3ffU), 4};
            }
        }
        return is_character(code) ? std::optional(Character{code, width}) : std::nullopt;
    }
};

/// YAML's rule: a wide encoding starts with a byte-order mark or an ASCII character.
Encoding encoding_of(std::string_view bytes) {
    for (const Encoding wide : {Encoding{4, false}, {4, true}, {2, false}, {2, true}}) {
        if (bytes.size() >= wide.width &&
            (wide.unit(bytes) == byte_order_mark || wide.unit(bytes) < 0x80)) {
            return wide;
        }
    }
    return {};
}

/// Control characters, and the marks that break lines or reverse the direction of text.
bool steers_terminal(char32_t code) {
    return code < 0x20 || (code >= 0x7f && code < 0xa0) || (code >= 0x2028 && code <= 0x202e) ||
           (code >= 0x2066 && code <= 0x2069);
}

/// Insertions, deletions, substitutions and swaps of neighbours that turn one word into the other.
std::size_t edit_distance(std::string_view a, std::string_view b) {
    std::vector<std::size_t> row(b.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    std::vector<std::size_t> last = row;
    std::vector<std::size_t> before_last = row;
    for (std::size_t i = 1; i <= a.size(); ++i) {
        std::swap(before_last, last);
        std::swap(last, row);
        row[0] = i;
        for (std::size_t j = 1; j <= b.size(); ++j) {
            row[j] = std::min(
                {last[j] + 1, row[j - 1] + 1, last[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
                row[j] = std::min(row[j], before_last[j - 2] + 1);
            }
        }
    }
    return row.back();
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
        const std::optional<Character> next = encoding.first(bytes);
        if (!next) {
            throw InputError(here(), fmt::format("this is not valid UTF-{}; save the file as UTF-8",
                                                 8 * encoding.width));
        }
        bytes.remove_prefix(next->bytes);
        const char32_t code = next->code;
        const bool dos_end_of_file = code == 0x1a && bytes.empty();
        if (code == '\r' || code == '\n') {
            text += previous == '\r' && code == '\n' ? "" : "\n";
        } else if (code < 0x20 && code != '\t' && !dos_end_of_file) {
            throw InputError(here(), fmt::format("control character {:#04x}; is this a text file?",
                                                 static_cast<unsigned>(code)));
        } else if (code != byte_order_mark && !dos_end_of_file) {
            append_utf8(text, code);
        }
        previous = code;
    }
    return text;
}

std::string printable(std::string_view text) {
    std::string shown;
    while (!text.empty()) {
        const std::optional<Character> next = first_utf8(text);
        const std::string_view bytes = text.substr(0, next ? next->bytes : 1);
        if (next && !steers_terminal(next->code)) {
            shown += bytes;
        } else {
            for (const char byte : bytes) {
                shown += fmt::format("\\x{:02x}", static_cast<unsigned char>(byte));
            }
        }
        text.remove_prefix(bytes.size());
    }
    return shown;
}

std::string in_quotes(std::string_view text) {
    constexpr std::size_t longest = 60;
    std::size_t end = std::min(text.size(), longest);
    while (end > 0 && end < text.size() && (text[end] & 0xc0) == 0x80) {
        --end;
    }
    return "'" + printable(text.substr(0, end)) + (end < text.size() ? "...'" : "'");
}

std::string_view trimmed(std::string_view text) {
    for (std::size_t before = 0; before != text.size();) {
        before = text.size();
        for (const std::string_view space : {" ", "\t", "\n", "\r", "\u00a0", "\u2009", "\u202f"}) {
            text.remove_prefix(text.starts_with(space) ? space.size() : 0);
            text.remove_suffix(text.ends_with(space) ? space.size() : 0);
        }
    }
    return text;
}

std::string lower_case(std::string_view text) {
    std::string lower(text);
    for (char& c : lower) {
        c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
    }
    return lower;
}

std::string replaced(std::string_view text, std::string_view old_part, std::string_view new_part) {
    std::string result;
    for (std::size_t at = 0; (at = text.find(old_part)) != std::string_view::npos;) {
        result.append(text.substr(0, at)).append(new_part);
        text.remove_prefix(at + old_part.size());
    }
    return result.append(text);
}

std::string listed(std::span<const std::string_view> names, std::string_view conjunction) {
    std::string text;
    for (std::size_t i = 0; i < names.size(); ++i) {
        text += i == 0 ? "" : i + 1 < names.size() ? ", " : fmt::format(" {} ", conjunction);
        text += names[i];
    }
    return text;
}

std::string suggestion(std::string_view word, std::span<const std::string_view> names) {
    const std::string typed = lower_case(word.substr(0, 64));
    const std::size_t farthest = std::max<std::size_t>(typed.size() > 2 ? 1 : 0, typed.size() / 3);
    std::string_view best;
    std::size_t best_distance = farthest + 1;
    for (const std::string_view name : names) {
        const std::string lower = lower_case(name);
        std::size_t distance = edit_distance(typed, lower);
        if (typed.size() >= 3 && lower.find(typed) != std::string::npos) {
            distance = std::min(distance, farthest);
        }
        if (distance < best_distance) {
            best = name;
            best_distance = distance;
        }
    }
    return best.empty() ? "" : "; did you mean " + in_quotes(best) + "?";
}

}  // namespace czsweep

#include "support/text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/algorithm/string/case_conv.hpp>
#include <boost/algorithm/string/replace.hpp>
#include <boost/algorithm/string/split.hpp>
#include <boost/locale/utf.hpp>
#include <numeric>
#include <set>
#include <vector>

namespace czsweep {
namespace {

namespace utf = boost::locale::utf;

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

std::string printable(std::string_view text) {
    std::string shown;
    while (!text.empty()) {
        const char* end = text.data();
        const utf::code_point code = utf::utf_traits<char>::decode(end, end + text.size());
        const bool valid = utf::is_valid_codepoint(code);
        const std::string_view bytes = text.substr(0, valid ? end - text.data() : 1);
        if (valid && !steers_terminal(code)) {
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

std::string shell_quoted(std::string_view word) {
    constexpr std::string_view plain =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=.,/:@%";
    if (!word.empty() && word.find_first_not_of(plain) == std::string_view::npos) {
        return std::string(word);
    }
    return "'" + replaced(word, "'", R"('\'')") + "'";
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
    return boost::algorithm::to_lower_copy(std::string(text), std::locale::classic());
}

std::string replaced(std::string_view text, std::string_view old_part, std::string_view new_part) {
    return boost::algorithm::replace_all_copy(std::string(text), old_part, new_part);
}

std::vector<std::string_view> split_names(std::string_view list) {
    std::vector<boost::iterator_range<std::string_view::const_iterator>> parts;
    boost::algorithm::split(parts, list, [](char letter) { return letter == ','; });
    std::vector<std::string_view> names;
    names.reserve(parts.size());
    for (const auto& part : parts) {
        names.push_back(trimmed({part.begin(), part.end()}));
    }
    return names;
}

std::vector<std::string> numbered_by_age(std::span<const std::string> names) {
    std::vector<std::string> distinct(names.size());
    std::set<std::string> taken;
    for (std::size_t i = names.size(); i-- > 0;) {
        if (taken.insert(names[i]).second) {
            distinct[i] = names[i];
        }
    }
    for (std::size_t i = 0; i < names.size(); ++i) {
        for (int suffix = 1; distinct[i].empty(); ++suffix) {
            if (std::string name = fmt::format("{}_{}", names[i], suffix);
                taken.insert(name).second) {
                distinct[i] = std::move(name);
            }
        }
    }
    return distinct;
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

#include "plan/commas.hpp"

#include <fmt/format.h>

#include "support/text.hpp"

namespace czsweep::planning {
namespace {

/// True for 3,100 and 1,000,000.5, but not for 0,100 or 3,10.
bool groups_thousands(std::string_view number) {
    const std::string_view whole = number.substr(0, number.find('.'));
    for (std::size_t i = 0; i < whole.size(); ++i) {
        if ((whole[i] == ',') != ((whole.size() - i) % 4 == 0)) {
            return false;
        }
    }
    return whole.size() > 4 && whole.front() != '0' && number.rfind(',') < whole.size();
}

}  // namespace

std::string comma_advice(std::string_view text, std::size_t comma) {
    constexpr std::string_view marks = "0123456789,.";
    const std::size_t before = text.find_last_not_of(marks, comma);
    const std::size_t start = before == std::string_view::npos ? 0 : before + 1;
    std::string_view number = text.substr(start, text.find_first_not_of(marks, comma) - start);
    number = number.substr(0, number.find_last_not_of(',') + 1);
    if (!groups_thousands(number)) {
        return "write a decimal point in place of a decimal comma";
    }
    std::string advice =
        fmt::format("write {} if commas separate thousands", in_quotes(replaced(number, ",", "")));
    if (number.find_first_of(",.") == number.find_last_of(",.")) {
        advice += fmt::format(", or {} for a decimal comma", in_quotes(replaced(number, ",", ".")));
    }
    return advice;
}

}  // namespace czsweep::planning

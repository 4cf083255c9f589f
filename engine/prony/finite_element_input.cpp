#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "prony/formats.hpp"
#include "support/text.hpp"

namespace czsweep::prony {
namespace {

/// A command or a data line, as its fields in lower case.
struct Card {
    std::size_t line;
    std::vector<std::string> fields;

    [[nodiscard]] std::string_view field(std::size_t i) const {
        return i < fields.size() ? std::string_view(fields[i]) : "";
    }
};

Card card_of(std::size_t line, std::string_view text) {
    Card card{line, cells_of(lower_case(text), ',')};
    while (!card.fields.empty() && card.fields.back().empty()) {
        card.fields.pop_back();
    }
    return card;
}

/// Both programs read an empty field as 0.
Stated number_in(const Card& card, std::size_t i, const Request& request) {
    const auto number = card.field(i).empty() ? Quantity{} : quantity_in(card.field(i));
    if (!number || !number->unit.empty()) {
        fail_at(request, card.line,
                fmt::format("expected a number, but found {}; parameters and expressions are not "
                            "evaluated",
                            in_quotes(card.field(i))));
    }
    return {*number, card.line};
}

[[noreturn]] void fail_as_second_series(const Card& card, std::size_t first_line,
                                        const Request& request) {
    fail_at(request, card.line,
            fmt::format("a second series begins here, after that of line {}; keep one material at "
                        "one temperature in the file",
                        first_line));
}

/// '!' begins a comment, and '$' separates commands on one line.
std::vector<Card> ansys_commands(std::span<const Line> lines) {
    std::vector<Card> commands;
    for (const auto& [number, text] : lines) {
        for (const std::string& command : cells_of(text.substr(0, text.find('!')), '$')) {
            commands.push_back(card_of(number, command));
        }
    }
    return commands;
}

bool begins_prony_table(const Card& command) {
    return command.field(0) == "tb" && command.field(1).starts_with("pron");
}

/// A count or a position in a table.
std::size_t whole_number_in(const Card& card, std::size_t i, const Request& request) {
    constexpr double largest = 1e6;
    const double number = number_in(card, i, request).value;
    if (number < 0 || number > largest || number != std::floor(number)) {
        fail_at(request, card.line, "expected a count, but found " + in_quotes(card.field(i)));
    }
    return static_cast<std::size_t>(number);
}

/// The constants of the table that the first command begins, by their position from 1.
std::map<std::size_t, Stated> ansys_constants(std::span<const Card> commands,
                                              const Request& request) {
    std::map<std::size_t, Stated> constants;
    std::size_t position = 1;
    for (const Card& command : commands.subspan(1)) {
        const std::string_view name = command.field(0);
        if (name == "tb") {
            break;
        }
        if ((name.starts_with("tbte") || name.starts_with("tbfi")) && !constants.empty()) {
            fail_as_second_series(command, commands.front().line, request);
        }
        if (name.starts_with("tbda")) {
            const std::size_t start = whole_number_in(command, 1, request);
            position = start == 0 ? position : start;
            for (std::size_t i = 2; i < command.fields.size(); ++i, ++position) {
                if (!command.field(i).empty()) {
                    constants[position] = number_in(command, i, request);
                }
            }
        }
    }
    return constants;
}

/// Nothing if the field is a parameter, as the terms do not depend on it.
std::vector<StatedModulus> youngs_modulus_in(const Card& card, std::size_t i, bool is_long_term) {
    const std::optional<Quantity> number = quantity_in(card.field(i));
    if (!number || !number->unit.empty()) {
        return {};
    }
    return {{{*number, card.line}, is_long_term, ModulusKind::youngs}};
}

/// From "MP, EX, material, value" or "MPDATA, EX, material, position, value". It is instantaneous.
std::vector<StatedModulus> ansys_modulus(std::span<const Card> commands,
                                         std::string_view material) {
    for (const Card& command : commands) {
        const bool is_list = command.field(0).starts_with("mpda");
        if ((is_list || command.field(0) == "mp") && command.field(1) == "ex" &&
            command.field(2) == material) {
            return youngs_modulus_in(command, is_list ? 4 : 3, false);
        }
    }
    return {};
}

/// From the isotropic *Elastic of the material whose series begins at `series_line`. Abaqus takes
/// it as the long-term modulus, unless it has moduli=INSTANTANEOUS.
std::vector<StatedModulus> abaqus_modulus(std::span<const Line> lines, std::size_t series_line) {
    std::vector<StatedModulus> found;
    Card keyword{};
    for (const auto& [number, text] : lines) {
        const Card card = card_of(number, replaced(trimmed(text), " ", ""));
        if (card.field(0).starts_with("**")) {
            continue;
        }
        if (card.field(0) == "*material") {
            if (number > series_line) {
                break;
            }
            found.clear();
        }
        if (card.field(0).starts_with('*')) {
            keyword = card;
            continue;
        }
        const auto is_anisotropic = [](const std::string& option) {
            return option.starts_with("type=") && !option.starts_with("type=iso");
        };
        if (keyword.field(0) == "*elastic" && found.empty() &&
            std::ranges::none_of(keyword.fields, is_anisotropic)) {
            found = youngs_modulus_in(
                card, 0, std::ranges::count(keyword.fields, "moduli=instantaneous") == 0);
        }
    }
    return found;
}

}  // namespace

std::optional<WrittenSeries> read_ansys(std::span<const Line> lines, const Request& request) {
    const std::vector<Card> commands = ansys_commands(lines);
    const auto any_table = std::find_if(commands.begin(), commands.end(), begins_prony_table);
    if (any_table == commands.end()) {
        return std::nullopt;
    }
    // TB, PRONY, material, temperatures, terms, option
    const auto is_shear = [](const Card& command) {
        return begins_prony_table(command) &&
               (command.field(5).empty() || command.field(5).starts_with("shea"));
    };
    const auto table = std::find_if(any_table, commands.end(), is_shear);
    if (table == commands.end()) {
        fail_at(request, any_table->line, "the file has no TB,PRONY table of SHEAR terms");
    }
    if (const auto second = std::find_if(table + 1, commands.end(), is_shear);
        second != commands.end()) {
        fail_as_second_series(*second, table->line, request);
    }

    const auto constants = ansys_constants({table, commands.end()}, request);
    const std::size_t given = constants.empty() ? 0 : (constants.rbegin()->first + 1) / 2;
    const std::size_t declared = whole_number_in(*table, 4, request);
    if (declared != 0 && declared != given) {
        fail_at(request, table->line,
                fmt::format("TB declares {} terms, but TBDATA gives {}", declared, given));
    }
    WrittenSeries series{.line = table->line,
                         .constants = ansys_modulus(commands, table->field(2))};
    for (std::size_t term = 1; term <= given; ++term) {
        if (!constants.contains(2 * term - 1) || !constants.contains(2 * term)) {
            fail_at(request, table->line,
                    fmt::format("TBDATA lacks the share or the time of term {}", term));
        }
        series.terms.push_back({constants.at(2 * term - 1), constants.at(2 * term)});
    }
    return series;
}

std::optional<WrittenSeries> read_abaqus(std::span<const Line> lines, const Request& request) {
    std::optional<WrittenSeries> series;
    bool is_in_series = false;
    for (const auto& [number, whole_line] : lines) {
        const std::string_view text = trimmed(whole_line);
        if (text.starts_with("**")) {
            continue;
        }
        if (text.starts_with('*')) {
            const Card keyword = card_of(number, replaced(text, " ", ""));
            is_in_series = keyword.field(0) == "*viscoelastic";
            if (!is_in_series) {
                continue;
            }
            if (series) {
                fail_as_second_series(keyword, series->line, request);
            }
            if (std::none_of(keyword.fields.begin(), keyword.fields.end(), [](const auto& option) {
                    return option == "time=prony" || option == "frequency=prony";
                })) {
                fail_at(request, number,
                        "only *Viscoelastic, time=PRONY holds terms; fit a series to test data "
                        "first");
            }
            series = WrittenSeries{.line = number, .constants = abaqus_modulus(lines, number)};
        } else if (is_in_series) {
            const Card data = card_of(number, text);
            if (data.fields.size() != 3) {
                fail_at(request, number, "expected three numbers with commas: g_i, k_i and tau_i");
            }
            series->terms.push_back({number_in(data, 0, request), number_in(data, 2, request)});
        }
    }
    if (series && !series->terms.empty() &&
        std::all_of(series->terms.begin(), series->terms.end(),
                    [](const WrittenTerm& term) { return term.size.value == 0; })) {
        fail_at(request, series->line, "the series has no shear terms: every g_i is 0");
    }
    return series;
}

}  // namespace czsweep::prony

#include "plan/units.hpp"

#include <fmt/format.h>
#include <udunits2.h>

#include <array>
#include <cmath>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <utility>

#include "support/text.hpp"

namespace czsweep::planning {
namespace {

using Unit = std::unique_ptr<ut_unit, decltype(&ut_free)>;

struct Expectation {
    Dimension dimension;
    std::string_view noun;
    std::array<std::string_view, 4> examples;
    std::array<std::string_view, 6> others;  ///< With `examples`, what a hint may offer.
};

constexpr std::array expectations = {
    Expectation{Dimension::stress,
                "a stress",
                {"MPa", "GPa", "N/mm^2", "ksi"},
                {"Pa", "kPa", "TPa", "psi", "Msi", "bar"}},
    Expectation{Dimension::length,
                "a length",
                {"mm", "um", "m", "in"},
                {"nm", "µm", "cm", "ft", "mil", "micron"}},
    Expectation{Dimension::time,
                "a time",
                {"s", "min", "h", "day"},
                {"sec", "hr", "hour", "d", "yr", "year"}},
    Expectation{Dimension::viscosity,
                "a viscosity",
                {"Pa s", "MPa s", "GPa s", "MPa h"},
                {"kPa s", "Pa h", "GPa h", "psi s", "ksi s", "poise"}},
    Expectation{Dimension::stress_rate,
                "a stress per time",
                {"MPa/s", "MPa/min", "MPa/h", "ksi/min"},
                {"Pa/s", "kPa/s", "GPa/s", "psi/s", "psi/min", "ksi/s"}},
};

/// Common spellings that UDUNITS lacks.
std::string respelt(std::string_view typed) {
    std::string unit(typed);
    constexpr std::array<std::pair<std::string_view, std::string_view>, 10> spellings = {{
        {"⋅", "·"},
        {"∙", "·"},
        {" · ", "·"},
        {" * ", "*"},
        {"Pas", "Pa s"},
        {"Msi", "Mpsi"},
        {"hrs", "hr"},
        {"yrs", "yr"},
        {"mins", "min"},
        {"secs", "sec"},
    }};
    for (const auto& [theirs, ours] : spellings) {
        unit = unit.starts_with("Pasc") ? unit : replaced(unit, theirs, ours);
    }
    return unit;
}

/// Offers only a unit with the same letters. One that is a letter away, as ksi is from Msi and MPa
/// from kPa, has another size.
std::string unit_hint(std::string_view typed, const Expectation& wanted) {
    const auto letters = [](std::string_view unit) {
        std::string plain = replaced(lower_case(unit), "·", "");
        std::erase_if(plain, [](char c) { return c == ' ' || c == '.' || c == '*' || c == '^'; });
        return plain;
    };
    using Units = std::span<const std::string_view>;
    for (const Units units : {Units(wanted.examples), Units(wanted.others)}) {
        for (const std::string_view unit : units) {
            if (letters(unit) == letters(typed)) {
                return "; did you mean " + in_quotes(unit) + "?";
            }
        }
    }
    return "";
}

/// UDUNITS would take the numbers in "1 500 MPa" and "1 h 30" as factors, and also reads origins
/// and logarithms. Here a unit starts with a name, and its only numbers are one-digit exponents.
bool is_product_of_powers(std::string_view unit) {
    const auto is_letter = [](char c) {
        return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_' || (c & 0x80) != 0;
    };
    for (std::size_t i = 0; i < unit.size(); ++i) {
        const char c = unit[i];
        const std::string_view before = unit.substr(0, i);
        if (c >= '0' && c <= '9') {
            const bool after_name = i > 0 && is_letter(before.back()) && !before.ends_with("·");
            if (!after_name && !before.ends_with('^') && !before.ends_with('-') &&
                !before.ends_with("**")) {
                return false;
            }
        } else if (!is_letter(c) && (i == 0 || std::string_view(" ./*^-()").find(c) == unit.npos)) {
            return false;
        }
    }
    return true;
}

class Database {
public:
    Database() {
        ut_set_error_message_handler(ut_ignore);
        system_.reset(ut_read_xml(nullptr));
        if (!system_) {
            ut_status status{};
            throw std::runtime_error(fmt::format(
                "cannot read the UDUNITS-2 database {}; install it (libudunits2-data on Debian), "
                "or set UDUNITS2_XML_PATH to its udunits2.xml",
                printable(ut_get_path_xml(nullptr, &status))));
        }
    }

    struct Meaning {
        bool known = false;
        const Expectation* kind = nullptr;  ///< Null for a dimension that no key has.
        double in_si = 0;
    };

    /// UDUNITS keeps global state, so one thread uses it at a time.
    Meaning look_up(std::string_view typed) {
        const std::scoped_lock lock(mutex_);
        const auto [found, is_new] = meanings_.try_emplace(std::string(typed));
        if (is_new) {
            found->second = meaning_of(respelt(typed));
        }
        return found->second;
    }

private:
    [[nodiscard]] Unit parse(std::string_view text) const {
        return {ut_parse(system_.get(), std::string(text).c_str(), UT_UTF8), ut_free};
    }

    [[nodiscard]] Meaning meaning_of(const std::string& text) const {
        const Unit unit = is_product_of_powers(text) ? parse(text) : Unit(nullptr, ut_free);
        if (!unit) {
            return {};
        }
        for (const Expectation& kind : expectations) {
            const Unit si = parse(si_unit(kind.dimension));
            const std::unique_ptr<cv_converter, decltype(&cv_free)> converter(
                ut_get_converter(unit.get(), si.get()), cv_free);
            // UDUNITS also converts reciprocals, such as Hz to s. They do not keep 0.
            if (converter && cv_convert_double(converter.get(), 0) == 0) {
                const double size = cv_convert_double(converter.get(), 1);
                return {std::isnormal(size) && size > 0, &kind, size};
            }
        }
        return {.known = true};
    }

    std::unique_ptr<ut_system, decltype(&ut_free_system)> system_{nullptr, ut_free_system};
    std::map<std::string, Meaning> meanings_;
    std::mutex mutex_;
};

Database::Meaning look_up_unit(std::string_view unit) {
    static Database database;
    return database.look_up(unit);
}

}  // namespace

std::optional<double> find_unit(std::string_view unit, Dimension dimension) {
    const Database::Meaning meaning = look_up_unit(unit);
    const bool fits =
        meaning.known && meaning.kind != nullptr && meaning.kind->dimension == dimension;
    return fits ? std::optional(meaning.in_si) : std::nullopt;
}

double unit_in_si(const Key& key, std::string_view unit, const YamlNode& node) {
    const Expectation& wanted = expectations.at(static_cast<std::size_t>(key.dimension) - 1);
    const auto fail = [&](const std::string& fault, const std::string& hint = "") {
        node.fail(fmt::format("{} must be {}, in a unit such as {}, but {}{}", key.name,
                              wanted.noun, listed(wanted.examples, "or"), fault, hint));
    };
    if (unit.empty()) {
        fail(in_quotes(node.text) + " has no unit", "; each number needs its own");
    }
    const Database::Meaning meaning = look_up_unit(unit);
    if (!meaning.known) {
        fail(in_quotes(unit) + " is not a known unit", unit_hint(unit, wanted));
    }
    if (meaning.kind != &wanted) {
        fail(fmt::format("{} is {}", in_quotes(node.text),
                         meaning.kind != nullptr ? meaning.kind->noun : "of another dimension"),
             unit_hint(unit, wanted));
    }
    return meaning.in_si;
}

}  // namespace czsweep::planning

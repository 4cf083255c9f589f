#include "prony/headings.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "support/text.hpp"

namespace czsweep::prony {
namespace {

/// In lower case, and without punctuation.
constexpr std::array<std::pair<Meaning, std::string_view>, 7> names_by_meaning{{
    {Meaning::relaxation_time,
     "tau,taui,tauk,τ,τi,rho,rhoi,ρ,ρi,lambda,lambdai,λ,λi,ti,reltime,relaxtime,relaxationtime,"
     "relaxationtimes,tauiprony"},
    {Meaning::time, "t,time"},
    {Meaning::share,
     "g,gi,gk,alpha,alphai,α,αi,relmod,relativemodulus,relativemoduli,share,weight,giprony,eie0,"
     "gig0"},
    {Meaning::modulus, "e,ei,ek,modulus,moduli"},
    {Meaning::instantaneous_modulus, "e0,g0,instantaneousmodulus"},
    {Meaning::long_term_modulus,
     "einf,ginf,einfinity,ginfinity,e∞,g∞,ee,ge,longtermmodulus,equilibriummodulus"},
    {Meaning::creep, "d,di,j,ji,compliance,retardationtime,retardationtimes"},
}};

/// For a name from the lists above.
ModulusKind kind_of(std::string_view name) {
    if (name.ends_with("modulus")) {
        return ModulusKind::unstated;
    }
    return name.starts_with('e')   ? ModulusKind::youngs
           : name.starts_with('g') ? ModulusKind::shear
                                   : ModulusKind::unstated;
}

Heading heading_named(std::string_view written) {
    std::string name = lower_case(written);
    std::erase_if(name, [](char letter) {
        return std::string_view(" _-./\\${}#").find(letter) != std::string_view::npos;
    });
    for (const auto& [meaning, list] : names_by_meaning) {
        const std::vector<std::string_view> names = split_names(list);
        if (std::find(names.begin(), names.end(), name) != names.end()) {
            // G_i is a shear modulus, and g_i its share.
            const bool is_modulus = trimmed(written).starts_with('G') && name.size() <= 2;
            return {meaning == Meaning::share && is_modulus ? Meaning::modulus : meaning,
                    kind_of(name)};
        }
    }
    return {};
}

/// For a name, or a name and its symbol, as in "relaxation time tau_i".
Heading heading_of_words(std::string_view words) {
    Heading whole = heading_named(words);
    const std::size_t space = trimmed(words).rfind(' ');
    if (whole.meaning != Meaning::unknown || space == std::string_view::npos) {
        return whole;
    }
    const Heading name = heading_named(trimmed(words).substr(0, space));
    const Heading symbol = heading_named(trimmed(words).substr(space));
    if (name.meaning != symbol.meaning) {
        return {};
    }
    return symbol.kind == ModulusKind::unstated ? name : symbol;
}

}  // namespace

std::string unit_of(std::string_view cell) {
    std::string_view unit = trimmed(cell);
    if (unit.size() >= 2 && (unit.starts_with('[') || unit.starts_with('('))) {
        unit = trimmed(unit.substr(1, unit.size() - 2));
    }
    for (const std::string_view none :
         {"-", "--", "\u2013", "\u2014", "1", "none", "unitless", "dimensionless"}) {
        if (lower_case(unit) == none) {
            return "";
        }
    }
    return std::string(unit);
}

Heading heading_of(std::string_view cell) {
    if (Heading heading = heading_of_words(cell); heading.meaning != Meaning::unknown) {
        return heading;
    }
    for (const std::string_view mark : {"[", "(", " in ", "/", ",", "_", " "}) {
        const std::size_t at = cell.rfind(mark);
        if (at == std::string_view::npos) {
            continue;
        }
        if (Heading heading = heading_of_words(cell.substr(0, at));
            heading.meaning != Meaning::unknown) {
            const bool is_bracket = mark == "[" || mark == "(";
            heading.unit = unit_of(cell.substr(is_bracket ? at : at + mark.size()));
            return heading;
        }
    }
    return {};
}

}  // namespace czsweep::prony

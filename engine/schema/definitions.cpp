#include "schema/definitions.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <utility>

#include "schema/scramble.hpp"
#include "support/text.hpp"

namespace czsweep {
namespace {

/// A code has at most 15 digits, so that every program prints it exactly.
constexpr unsigned code_bits = 48;

std::vector<CreepTerm> creep_terms_of(const Contents& contents) {
    std::vector<CreepTerm> creep;
    std::vector<RelaxationTerm> relaxation;
    for (std::size_t i = 0; i < contents.times.size(); ++i) {
        if (contents.form == Form::creep_terms) {
            creep.push_back({contents.values[i], contents.times[i]});
        } else if (contents.form == Form::relaxation_terms) {
            relaxation.push_back({contents.values[i], contents.times[i]});
        }
    }
    return relaxation.empty() ? creep : to_creep_terms(std::move(relaxation));
}

std::vector<std::string> labels_of(const std::vector<Definition>& all) {
    std::vector<std::string> labels(all.size());
    for (KeyIndex key = 0; key < keys.size(); ++key) {
        std::vector<std::size_t> positions;
        std::vector<std::string> names;
        for (std::size_t i = 0; i < all.size(); ++i) {
            if (all[i].form().key == key) {
                positions.push_back(i);
                names.push_back(all[i].name());
            }
        }
        names = numbered_by_age(names);
        for (std::size_t i = 0; i < names.size(); ++i) {
            labels[positions[i]] = std::move(names[i]);
        }
    }
    return labels;
}

}  // namespace

double code_of(const Contents& contents) {
    std::uint64_t state = scrambled(1 + 2 * static_cast<std::uint64_t>(contents.form) +
                                    (contents.in_seconds ? 1 : 0));
    for (std::size_t i = 0; i < contents.times.size(); ++i) {
        for (const double number : {contents.times[i], contents.values[i]}) {
            state = scrambled(state ^ std::bit_cast<std::uint64_t>(number + 0.0));  // -0 becomes 0
        }
    }
    return static_cast<double>(state >> (64 - code_bits));
}

Definition::Definition(std::string name, Contents contents)
    : name_(std::move(name)),
      contents_(std::move(contents)),
      code_(code_of(contents_)),
      creep_terms_(creep_terms_of(contents_)) {}

const FormNames& Definition::form() const {
    return forms.at(static_cast<std::size_t>(contents_.form));
}

void Definition::assign(Parameters& parameters, double time_scale) const {
    const double unit = contents_.in_seconds ? time_scale : 1;
    if (contents_.form == Form::load_path) {
        for (std::size_t i = 0; i < contents_.times.size(); ++i) {
            parameters.load_path.push_back({contents_.times[i] / unit, contents_.values[i]});
        }
        return;
    }
    parameters.m = 0;  // Relaxation terms that are all 0 leave no creep term to override it.
    parameters.creep_terms = creep_terms_;
    for (CreepTerm& term : parameters.creep_terms) {
        term.theta /= unit;
    }
}

const Definition* Definitions::find(double code) const {
    const auto found = std::ranges::find(all_, code, &Definition::code);
    return found == all_.end() ? nullptr : &*found;
}

bool Definitions::add(std::span<const Definition> latest) {
    const auto same = [](const Definition& x, const Definition& y) {
        return x.code() == y.code() && x.name() == y.name();
    };
    if (latest.size() <= all_.size() &&
        std::equal(latest.rbegin(), latest.rend(), all_.rbegin(), same)) {
        return false;
    }
    for (const Definition& definition : latest) {
        std::erase_if(all_, [&](const Definition& old) { return old.code() == definition.code(); });
        all_.push_back(definition);
    }
    labels_ = labels_of(all_);
    return true;
}

std::string Definitions::label(double code) const {
    const Definition* definition = find(code);
    return definition == nullptr ? fmt::format("#{:.0f}", code)
                                 : labels_[static_cast<std::size_t>(definition - all_.data())];
}

}  // namespace czsweep

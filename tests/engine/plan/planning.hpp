/// Shorthand for the planner's tests.
#pragma once

#include <doctest/doctest.h>

#include <string>
#include <vector>

#include "plan/arguments.hpp"
#include "plan/plan.hpp"
#include "schema/bounds.hpp"

namespace czsweep::testing {

using Doubles = std::vector<double>;
using Strings = std::vector<std::string>;

inline Plan planned(const std::string& text, const Strings& overrides = {}) {
    return plan_text(text, "sweep.yaml", overrides);
}

inline Doubles column(const Plan& plan, std::string_view key) {
    Doubles values;
    for (std::size_t i = 0; i < plan.size(); ++i) {
        values.push_back(plan.run(i)[find_key(key).value()]);
    }
    return values;
}

inline std::vector<Identity> identities(const Plan& plan) {
    std::vector<Identity> all;
    for (std::size_t i = 0; i < plan.size(); ++i) {
        all.push_back(run_identity(plan.run(i)));
    }
    return all;
}

inline Doubles values_of(std::string_view key, const std::string& text) {
    return parse_values(keys.at(find_key(key).value()), text, "argument");
}

template <class Action>
std::string error_of(Action action) {
    try {
        static_cast<void>(action());
    } catch (const InputError& error) {
        return error.what();
    }
    return "accepted";
}

inline std::string refusal(const std::string& text, const Strings& overrides = {}) {
    return error_of([&] { return planned(text, overrides); });
}

/// Checks that the message starts with the place and holds the cause.
inline void check_message(const std::string& message, const std::string& place,
                          const std::string& cause) {
    CAPTURE(message);
    CAPTURE(place);
    CAPTURE(cause);
    CHECK(message.starts_with(place));
    CHECK(message.find(cause) != std::string::npos);
}

}  // namespace czsweep::testing

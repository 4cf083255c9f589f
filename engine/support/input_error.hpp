#pragma once

#include <stdexcept>
#include <string>

namespace czsweep {

/// Bad input, for which the program exits with status 2. The message says where, what, and what to
/// do, and is safe to print on a terminal.
class InputError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;

    /// `where` is a place such as "sweep.yaml:4:3".
    InputError(const std::string& where, const std::string& cause)
        : std::runtime_error(where + ": " + cause) {}
};

}  // namespace czsweep

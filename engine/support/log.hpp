/// Messages on standard error. Only log.cpp includes spdlog.
#pragma once

#include <span>
#include <string>
#include <string_view>

namespace czsweep {

/// Keeps only warnings and errors from now on.
void set_quiet(bool quiet);

void log_info(std::string_view message);
void log_warning(std::string_view message);
void log_warnings(std::span<const std::string> messages);
void log_error(std::string_view message);

/// Whether standard error is a terminal that can redraw a line.
[[nodiscard]] bool can_redraw();

/// Shows a line that the next one, or the next message, replaces. Empty text clears it.
void redraw_line(std::string_view text);

}  // namespace czsweep

#include "support/log.hpp"

#include <spdlog/logger.h>
#include <spdlog/sinks/stdout_sinks.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <cstdio>
#include <cstdlib>
#include <memory>
#include <string>

namespace czsweep {
namespace {

bool line_is_drawn = false;

spdlog::logger& logger() {
    static spdlog::logger instance = [] {
        spdlog::logger made("czsweep", std::make_shared<spdlog::sinks::stderr_sink_mt>());
        made.set_pattern("%v");
        return made;
    }();
    return instance;
}

void log(spdlog::level::level_enum level, const std::string& line) {
    redraw_line("");
    logger().log(level, spdlog::string_view_t(line));
}

}  // namespace

void set_quiet(bool quiet) {
    logger().set_level(quiet ? spdlog::level::warn : spdlog::level::info);
}

void log_info(std::string_view message) {
    log(spdlog::level::info, std::string(message));
}

void log_warning(std::string_view message) {
    log(spdlog::level::warn, "warning: " + std::string(message));
}

void log_warnings(std::span<const std::string> messages) {
    for (const std::string& message : messages) {
        log_warning(message);
    }
}

// An error starts with its place, as a compiler's does, so that editors can jump to it.
void log_error(std::string_view message) {
    log(spdlog::level::err, std::string(message));
}

bool can_redraw() {
    const char* terminal = std::getenv("TERM");
    return ::isatty(STDERR_FILENO) == 1 && (terminal == nullptr || terminal != std::string("dumb"));
}

void redraw_line(std::string_view text) {
    if (!logger().should_log(spdlog::level::info) || (text.empty() && !line_is_drawn)) {
        return;
    }
    // A line that wraps cannot be drawn over.
    if (winsize size{}; ::ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0) {
        text = text.substr(0, size.ws_col - 1U);
    }
    std::fputs(("\r" + std::string(text) + "\x1b[K").c_str(), stderr);
    line_is_drawn = !text.empty();
}

}  // namespace czsweep

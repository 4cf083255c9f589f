#include "operations/progress.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cmath>
#include <csignal>
#include <cstdlib>

#include "support/log.hpp"

namespace czsweep {
namespace {

constexpr double bar_interval = 0.1;
constexpr std::size_t bar_width = 24;

// Lines grow rarer with time, so that a night's log stays short.
constexpr double shortest_line_interval = 2;
constexpr double longest_line_interval = 300;

void write_to_stdout(const std::string& line) {
    if (::write(STDOUT_FILENO, line.data(), line.size()) < 0 && errno == EPIPE) {
        std::raise(SIGTERM);
    }
}

}  // namespace

Progress::Progress(std::size_t runs, double total_cost)
    : runs_(runs),
      total_cost_(total_cost),
      to_stdout_(std::getenv("CZSWEEP_BAR_TO_STDOUT") != nullptr),
      as_bar_(to_stdout_ || can_redraw()),
      next_showing_(as_bar_ ? 0 : shortest_line_interval) {}

Progress::~Progress() {
    redraw_line("");
}

void Progress::count(double cost, bool failed) {
    ++finished_;
    failed_ += failed ? 1 : 0;
    finished_cost_ += cost;
}

double Progress::seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
}

void Progress::show() {
    const double now = seconds();
    if (now < next_showing_) {
        return;
    }
    const double share = std::min(finished_cost_ / total_cost_, 1.0);
    std::string line =
        fmt::format("{:.0f}%, {}/{} runs", std::floor(100 * share), finished_, runs_);
    if (failed_ > 0) {
        line += fmt::format(", {} failed", failed_);
    }
    if (share > 0) {
        line += ", " + duration_text(std::ceil(now * (1 - share) / share)) + " left";
    }
    if (as_bar_) {
        const std::string filled(static_cast<std::size_t>(share * bar_width), '#');
        const std::string bar = fmt::format("[{:<{}}] {}", filled, bar_width, line);
        if (to_stdout_) {
            write_to_stdout(bar + "\n");
        } else {
            redraw_line(bar);
        }
        next_showing_ = now + bar_interval;
    } else {
        log_info(line);
        next_showing_ = now + std::clamp(now / 4, shortest_line_interval, longest_line_interval);
    }
}

std::string duration_text(double seconds) {
    if (seconds < 99) {
        return fmt::format("{:.2g} s", seconds);
    }
    const long long whole = std::llround(std::min(seconds, 1e12));
    return whole < 3600 ? fmt::format("{} min {} s", whole / 60, whole % 60)
                        : fmt::format("{} h {} min", whole / 3600, whole % 3600 / 60);
}

}  // namespace czsweep

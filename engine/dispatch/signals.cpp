#include "dispatch/signals.hpp"

#include <unistd.h>

#include <atomic>
#include <csignal>
#include <cstdint>
#include <ctime>

namespace czsweep {
namespace {

std::atomic<int> first_signal{0};
std::atomic<std::int64_t> first_signal_ms{0};
static_assert(std::atomic<std::int64_t>::is_always_lock_free, "the handler may not take a lock");

// Launchers and `timeout` often deliver one request twice in quick succession.
void on_stop_signal(int signal) {
    timespec now{};
    ::clock_gettime(CLOCK_MONOTONIC, &now);
    const std::int64_t now_ms = now.tv_sec * 1000 + now.tv_nsec / 1'000'000;
    if (first_signal == 0) {
        first_signal_ms = now_ms;
        first_signal = signal;
    } else if (signal == SIGINT && now_ms - first_signal_ms >= 1000) {
        ::_exit(128 + SIGINT);
    }
}

}  // namespace

void catch_stop_signals() {
    struct sigaction action {};
    action.sa_handler = on_stop_signal;
    action.sa_flags = SA_RESTART;
    sigfillset(&action.sa_mask);
    for (const int signal : {SIGINT, SIGTERM, SIGUSR1, SIGHUP}) {
        struct sigaction before {};
        ::sigaction(signal, nullptr, &before);
        if (signal != SIGHUP || before.sa_handler != SIG_IGN) {
            ::sigaction(signal, &action, nullptr);
        }
    }
}

int stop_signal() {
    return first_signal.load(std::memory_order_relaxed);
}

}  // namespace czsweep

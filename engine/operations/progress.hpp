/// A sweep's progress: a bar on a terminal, and a plain line now and then elsewhere.
/// With CZSWEEP_BAR_TO_STDOUT set, as by the Python package, each state of the bar is instead a
/// line of standard output, and the sweep stops once nothing reads them.
#pragma once

#include <chrono>
#include <cstddef>
#include <string>

namespace czsweep {

class Progress {
public:
    /// The time remaining comes from estimated costs, as the costliest runs are solved first.
    Progress(std::size_t runs, double total_cost);
    Progress(const Progress&) = delete;
    Progress& operator=(const Progress&) = delete;
    ~Progress();

    void count(double cost, bool failed);

    /// Cheap enough to call often: it prints only when it is time to.
    void show();

    [[nodiscard]] std::size_t finished() const { return finished_; }
    [[nodiscard]] std::size_t failed() const { return failed_; }
    [[nodiscard]] double seconds() const;

private:
    std::size_t runs_;
    double total_cost_;
    std::size_t finished_ = 0;
    std::size_t failed_ = 0;
    double finished_cost_ = 0;
    bool to_stdout_;
    bool as_bar_;
    double next_showing_;
    std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

/// "0.42 s", "12 min 5 s" or "3 h 20 min".
[[nodiscard]] std::string duration_text(double seconds);

}  // namespace czsweep

/// Sweeps, results and scratch files for the engine's tests.
#pragma once

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <string>

#include "plan/plan.hpp"
#include "store/run_result.hpp"

namespace czsweep::samples {

class Folder {
public:
    Folder() {
        std::string name = std::filesystem::temp_directory_path() / "czsweep-test-XXXXXX";
        path_ = mkdtemp(name.data());
    }
    Folder(const Folder&) = delete;
    Folder& operator=(const Folder&) = delete;
    ~Folder() { std::filesystem::remove_all(path_); }

    std::filesystem::path operator/(const char* name) const { return path_ / name; }

private:
    std::filesystem::path path_;
};

inline std::string read_file(const std::filesystem::path& path) {
    std::ifstream file(path, std::ios::binary);
    return {std::istreambuf_iterator<char>(file), {}};
}

inline void write_file(const std::filesystem::path& path, const std::string& bytes) {
    std::filesystem::remove(path);  // Truncating in place makes ext4 sync.
    std::ofstream(path, std::ios::binary) << bytes;
}

inline Plan plan_of(const std::string& betas, const std::string& more = "") {
    return plan_text("grid: {b: 4, beta: " + betas + ", h: 1e-3" + more + "}", "sweep.yaml");
}

/// A made-up solution whose rupture time is its beta, so that results can be told apart.
inline Solution solution_for(const Parameters& parameters, Histories histories) {
    Solution solution;
    solution.outcome = Outcome::ok;
    solution.rupture_time = parameters.beta;
    for (const SeriesColumn& series : series_columns) {
        if (histories >= (series.group == tips_group ? Histories::tips : Histories::full)) {
            series.in(solution) = {0, parameters.beta};
        }
    }
    return solution;
}

inline RunResult result_for(const Plan& plan, RunNumber number,
                            Histories histories = Histories::tips) {
    const Run run = plan.run(number);
    return solved(number, run, solution_for(parameters_of(run), histories), histories, 0.5);
}

}  // namespace czsweep::samples

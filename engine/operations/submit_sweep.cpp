#include "operations/submit_sweep.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <cstdlib>
#include <iostream>
#include <iterator>
#include "operations/result_files.hpp"
#include "report/outcomes.hpp"
#include "support/exit_status.hpp"
#include "support/log.hpp"
#include "support/text.hpp"

namespace czsweep {
namespace {

/// Refuses now what the merge would otherwise meet after hours of solving.
void check_output(const std::filesystem::path& output, Redo redo) {
    const std::optional<Results> earlier = read_earlier_results(output);
    if (earlier && !redo.outdated && !describe_outdated(earlier->summary()).empty()) {
        throw InputError(
            printable(output.string()),
            "has runs from another solver_revision, which the jobs' results would "
            "replace; allow that with --redo-outdated, or choose another file with -o");
    }
}

}  // namespace

int submit_sweep(const Submission& submission, bool print_only) {
    const Plan plan = plan_file(submission.sweep.string(), submission.overrides);
    log_warnings(plan.warnings);
    const std::filesystem::path sweep = std::filesystem::absolute(submission.sweep);
    if (!std::filesystem::is_regular_file(sweep) || sweep.string().starts_with("/dev/fd/")) {
        throw InputError(printable(sweep.string()), "must be a file, as the jobs read it later");
    }
    check_output(std::filesystem::absolute(submission.output), submission.redo);
    // The jobs get a copy of the sweep file, but none of the files that it names.
    Submission self_contained = submission;
    std::ranges::copy(plan.file_overrides, std::back_inserter(self_contained.overrides));
    const SlurmScript script = slurm_script(self_contained, plan.size());
    if (print_only) {
        std::cout << script.text;
        return exit_done;
    }
    if (std::system(script.text.c_str()) != 0) {
        log_error("czsweep: the submission failed; any job that is listed above was accepted");
        return exit_file_error;
    }
    log_info(fmt::format("{}: {} in {} shard{}; their files and logs go to {}",
                         printable(plan.name), runs_text(plan.size()), script.shards,
                         script.shards == 1 ? "" : "s", printable(script.folder)));
    return exit_done;
}

}  // namespace czsweep

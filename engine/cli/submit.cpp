#include <fmt/format.h>
#include <filesystem>
#include "cli/common.hpp"
#include "dispatch/shard.hpp"
#include "operations/submit_sweep.hpp"

namespace czsweep::cli {
namespace {

int submit_action(const Arguments& arguments) {
    const std::filesystem::path sweep = arguments.text("SWEEP");
    const Submission submission{.sweep = sweep,
                                .output = arguments.text("--output", sweep.stem().string() + ".h5"),
                                .overrides = arguments.list("--set"),
                                .timeout = chosen_timeout(arguments),
                                .redo = chosen_redo(arguments),
                                .shards = arguments.integer("--shards"),
                                .throttle = arguments.integer("--throttle"),
                                .cores = arguments.integer("--jobs"),
                                .time_limit = arguments.text("--time"),
                                .sbatch_options = arguments.list("--sbatch")};
    return submit_sweep(submission, arguments.has("--print"));
}

}  // namespace

Command submit_command() {
    Command command{
        "submit",
        "Submit a sweep to Slurm, as a job array of shards and a job that merges them",
        {sweep_argument(),
         {"--output", "FILE", "The merged file; SWEEP.h5 in this folder by default", Arity::one,
          "-o"},
         within({"--shards", "N", fmt::format("Tasks in the array; {} by default", default_shards)},
                1, most_shards),
         within({"--throttle", "N", "The most tasks that run at once"}, 1, most_shards),
         jobs_option("Cores for each task; Slurm's default is 1"),
         {"--time", "LIMIT", "Each job's time limit, as sbatch takes it"},
         {"--sbatch", "OPTION", "Pass an option on to sbatch; may be repeated", Arity::many},
         set_option(),
         timeout_option(),
         retry_option(),
         redo_option(),
         {"--print", "", "Print the shell script that would submit the jobs", Arity::flag}},
        "Examples:\n"
        "  czsweep submit sweep.yaml --shards 100 -j 8 --time 2:00:00 --sbatch=--partition=long\n"
        "  czsweep submit sweep.yaml --print > submit.sh\n\n"
        "After a time limit or a cancelled task, the same command continues the sweep.",
        submit_action};
    command.writes_files = true;
    return command;
}

}  // namespace czsweep::cli

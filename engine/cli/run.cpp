#include <fmt/format.h>
#include <charconv>
#include <filesystem>
#include "cli/common.hpp"
#include "operations/run_sweep.hpp"
#include "support/log.hpp"
#include "support/text.hpp"

namespace czsweep::cli {
namespace {

Shard chosen_shard(const Arguments& arguments) {
    const std::string text = arguments.text("--shard", "0/1");
    const auto read = [](std::string_view digits, std::uint32_t& value) {
        const auto [end, error] = std::from_chars(digits.begin(), digits.end(), value);
        return error == std::errc() && end == digits.end();
    };
    const std::size_t slash = text.find('/');
    Shard shard;
    if (slash == std::string::npos || !read(text.substr(0, slash), shard.index) ||
        !read(text.substr(slash + 1), shard.count) || shard.index >= shard.count ||
        shard.count > most_shards) {
        throw InputError("--shard", fmt::format("expected I/N, with I from 0 to N - 1 and N up to "
                                                "{}, such as 0/8, not {}",
                                                most_shards, in_quotes(text)));
    }
    return shard;
}

/// Shards run side by side, so each has a file of its own.
std::filesystem::path output_path(const Arguments& arguments, Shard shard) {
    const std::filesystem::path sweep = arguments.text("SWEEP");
    const std::string part = shard.count > 1 ? fmt::format(".part-{}", shard.index) : "";
    return arguments.text("--output", sweep.stem().string() + part + ".h5");
}

int run_action(const Arguments& arguments) {
    set_quiet(arguments.has("--quiet"));
    const Shard shard = chosen_shard(arguments);
    return run_sweep({.sweep = arguments.text("SWEEP"),
                      .overrides = arguments.list("--set"),
                      .command_line = arguments.command_line,
                      .output = output_path(arguments, shard),
                      .shard = shard,
                      .threads = arguments.integer("--jobs"),
                      .timeout = chosen_timeout(arguments),
                      .redo = chosen_redo(arguments),
                      .wait = arguments.has("--wait"),
                      .may_use_mpi = !arguments.has("--no-mpi")});
}

}  // namespace

Command run_command() {
    Command command{
        "run",
        "Solve every run that the result file lacks, then print the table",
        {sweep_argument(),
         {"--output", "FILE", "The result file; SWEEP.h5 in this folder by default", Arity::one,
          "-o"},
         jobs_option("Threads that solve, in each rank; all its cores by default"),
         set_option(),
         {"--shard", "I/N",
          "Solve only part I of N, counted from 0; into SWEEP.part-I.h5 by default"},
         timeout_option(),
         retry_option(),
         redo_option(),
         wait_option(),
         {"--no-mpi", "", "Work alone, even under mpirun or srun", Arity::flag},
         {"--quiet", "", "Log only warnings and errors", Arity::flag, "-q"}},
        "Examples:\n"
        "  czsweep run sweeps/rupture-tables.yaml\n"
        "  czsweep run sweep.yaml -o fine.h5 -j 8 --set h=1e-4\n"
        "  mpirun -np 4 --bind-to none czsweep run sweep.yaml\n\n"
        "After an interruption, or a change to the sweep, the same command solves what is missing.",
        run_action};
    command.writes_files = true;
    return command;
}

}  // namespace czsweep::cli

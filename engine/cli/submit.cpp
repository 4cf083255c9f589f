/// Submits a sweep to Slurm. One shell script does it all, so what `--print` shows is what runs.

#include <fcntl.h>
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <filesystem>
#include <iostream>

#include "cli/common.hpp"
#include "cli/log.hpp"
#include "dispatch/launcher.hpp"
#include "plan/text.hpp"
#include "report/outcomes.hpp"

namespace czsweep::cli {
namespace {

constexpr std::int64_t default_shards = 16;

// Users' text stays off #SBATCH lines, which have quoting rules of their own. At the time limit
// Slurm sends SIGTERM, which `exec` lets through to czsweep. Without --no-mpi, a job submitted from
// within a step would take itself for one of that step's ranks.
constexpr std::string_view submission_script = R"script(#!/bin/sh
# Submits a job array that solves the shards of a sweep, and a job that then merges them.
# Running it again continues the sweep.
set -eu

array_script() {{
    cat <<'END'
#!/bin/sh
#SBATCH --job-name=czsweep
#SBATCH --output=part-%a.log
#SBATCH --open-mode=append
exec >>"part-$SLURM_ARRAY_TASK_ID.log" 2>&1
exec {program} run {sweep_copy} --no-mpi{run_options} \
    --shard "$SLURM_ARRAY_TASK_ID/{shards}" -o "part-$SLURM_ARRAY_TASK_ID.h5"
END
}}

merge_script() {{
    cat <<'END'
#!/bin/sh
#SBATCH --job-name=czsweep-merge
#SBATCH --output=merge.log
#SBATCH --open-mode=append
exec >>merge.log 2>&1
exec {program} merge . -o {output}
END
}}

if ! command -v sbatch >/dev/null; then
    echo 'czsweep: there is no sbatch here; submit from a login node of the cluster' >&2
    exit 3
fi

# The jobs read a copy of the sweep file, so that it can be edited while they wait.
mkdir -p {folder}/input
cd {folder}
cp -f {sweep} input/.next
mv -f input/.next {sweep_copy}

# Slurm cannot open a log in a folder whose path has % or \, so there the jobs alone write it.
case $(pwd -P) in
    *[%\\]*) set -- --parsable --output=/dev/null ;;
    *) set -- --parsable ;;
esac

array=$(array_script | sbatch "$@" --array=0-{last_shard}{array_options}{shared_options})
array=${{array%%;*}}
echo "array job $array"
merge=$(merge_script | sbatch "$@"{shared_options} --cpus-per-task=1 --dependency="afterany:$array")
echo "merge job ${{merge%%;*}}"
)script";

/// A word for the script. With no line break in it, it cannot end a here-document.
std::string script_word(const std::string& text) {
    if (text.find_first_of("\n\r") != std::string::npos) {
        throw InputError(in_quotes(text), "a line break cannot go into a job script");
    }
    return shell_quoted(text);
}

std::string run_options(const Arguments& arguments) {
    std::string words;
    for (const std::string& assignment : arguments.list("--set")) {
        words += " --set " + script_word(assignment);
    }
    if (const auto timeout = chosen_timeout(arguments)) {
        words += fmt::format(" --timeout {}", *timeout);
    }
    return words + (arguments.has("--retry-failed") ? " --retry-failed" : "");
}

/// Refuses what sbatch would, which `--print` never asks.
void check_time_limit(const std::string& limit) {
    constexpr std::array<std::string_view, 9> forms = {
        "0", "0:0", "0:0:0", "0-0", "0-0:0", "0-0:0:0", "-0", "infinite", "unlimited"};
    std::string form;
    for (const char letter : lower_case(limit)) {
        const bool digit = letter >= '0' && letter <= '9';
        if (!digit || !form.ends_with('0')) {
            form += digit ? '0' : letter;
        }
    }
    if (std::ranges::find(forms, form) == forms.end()) {
        throw InputError("--time",
                         "expected minutes, H:MM:SS or DAYS-H:MM:SS, as in 90, 2:00:00 or "
                         "1-12:00:00, not " +
                             in_quotes(limit));
    }
}

std::string shared_options(const Arguments& arguments) {
    std::string words;
    if (arguments.has("--time")) {
        check_time_limit(arguments.text("--time"));
        words += " " + script_word("--time=" + arguments.text("--time"));
    }
    for (const std::string& option : arguments.list("--sbatch")) {
        // sbatch would take a bare word for the name of the script.
        if (!option.starts_with('-')) {
            throw InputError("--sbatch",
                             "expected one option of sbatch with its value, as in "
                             "--sbatch=--partition=long, not " +
                                 in_quotes(option));
        }
        words += " " + script_word(option);
    }
    return words;
}

int submit_sweep(const Arguments& arguments) {
    namespace fs = std::filesystem;
    const Plan plan = read_plan(arguments);
    const fs::path sweep = fs::absolute(arguments.text("SWEEP"));
    if (!fs::is_regular_file(sweep) || sweep.string().starts_with("/dev/fd/")) {
        throw InputError(printable(sweep.string()), "must be a file, as the jobs read it later");
    }
    const fs::path output = fs::absolute(arguments.text("--output", sweep.stem().string() + ".h5"));
    // A file that is not ours is refused now, and not by the merge after hours of solving.
    if (const auto existing = File::open_if_present(output, O_RDONLY);
        existing && existing->size() > 0) {
        const Results results(output);
        results.refuse_unknown_columns();
        log_outdated(results.summary());
    }
    const std::string folder = output.string() + ".parts";
    const std::int64_t shards =
        arguments.integer("--shards", 1, most_shards)
            .value_or(std::min(default_shards, static_cast<std::int64_t>(plan.size())));
    const auto cores = arguments.integer("--jobs", 1, most_threads);

    const std::string script = fmt::format(
        submission_script, fmt::arg("program", script_word(program_path())),
        fmt::arg("sweep", script_word(sweep)),
        fmt::arg("sweep_copy", script_word("input" / sweep.filename())),
        fmt::arg("output", script_word(output)), fmt::arg("folder", script_word(folder)),
        fmt::arg("shards", shards), fmt::arg("last_shard", shards - 1),
        fmt::arg("run_options", run_options(arguments)),
        fmt::arg("array_options", cores ? fmt::format(" --cpus-per-task={}", *cores) : ""),
        fmt::arg("shared_options", shared_options(arguments)));
    if (arguments.has("--print")) {
        std::cout << script;
        return exit_done;
    }
    if (std::system(script.c_str()) != 0) {
        log_error("czsweep: the submission failed; any job that is listed above was accepted");
        return exit_file_error;
    }
    log_info(fmt::format("{}: {} in {} shard{}; their files and logs go to {}",
                         printable(plan.name), runs_text(plan.size()), shards,
                         shards == 1 ? "" : "s", printable(folder)));
    return exit_done;
}

}  // namespace

Command submit_command() {
    Command command{
        "submit",
        "Submit a sweep to Slurm, as a job array of shards and a job that merges them",
        {sweep_argument(),
         {"--output", "FILE", "The merged file; SWEEP.h5 in this folder by default", Arity::one,
          "-o"},
         {"--shards", "N", fmt::format("Tasks in the array; {} by default", default_shards)},
         {"--jobs", "N", "Cores for each task; Slurm's default is 1", Arity::one, "-j"},
         {"--time", "LIMIT", "Each job's time limit, as sbatch takes it"},
         {"--sbatch", "OPTION", "Pass an option on to sbatch; may be repeated", Arity::many},
         set_option(),
         timeout_option(),
         retry_option(),
         {"--print", "", "Print the shell script that would submit the jobs", Arity::flag}},
        "Examples:\n"
        "  czsweep submit sweep.yaml --shards 100 -j 8 --time 2:00:00 --sbatch=--partition=long\n"
        "  czsweep submit sweep.yaml --print > submit.sh\n\n"
        "After a time limit or a cancelled task, the same command continues the sweep.",
        submit_sweep};
    command.writes_files = true;
    return command;
}

}  // namespace czsweep::cli

/// Submits a sweep to Slurm. One shell script does it all, so what `--print` shows is what runs.

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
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
END
    echo "input=$input"
    cat <<'END'
cd {folder} || exit 3
exec >>"part-$SLURM_ARRAY_TASK_ID.log" 2>&1
exec {program} run "$input"/{sweep_name} --no-mpi --wait{run_options} \
    --shard "$SLURM_ARRAY_TASK_ID/{shards}" -o "part-$SLURM_ARRAY_TASK_ID.h5"
END
}}

merge_script() {{
    cat <<'END'
#!/bin/sh
#SBATCH --job-name=czsweep-merge
#SBATCH --output=merge.log
#SBATCH --open-mode=append
cd {folder} || exit 3
exec >>merge.log 2>&1
exec {program} merge . -o {output} --wait --replace-outdated
END
}}

# ":12:13", if those jobs of earlier submissions into this folder have not ended.
earlier_jobs() {{
    squeue --noheader --user="$(id -u)" --format='%F %Z' 2>/dev/null | sort -u |
        while read -r job place; do
            [ "$place" != "$(pwd -P)" ] || printf ':%s' "$job"
        done
}}

if ! command -v sbatch >/dev/null; then
    echo 'czsweep: there is no sbatch here; submit from a login node of the cluster' >&2
    exit 3
fi
unset SBATCH_ARRAY_INX

# Each submission has its own copy of the sweep file, which can be edited while the jobs wait.
mkdir -p {folder}/input
cd -P {folder}
number=1
while [ -e "input/$number" ]; do
    number=$((number + 1))
done
input=input/$number
mkdir "$input"
cp {sweep} "$input/"

# Slurm cannot open a log in a folder whose path has % or \, so there the jobs alone write it.
case $(pwd -P) in
    *[%\\]*) set -- --parsable --output=/dev/null ;;
    *) set -- --parsable ;;
esac

# Submissions share their parts, so they take turns. Jobs that meet all the same wait for the file.
earlier=$(earlier_jobs)
array=$(array_script | sbatch "$@" ${{earlier:+"--dependency=afterany$earlier"}} \
    {array_options}{shared_options})

# sbatch prints NUMBER or NUMBER;CLUSTER, and a number means nothing on another cluster.
case $array in
    *\;*) cluster=${{array#*;}} array=${{array%%;*}} ;;
    *) cluster='' ;;
esac
echo "array job $array"
[ -z "$cluster" ] || echo "the jobs are on the cluster $cluster" >&2
[ -z "$earlier" ] || echo "they follow the earlier jobs for this file$earlier" >&2
merge=$(merge_script | sbatch "$@"{shared_options} --cpus-per-task=1 \
    ${{cluster:+"--clusters=$cluster"}} --dependency="afterany:$array")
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
    for (const std::string flag : {"--retry-failed", "--redo-outdated"}) {
        words += arguments.has(flag) ? " " + flag : "";
    }
    return words;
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

/// The value of sbatch's `--array`, in any of its spellings, if that is what the option is.
std::optional<std::string> array_value(const std::string& option) {
    const std::string name = option.substr(0, option.find('='));
    if (option.starts_with("-a")) {
        return std::string(trimmed(option.substr(2)));
    }
    if (name.starts_with("--ar") && std::string_view("--array").starts_with(name)) {
        return option.substr(std::min(name.size() + 1, option.size()));
    }
    return std::nullopt;
}

struct JobArray {
    std::int64_t shards = 1;
    std::string tasks;  ///< As sbatch's `--array` takes them.
};

/// `--sbatch=--array=...` is for the array alone. Without `--shards`, its tasks are all the shards.
JobArray chosen_array(const Arguments& arguments, std::size_t runs) {
    std::optional<std::int64_t> shards = arguments.integer("--shards", 1, most_shards);
    std::optional<std::string> tasks;
    for (const std::string& option : arguments.list("--sbatch")) {
        tasks = array_value(option) ? array_value(option) : tasks;
    }
    if (tasks) {
        const std::string list = tasks->substr(0, tasks->find('%'));
        std::int64_t last = 0;
        for (std::size_t at = 0; at < list.size(); ++at) {
            std::int64_t number = 0;
            at = std::from_chars(&list[at], list.data() + list.size(), number).ptr - list.data();
            last = std::max(last, number);
        }
        if (!shards && last < most_shards && list == fmt::format("0-{}", last)) {
            shards = last + 1;
        }
        if (list.empty() || list.find_first_not_of("0123456789,-:") != std::string::npos ||
            last >= shards.value_or(0)) {
            throw InputError(
                "--sbatch",
                "the array's tasks are the shards, from 0 to --shards less 1, and not " +
                    in_quotes(*tasks) + "; --shards and --throttle are the usual way to shape it");
        }
    }
    JobArray array{shards.value_or(std::min(default_shards, static_cast<std::int64_t>(runs))), ""};
    array.tasks = tasks.value_or(fmt::format("0-{}", array.shards - 1));
    if (const auto throttle = arguments.integer("--throttle", 1, most_shards)) {
        array.tasks = fmt::format("{}%{}", array.tasks.substr(0, array.tasks.find('%')), *throttle);
    }
    return array;
}

/// Refuses now what the merge would otherwise meet after hours of solving.
void check_output(const std::filesystem::path& output, const Arguments& arguments) {
    const std::optional<Results> earlier = read_earlier_results(output);
    if (earlier && !arguments.has("--redo-outdated") &&
        !describe_outdated(earlier->summary()).empty()) {
        throw InputError(
            printable(output.string()),
            "has runs from another solver_revision, which the jobs' results would "
            "replace; allow that with --redo-outdated, or choose another file with -o");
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
        words += array_value(option) ? "" : " " + script_word(option);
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
    check_output(output, arguments);
    const std::string folder = output.string() + ".parts";
    const JobArray array = chosen_array(arguments, plan.size());
    const std::int64_t shards = array.shards;
    const auto cores = arguments.integer("--jobs", 1, most_threads);

    const std::string script = fmt::format(
        submission_script, fmt::arg("program", script_word(program_path())),
        fmt::arg("sweep", script_word(sweep)),
        fmt::arg("sweep_name", script_word(sweep.filename())),
        fmt::arg("output", script_word(output)), fmt::arg("folder", script_word(folder)),
        fmt::arg("shards", shards), fmt::arg("run_options", run_options(arguments)),
        fmt::arg("array_options", script_word("--array=" + array.tasks) +
                                      (cores ? fmt::format(" --cpus-per-task={}", *cores) : "")),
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
         {"--throttle", "N", "The most tasks that run at once"},
         {"--jobs", "N", "Cores for each task; Slurm's default is 1", Arity::one, "-j"},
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
        submit_sweep};
    command.writes_files = true;
    return command;
}

}  // namespace czsweep::cli

#include "dispatch/slurm.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <array>
#include <charconv>
#include "dispatch/launcher.hpp"
#include "dispatch/shard.hpp"
#include "support/input_error.hpp"
#include "support/text.hpp"

namespace czsweep {
namespace {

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

std::string run_options(const Submission& submission) {
    std::string words;
    for (const std::string& assignment : submission.overrides) {
        words += " --set " + script_word(assignment);
    }
    if (const auto timeout = submission.timeout) {
        words += fmt::format(" --timeout {}", *timeout);
    }
    words += submission.redo.failed ? " --retry-failed" : "";
    words += submission.redo.outdated ? " --redo-outdated" : "";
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
JobArray chosen_array(const Submission& submission, std::size_t runs) {
    std::int64_t shards = submission.shards.value_or(0);  // 0 until something settles it.
    std::optional<std::string> tasks;
    for (const std::string& option : submission.sbatch_options) {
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
        if (shards == 0 && last < most_shards && list == fmt::format("0-{}", last)) {
            shards = last + 1;
        }
        if (list.empty() || list.find_first_not_of("0123456789,-:") != std::string::npos ||
            last >= shards) {
            throw InputError(
                "--sbatch",
                "the array's tasks are the shards, from 0 to --shards less 1, and not " +
                    in_quotes(*tasks) + "; --shards and --throttle are the usual way to shape it");
        }
    }
    JobArray array{shards > 0 ? shards : std::min(default_shards, static_cast<std::int64_t>(runs)),
                   ""};
    array.tasks = tasks.value_or(fmt::format("0-{}", array.shards - 1));
    if (const auto throttle = submission.throttle) {
        array.tasks = fmt::format("{}%{}", array.tasks.substr(0, array.tasks.find('%')), *throttle);
    }
    return array;
}

std::string shared_options(const Submission& submission) {
    std::string words;
    if (!submission.time_limit.empty()) {
        check_time_limit(submission.time_limit);
        words += " " + script_word("--time=" + submission.time_limit);
    }
    for (const std::string& option : submission.sbatch_options) {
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

}  // namespace

SlurmScript slurm_script(const Submission& submission, std::size_t runs) {
    const std::filesystem::path sweep = std::filesystem::absolute(submission.sweep);
    const std::filesystem::path output = std::filesystem::absolute(submission.output);
    const std::string folder = output.string() + ".parts";
    const JobArray array = chosen_array(submission, runs);
    const std::string cores =
        submission.cores ? fmt::format(" --cpus-per-task={}", *submission.cores) : "";
    return {fmt::format(submission_script, fmt::arg("program", script_word(program_path())),
                        fmt::arg("sweep", script_word(sweep)),
                        fmt::arg("sweep_name", script_word(sweep.filename())),
                        fmt::arg("output", script_word(output)),
                        fmt::arg("folder", script_word(folder)), fmt::arg("shards", array.shards),
                        fmt::arg("run_options", run_options(submission)),
                        fmt::arg("array_options", script_word("--array=" + array.tasks) + cores),
                        fmt::arg("shared_options", shared_options(submission))),
            array.shards, folder};
}

}  // namespace czsweep

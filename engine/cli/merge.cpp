#include "cli/common.hpp"
#include "operations/merge_files.hpp"
#include "support/log.hpp"

namespace czsweep::cli {
namespace {

int merge_parts(const Arguments& arguments) {
    set_quiet(arguments.has("--quiet"));
    if (!arguments.has("--output")) {
        throw InputError("czsweep merge", "name the merged file with -o FILE.h5");
    }
    return merge_files({.parts = arguments.list("PART"),
                        .output = arguments.text("--output"),
                        .replace_outdated = arguments.has("--replace-outdated"),
                        .wait = arguments.has("--wait")});
}

}  // namespace

Command merge_command() {
    Command command{
        "merge",
        "Join shards, or separate sweeps, into one result file",
        {{"PART", "", "Result files, their journals, or folders of them", Arity::many},
         {"--output", "FILE", "The merged file, which keeps any runs that it has", Arity::one,
          "-o"},
         {"--replace-outdated", "",
          "Accept several solver_revisions, and prefer the later one's results", Arity::flag},
         wait_option(),
         {"--quiet", "", "Log only warnings and errors", Arity::flag, "-q"}},
        "Examples:\n"
        "  czsweep merge sweep.part-*.h5* -o sweep.h5\n"
        "  czsweep merge monday.h5 tuesday.h5 -o both.h5\n\n"
        "The exit status is 1 if runs are missing or have failed, and 2 if parts conflict.",
        merge_parts};
    command.writes_files = true;
    return command;
}

}  // namespace czsweep::cli

#include "report/status.hpp"

#include <fmt/format.h>
#include <ostream>
#include "report/condense.hpp"
#include "report/outcomes.hpp"
#include "report/print.hpp"
#include "report/run_tables.hpp"
#include "support/text.hpp"

namespace czsweep {
namespace {

void print_failures(std::ostream& out, const Summary& summary, const std::vector<Cause>& causes) {
    std::vector<RunNumber> failed;
    for (const Cause& cause : causes) {
        failed.insert(failed.end(), cause.runs.begin(), cause.runs.end());
    }
    Table table = summary_table(summary, failed);
    condense(table);
    table.fields.push_back(summary_table(summary, failed, message_column.name).fields.front());
    print(out << '\n', table, Format::text);
}

/// A file does not record which runs were a shard's own, only the command that added them.
bool is_sharded(const std::string& path) {
    const Results whole(path, Results::Extent::everything);
    const std::vector<Input>& inputs = whole.catalog().inputs();
    return !inputs.empty() && inputs.back().command.find(" --shard") != std::string::npos;
}

std::string_view state_of(const Results& results, const std::string& path, bool pending) {
    if (results.has_live_writer()) {
        return "running";
    }
    if (!results.has_journal() && !pending) {
        return "complete";
    }
    if (!results.has_journal() && is_sharded(path)) {
        return "part of a sharded sweep; other shards' runs are pending until `czsweep merge`";
    }
    return "interrupted; `czsweep run` resumes";
}

}  // namespace

void print_status(std::ostream& out, const Results& results, const std::string& path) {
    const Summary& summary = results.summary();
    const std::vector<RunNumber> runs = all_runs(summary);
    const StatusCounts counts = count_statuses(summary, runs);

    const bool pending = counts[static_cast<std::size_t>(Status::pending)] > 0;
    out << fmt::format("{}: {}, {}\n", printable(path), runs_text(runs.size()),
                       state_of(results, path, pending));
    for (std::size_t status = 0; status < counts.size(); ++status) {
        if (counts[status] > 0) {
            out << fmt::format("  {:<13}{:>9}\n", status_names[status], counts[status]);
        }
    }
    const std::vector<Cause> failures = failure_causes(summary, runs);
    for (const auto& causes :
         {caution_causes(summary, runs), out_of_reach_causes(summary, runs), failures}) {
        for (const Cause& cause : causes) {
            out << describe(cause) << '\n';
        }
    }
    if (!failures.empty()) {
        print_failures(out, summary, failures);
    }
}

}  // namespace czsweep

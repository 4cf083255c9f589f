#include "report/outcomes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "store/cautions.hpp"
#include "support/text.hpp"

namespace czsweep {
namespace {

/// The message with each number reduced to '#'.
std::string pattern_of(const std::string& message) {
    std::string pattern;
    for (const char letter : message) {
        const bool digit = letter >= '0' && letter <= '9';
        if (pattern.ends_with('#') &&
            (digit || letter == '.' || letter == 'e' || letter == '-' || letter == '+')) {
            continue;
        }
        pattern += digit ? '#' : letter;
    }
    return pattern;
}

void add_run(Cause& cause, RunNumber run, std::string_view text, double how_bad = not_applicable) {
    cause.texts_vary = cause.texts_vary || (!cause.runs.empty() && text != cause.text);
    if (cause.runs.empty() || how_bad > cause.severity) {
        cause.quoted = run;
        cause.severity = how_bad;
        cause.text = text;
    }
    cause.runs.push_back(run);
}

std::vector<Cause> commonest_first(std::vector<Cause> causes) {
    std::erase_if(causes, [](const Cause& cause) { return cause.runs.empty(); });
    std::stable_sort(causes.begin(), causes.end(), [](const Cause& one, const Cause& other) {
        return one.runs.size() > other.runs.size();
    });
    return causes;
}

/// The wanted runs, by their status and the pattern of their message.
template <class Predicate>
std::vector<Cause> causes_among(const Summary& summary, std::span<const RunNumber> runs,
                                Predicate is_wanted) {
    std::vector<Cause> causes;
    std::map<std::pair<Status, std::string>, std::size_t> positions;
    const std::string* last_message = nullptr;
    std::size_t position = 0;
    for (const RunNumber number : runs) {
        const Status status = summary.status(number);
        const std::string& message = summary.message(number);
        if (!is_wanted(number)) {
            continue;
        }
        if (last_message == nullptr || message != *last_message ||
            status != causes[position].status) {
            position =
                positions.try_emplace({status, pattern_of(message)}, causes.size()).first->second;
            last_message = &message;
        }
        if (position == causes.size()) {
            causes.push_back({status});
        }
        add_run(causes[position], number, message);
    }
    return commonest_first(std::move(causes));
}

}  // namespace

std::string ranges_of(std::span<const RunNumber> runs) {
    constexpr int most_ranges = 6;
    std::string text;
    for (int ranges = 0; !runs.empty(); ++ranges) {
        if (ranges == most_ranges) {
            return text + ", ...";
        }
        std::size_t length = 1;
        while (length < runs.size() && runs[length] == runs[0] + length) {
            ++length;
        }
        text += fmt::format("{}{}", text.empty() ? "" : ", ", runs[0]);
        text += length > 1 ? fmt::format("-{}", runs[length - 1]) : "";
        runs = runs.subspan(length);
    }
    return text;
}

StatusCounts count_statuses(const Summary& summary, std::span<const RunNumber> runs) {
    StatusCounts counts{};
    for (const RunNumber number : runs) {
        ++counts[static_cast<std::size_t>(summary.status(number))];
    }
    return counts;
}

std::string runs_text(std::size_t count) {
    return fmt::format("{} run{}", count, count == 1 ? "" : "s");
}

std::string describe(const StatusCounts& counts) {
    std::string text;
    for (std::size_t status = 0; status < counts.size(); ++status) {
        if (counts[status] > 0) {
            text += fmt::format("{}{} {}", text.empty() ? "" : ", ", counts[status],
                                status_names[status]);
        }
    }
    return text;
}

std::vector<Cause> failure_causes(const Summary& summary, std::span<const RunNumber> runs) {
    return causes_among(summary, runs,
                        [&](RunNumber run) { return is_failure(summary.status(run)); });
}

std::vector<Cause> out_of_reach_causes(const Summary& summary, std::span<const RunNumber> runs) {
    return causes_among(summary, runs, [&](RunNumber run) { return summary.is_out_of_reach(run); });
}

std::vector<Cause> caution_causes(const Summary& summary, std::span<const RunNumber> runs) {
    std::vector<Cause> causes(caution_kinds.size(), {Status::ok});
    for (const RunNumber number : runs) {
        if (summary.status(number) == Status::ok) {
            for (const Caution& caution : cautions_in(summary.message(number))) {
                add_run(causes[caution.kind], number, caution.text,
                        severity(caution.kind, summary, number));
            }
        }
    }
    return commonest_first(std::move(causes));
}

std::string describe(const Cause& cause) {
    const char* what = cause.status == Status::ok             ? "with a caution"
                       : cause.status == Status::out_of_range ? "out of range"
                       : cause.status == Status::failed       ? "failed"
                                                              : "timed out";
    return fmt::format(
        "{} {} ({}): {}{}", runs_text(cause.runs.size()), what, ranges_of(cause.runs),
        printable(cause.text),
        cause.texts_vary ? fmt::format(" (the figures are those of run {}, {})", cause.quoted,
                                       std::isnan(cause.severity) ? "as one example" : "the worst")
                         : "");
}

std::string retry_advice(const Summary& summary, std::span<const Cause> failures) {
    const auto may_change = [&summary](const Cause& cause) {
        return cause.status == Status::timed_out || cause.text.starts_with("out of memory") ||
               std::ranges::any_of(cause.runs,
                                   [&summary](RunNumber run) { return summary.is_outdated(run); });
    };
    return std::ranges::any_of(failures, may_change) ? ", and --retry-failed tries them again" : "";
}

std::string describe_outdated(const Summary& summary) {
    std::string others;
    for (const auto& [revision, count] : summary.revisions()) {
        if (revision != solver_revision) {
            others += fmt::format("{}{} from solver_revision {}", others.empty() ? "" : " and ",
                                  runs_text(count), revision);
        }
    }
    return others.empty() ? ""
                          : fmt::format(
                                "the file holds {}, but this czsweep has revision {}; "
                                "`run --redo-outdated` solves a sweep's runs again",
                                others, solver_revision);
}

}  // namespace czsweep

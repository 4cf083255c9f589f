#include "report/outcomes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <utility>

#include "plan/text.hpp"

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

template <class Predicate>
std::vector<Cause> causes_of(const Summary& summary, std::span<const RunNumber> runs,
                             Predicate wanted) {
    std::vector<Cause> causes;
    std::map<std::pair<Status, std::string>, std::size_t> positions;
    const std::string* last_message = nullptr;
    std::size_t position = 0;
    for (const RunNumber number : runs) {
        const Status status = summary.status(number);
        const std::string& message = summary.message(number);
        if (!wanted(status, message)) {
            continue;
        }
        if (last_message == nullptr || message != *last_message ||
            status != causes[position].status) {
            position =
                positions.try_emplace({status, pattern_of(message)}, causes.size()).first->second;
            last_message = &message;
        }
        if (position == causes.size()) {
            causes.push_back({status, {}});
        }
        causes[position].runs.push_back(number);
    }
    std::stable_sort(causes.begin(), causes.end(), [](const Cause& one, const Cause& other) {
        return one.runs.size() > other.runs.size();
    });
    return causes;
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
    return causes_of(summary, runs,
                     [](Status status, const std::string&) { return is_failure(status); });
}

std::vector<Cause> caution_causes(const Summary& summary, std::span<const RunNumber> runs) {
    return causes_of(summary, runs, [](Status status, const std::string& message) {
        return status == Status::ok && !message.empty();
    });
}

std::string describe(const Cause& cause, const Summary& summary) {
    const char* what = cause.status == Status::ok       ? "with a caution"
                       : cause.status == Status::failed ? "failed"
                                                        : "timed out";
    const RunNumber first = cause.runs.front();
    const bool alike = std::ranges::all_of(
        cause.runs, [&](RunNumber run) { return summary.message(run) == summary.message(first); });
    return fmt::format("{} {} ({}): {}{}", runs_text(cause.runs.size()), what,
                       ranges_of(cause.runs), printable(summary.message(first)),
                       alike ? "" : fmt::format(" (the figures are those of run {})", first));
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

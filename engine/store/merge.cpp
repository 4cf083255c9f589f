#include "store/merge.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "support/text.hpp"

namespace czsweep {
namespace {

/// Machines with different vector units or math libraries may differ by this much.
constexpr double agreement = 1e-9;

constexpr std::size_t merge_batch_bytes = std::size_t{1} << 20;

Sweep whole_of(const Catalog& catalog) {
    const Summary& summary = catalog.summary();
    return {catalog.inputs(), catalog.grids(),
            summary.size(),   [&summary](std::size_t number) { return summary.run(number); },
            nullptr,          summary.definitions()};
}

/// Of two results for one run, the one with more merit is kept.
int merit(const Summary& summary, RunNumber number) {
    switch (summary.status(number)) {
        case Status::ok:
            return 3 + static_cast<int>(summary.histories(number));
        case Status::failed:
            return 2;
        case Status::timed_out:
            return 1;
        default:
            return summary.is_out_of_reach(number) ? 2 : 0;
    }
}

double revision_of(const Summary& summary, RunNumber number) {
    return summary.at(number, column_index("solver_revision"));
}

/// Whether a later revision's result takes the place of an earlier one's. As in a sweep that solves
/// a run again, a time-out replaces no good result, and no history is lost to a good one.
bool supersedes(const Summary& later, RunNumber number, const Summary& earlier,
                RunNumber its_number) {
    return later.status(number) == Status::failed ||
           merit(later, number) >= merit(earlier, its_number);
}

std::optional<ColumnIndex> first_disagreement(const Row& one, const Row& other) {
    for (std::size_t i = 0; i < result_columns.size(); ++i) {
        const ColumnIndex column = first_result_column + i;
        const double x = one[column];
        const double y = other[column];
        // An error estimate is a small difference of results. An older release may lack it, and the
        // loads.
        const bool is_estimate = columns[column].name.ends_with("_error");
        const bool is_load = columns[column].name.find("_load") != std::string_view::npos;
        const double scale = is_estimate ? 1 : std::min(std::abs(x), std::abs(y));
        const bool agree = same_value(x, y) || std::abs(x - y) <= agreement * scale ||
                           ((is_estimate || is_load) && std::isunordered(x, y));
        if (!agree && column != column_index("seconds")) {
            return column;
        }
    }
    return std::nullopt;
}

/// The merged catalog, and the part from which each result is to come.
class Survey {
public:
    Survey(const Store& store, bool replace_outdated)
        : catalog_({}, {}, store.summary()), replace_outdated_(replace_outdated) {
        names_.push_back(printable(store.path().string()));
        check_revisions(store.summary());
    }

    void add(const std::filesystem::path& path, const Results& part) {
        names_.push_back(printable(path.string()));
        const Summary& summary = part.summary();
        check_revisions(summary);
        const std::vector<RunNumber> numbers = catalog_.add(whole_of(part.catalog())).numbers;
        sources_.resize(catalog_.summary().size());
        for (RunNumber own = 0; own < summary.size(); ++own) {
            if (merit(summary, own) == 0) {
                continue;
            }
            RunResult result = summary.result(own);
            result.number = numbers[own];
            const Summary& merged = catalog_.summary();
            const double lead = revision_of(summary, own) - revision_of(merged, result.number);
            bool preferred = false;
            if (lead > 0) {
                preferred = supersedes(summary, own, merged, result.number);
            } else if (lead < 0) {
                preferred = !supersedes(merged, result.number, summary, own);
            } else {
                check_agreement(result, own);
                preferred = merit(summary, own) > merit(merged, result.number);
            }
            if (preferred && catalog_.record(result)) {
                sources_[result.number] = {static_cast<std::uint32_t>(names_.size() - 1), own};
            }
        }
    }

    [[nodiscard]] const Catalog& catalog() const { return catalog_; }

    /// For each part, pairs of a run's number there and in the merged catalog.
    [[nodiscard]] auto transfers() const {
        std::vector<std::vector<std::pair<RunNumber, RunNumber>>> lists(names_.size() - 1);
        for (RunNumber number = 0; number < sources_.size(); ++number) {
            if (const Source source = sources_[number]; source.file > 0) {
                lists[source.file - 1].emplace_back(source.number, number);
            }
        }
        return lists;
    }

private:
    struct Source {
        std::uint32_t file = 0;  ///< A position in `names_`.
        RunNumber number = 0;
    };

    void check_revisions(const Summary& summary) {
        for (const auto& [revision, count] : summary.revisions()) {
            if (!revision_) {
                revision_.emplace(revision, names_.back());
            } else if (revision != revision_->first && !replace_outdated_) {
                throw InputError(
                    names_.back(),
                    fmt::format(
                        "has runs from solver_revision {}, and {} has runs from {}; nothing "
                        "was merged. `czsweep run --redo-outdated` brings a file up to date, and "
                        "--replace-outdated prefers the later revision's results",
                        revision, revision_->second, revision_->first));
            }
        }
    }

    void check_agreement(const RunResult& result, RunNumber own_number) const {
        const Summary& merged = catalog_.summary();
        if (result.status() != Status::ok || merged.status(result.number) != Status::ok) {
            return;
        }
        const Row known = merged.result(result.number).row;
        if (const auto column = first_disagreement(result.row, known)) {
            const Source source = sources_[result.number];
            throw InputError(
                names_.back(),
                fmt::format("run {} conflicts with run {} of {}: the parameters are the same, but "
                            "{} is {} here and {} there; nothing was merged",
                            own_number, source.file == 0 ? result.number : source.number,
                            names_[source.file], columns[*column].name, result.row[*column],
                            known[*column]));
        }
    }

    Catalog catalog_;
    bool replace_outdated_;
    std::vector<std::string> names_;  ///< The store's file, then the parts.
    std::vector<Source> sources_;
    std::optional<std::pair<int, std::string>> revision_;  ///< With the first file that has it.
};

void transfer(const std::filesystem::path& path,
              std::span<const std::pair<RunNumber, RunNumber>> numbers, Store& store,
              const MergeOptions& options) {
    const Results part(path);
    std::vector<RunResult> batch;
    std::size_t bytes = 0;
    for (const auto& [own, merged] : numbers) {
        // A part that is still being written only grows. One that was replaced may hold anything.
        if (own >= part.summary().size() ||
            run_identity(part.summary().run(own)) != run_identity(store.summary().run(merged))) {
            throw FileError(path, "was replaced during the merge; merge again");
        }
        part.refuse_unknown_series(own);
        batch.push_back(part.result(own));
        batch.back().number = merged;
        bytes += batch.back().bytes();
        if (bytes >= merge_batch_bytes) {
            store.record(std::exchange(batch, {}));
            store.catch_up();
            bytes = 0;
            if (options.should_stop()) {
                return;
            }
        }
    }
    store.record(batch);
}

}  // namespace

void merge(std::span<const std::filesystem::path> parts, Store& store,
           const MergeOptions& options) {
    Survey survey(store, options.replace_outdated);
    for (const std::filesystem::path& path : parts) {
        if (options.should_stop()) {
            return;
        }
        const Results part(path, Results::Extent::everything);
        part.refuse_unknown_columns();
        std::ranges::for_each(part.warnings(), options.warn);
        if (part.has_live_writer()) {
            options.warn(printable(path.string()) + " is still being written");
        }
        for (const std::string& annotation : part.annotations()) {
            options.warn(fmt::format("{}: {} is not czsweep's, and is not merged",
                                     printable(path.string()), annotation));
        }
        survey.add(path, part);
        store.work_ahead();
    }

    // The survey began with the store's runs, so the two number them alike.
    store.add(whole_of(survey.catalog()));
    const auto transfers = survey.transfers();
    for (std::size_t i = 0; i < parts.size() && !options.should_stop(); ++i) {
        if (!transfers[i].empty()) {
            transfer(parts[i], transfers[i], store, options);
            store.catch_up();
        }
    }
}

}  // namespace czsweep

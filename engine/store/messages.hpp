/// The runs' messages. Most runs share theirs with others, so each text is held once.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <unordered_map>
#include <vector>

namespace czsweep {

class Messages {
public:
    Messages() = default;

    /// For each run, `lines` has a position in `texts`.
    Messages(std::vector<std::string> texts, std::vector<std::uint32_t> lines);

    [[nodiscard]] std::size_t size() const { return lines_.size(); }
    [[nodiscard]] const std::string& operator[](std::size_t run) const {
        return texts_[lines_[run]];
    }
    [[nodiscard]] std::span<const std::string> texts() const { return texts_; }
    [[nodiscard]] std::span<const std::uint32_t> lines() const { return lines_; }

    /// The run may be one past the last.
    void set(std::size_t run, const std::string& text);

    /// The same messages, with the empty text first and then only those in use, in the order of
    /// their runs.
    [[nodiscard]] Messages compacted() const;

private:
    std::uint32_t line_of(const std::string& text);

    std::vector<std::string> texts_;
    std::vector<std::uint32_t> lines_;
    /// From a text's hash to its line, for those that `set` has added.
    std::unordered_map<std::size_t, std::uint32_t> known_;
};

}  // namespace czsweep

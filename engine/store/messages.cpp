#include "store/messages.hpp"

#include <functional>
#include <optional>
#include <utility>

namespace czsweep {

Messages::Messages(std::vector<std::string> texts, std::vector<std::uint32_t> lines)
    : texts_(std::move(texts)), lines_(std::move(lines)) {}

void Messages::set(std::size_t run, const std::string& text) {
    if (run == size()) {
        lines_.emplace_back();
    }
    lines_.at(run) = line_of(text);
}

Messages Messages::compacted() const {
    Messages fresh;
    fresh.line_of("");
    fresh.lines_.reserve(size());
    std::vector<std::optional<std::uint32_t>> moved_to(texts_.size());
    for (const std::uint32_t line : lines_) {
        if (!moved_to[line]) {
            moved_to[line] = fresh.line_of(texts_[line]);
        }
        fresh.lines_.push_back(*moved_to[line]);
    }
    return fresh;
}

std::uint32_t Messages::line_of(const std::string& text) {
    const auto next = static_cast<std::uint32_t>(texts_.size());
    const auto [entry, is_new] = known_.try_emplace(std::hash<std::string>()(text), next);
    if (!is_new && texts_[entry->second] == text) {
        return entry->second;
    }
    texts_.push_back(text);
    return next;
}

}  // namespace czsweep

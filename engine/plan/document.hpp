/// YAML as a plain tree in which every node knows its place, with the checks that yaml-cpp omits.
#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <string>
#include <vector>

namespace czsweep::planning {

struct Source {
    std::string name;
    std::string text;
    bool is_file = true;  ///< Otherwise a command-line argument, which has no lines.
};

struct YamlNode;

struct Entry {
    const YamlNode* key = nullptr;  ///< A scalar.
    const YamlNode* value = nullptr;
    bool merged = false;  ///< Brought in by `<<`, so an entry of the map itself may override it.
};

struct YamlNode {
    enum class Kind : std::int8_t { null, scalar, list, map };

    Kind kind = Kind::null;
    bool aliased = false;  ///< Some alias refers to this node.
    const Source* source = nullptr;
    std::size_t offset = 0;  ///< In bytes, into the source's text.
    std::string text{};
    std::vector<const YamlNode*> items{};
    std::vector<Entry> entries{};  ///< In the order written; no two keys have the same text.

    /// "sweep.yaml:4:3". It counts lines, so call it only for a message.
    [[nodiscard]] std::string where() const;

    /// "a list", "a map", "nothing", or the scalar in quotes.
    [[nodiscard]] std::string description() const;

    /// True for the 5 of `[0,5]`.
    [[nodiscard]] bool follows_digit_and_comma() const;

    /// Throws an `InputError` for this place.
    [[noreturn]] void fail(const std::string& cause) const;
};

/// Owns the nodes of a sweep file and of the arguments that go with it.
class Documents {
public:
    /// Resolves aliases and merges. Throws `InputError` for bad YAML, a repeated key, a second
    /// document, tab indentation, an alias cycle, or a limit passed.
    const YamlNode& parse(Source source);

    /// The source's whole text as one scalar.
    const YamlNode& scalar(Source source);

private:
    std::deque<Source> sources_;
    std::deque<YamlNode> nodes_;
};

}  // namespace czsweep::planning

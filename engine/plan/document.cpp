#include "plan/document.hpp"

#include <fmt/format.h>
#include <yaml-cpp/emitterstyle.h>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/parser.h>

#include <algorithm>
#include <sstream>
#include <string_view>
#include <unordered_map>

#include "plan/limits.hpp"
#include "support/input_error.hpp"
#include "support/text.hpp"

namespace czsweep::planning {
namespace {

using Kind = YamlNode::Kind;

YamlNode place(const Source& source, std::size_t offset) {
    return {.source = &source, .offset = std::min(offset, source.text.size())};
}

YamlNode place(const Source& source, const YAML::Mark& mark) {
    return place(source, static_cast<std::size_t>(std::max(mark.pos, 0)));
}

void check_nesting(std::size_t depth, const YamlNode& at) {
    if (depth > limits::nesting) {
        at.fail(fmt::format("nesting is deeper than the limit of {} levels", limits::nesting));
    }
}

void check_items(std::size_t items, const YamlNode& at) {
    if (items > limits::items) {
        at.fail(fmt::format(
            "the file passes the limit of {} keys and values, counted with aliases expanded; "
            "write long lists as ranges",
            limits::items));
    }
}

bool is_one_of(char c, std::string_view characters) {
    return characters.find(c) != std::string_view::npos;
}

/// A rough pass before yaml-cpp's, which lets tabs through and may hold all of a bracketed
/// collection in memory before it reports any of it.
void screen(const Source& source) {
    const std::string& text = source.text;
    std::size_t depth = 0;
    std::size_t items = 0;
    char last = '\n';  // The last character that is not blank.
    for (std::size_t i = 0; i < text.size(); ++i) {
        const char c = text[i];
        if (c == ' ' || c == '\t') {
            continue;
        }
        if (c == '#' && (i == 0 || is_one_of(text[i - 1], " \t\n"))) {
            i = std::min(text.find('\n', i), text.size()) - 1;
            continue;
        }
        if (last == '\n' && c != '\n' && depth == 0) {
            for (std::size_t j = i; j > 0 && text[j - 1] != '\n'; --j) {
                if (text[j - 1] == '\t') {
                    place(source, j - 1).fail("a tab in the indentation; indent with spaces");
                }
            }
        }
        if (is_one_of(c, "'\"") && is_one_of(last, "\n:-[{,")) {
            const std::string ends = {c, depth > 0 ? c : '\n'};
            i = std::min(text.find_first_of(ends, i + 1), text.size() - 1);
        } else if (is_one_of(c, "[{")) {
            check_nesting(++depth, place(source, i));
        } else if (is_one_of(c, "]}") && depth > 0) {
            --depth;
        }
        if (depth > 0 && is_one_of(c, "[{,:")) {  // One of these comes before each item.
            check_items(++items, place(source, i));
        }
        last = text[i];
    }
}

/// Turns a map's alternating keys and values into entries. Its own keys override merged ones, and
/// an earlier merged map overrides a later one.
std::vector<Entry> entries_of(const std::vector<const YamlNode*>& items) {
    std::vector<Entry> entries;
    std::unordered_map<std::string_view, std::size_t> positions;
    const auto add = [&](const Entry& entry) {
        const auto [found, is_new] = positions.try_emplace(entry.key->text, entries.size());
        if (is_new) {
            entries.push_back(entry);
        } else if (!entry.merged) {
            Entry& earlier = entries[found->second];
            if (!earlier.merged) {
                entry.key->fail(fmt::format("repeated key {}, first given at {}; keep one",
                                            in_quotes(entry.key->text), earlier.key->where()));
            }
            earlier = entry;
        }
    };
    for (std::size_t i = 0; i + 1 < items.size(); i += 2) {
        const YamlNode& key = *items[i];
        const YamlNode& value = *items[i + 1];
        if (key.kind != Kind::scalar) {
            key.fail("expected a key, found " + key.description());
        }
        if (key.text != "<<") {
            add({&key, &value, false});
            continue;
        }
        for (const YamlNode* map : value.kind == Kind::list ? value.items : std::vector{&value}) {
            if (map->kind != Kind::map) {
                key.fail("'<<' merges a map, as in '<<: *common', but found " + map->description());
            }
            for (const Entry& entry : map->entries) {
                add({entry.key, entry.value, true});
            }
        }
    }
    return entries;
}

class TreeBuilder : public YAML::EventHandler {
public:
    TreeBuilder(const Source& source, std::deque<YamlNode>& nodes)
        : source_(source), nodes_(nodes) {}

    [[nodiscard]] const YamlNode* root() const { return root_; }

    /// The innermost list or map that has not ended, if there is one.
    [[nodiscard]] const YamlNode* unfinished() const {
        return open_.empty() ? nullptr : open_.back().node;
    }

    void OnDocumentStart(const YAML::Mark& mark) override {
        if (root_ != nullptr) {
            const YamlNode at = place(source_, mark);
            at.fail(source_.text.compare(at.offset, 3, "---") == 0
                        ? "a second document starts here; a sweep file holds one, so put several "
                          "grids under 'grids'"
                        : "stray text or a second document; check the indentation and brackets");
        }
    }
    void OnDocumentEnd() override {}

    void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
        open(Kind::null, mark, "?", anchor);
        close();
    }
    void OnScalar(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                  const std::string& value) override {
        open(Kind::scalar, mark, tag, anchor).text = trimmed(value);
        close();
    }
    void OnSequenceStart(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                         YAML::EmitterStyle::value /*style*/) override {
        open(Kind::list, mark, tag, anchor);
    }
    void OnSequenceEnd() override { close(); }
    void OnMapStart(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                    YAML::EmitterStyle::value /*style*/) override {
        open(Kind::map, mark, tag, anchor);
    }
    void OnMapEnd() override {
        YamlNode& map = *open_.back().node;
        map.entries = entries_of(map.items);
        map.items = {};
        close();
    }

    void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
        const auto found = anchors_.find(anchor);
        if (found == anchors_.end()) {
            place(source_, mark).fail("an alias cycle: this alias is inside the value it names");
        }
        items_ += found->second.items;
        check_items(items_, place(source_, mark));
        found->second.node->aliased = true;
        attach(*found->second.node);
    }

private:
    struct Open {
        YamlNode* node;
        YAML::anchor_t anchor;
        std::size_t items_before;
    };
    struct Anchored {
        YamlNode* node;
        std::size_t items;
    };

    YamlNode& open(Kind kind, const YAML::Mark& mark, const std::string& tag,
                   YAML::anchor_t anchor) {
        YamlNode& node = nodes_.emplace_back(place(source_, mark));
        node.kind = kind;
        if (tag.size() > 1 && !tag.starts_with("tag:yaml.org,2002:")) {
            node.fail(fmt::format("unknown tag {}; remove it", in_quotes(tag)));
        }
        open_.push_back({&node, anchor, items_});
        check_nesting(open_.size(), node);
        check_items(++items_, node);
        return node;
    }

    /// An anchor is known only once its node is complete, which is how a cycle shows.
    void close() {
        const Open done = open_.back();
        open_.pop_back();
        if (done.anchor != YAML::NullAnchor) {
            anchors_[done.anchor] = {done.node, items_ - done.items_before};
        }
        // yaml-cpp places a missing value at whatever follows it, often on a later line.
        if (done.node->kind == Kind::null && !open_.empty()) {
            const YamlNode& parent = *open_.back().node;
            if (parent.kind == Kind::map && parent.items.size() % 2 == 1) {
                done.node->offset = parent.items.back()->offset;
            }
        }
        attach(*done.node);
    }

    void attach(const YamlNode& node) {
        if (open_.empty()) {
            root_ = &node;
        } else {
            open_.back().node->items.push_back(&node);
        }
    }

    const Source& source_;
    std::deque<YamlNode>& nodes_;
    std::vector<Open> open_;
    std::unordered_map<YAML::anchor_t, Anchored> anchors_;
    std::size_t items_ = 0;
    const YamlNode* root_ = nullptr;
};

[[noreturn]] void explain(const YAML::Exception& error, const Source& source,
                          const YamlNode* unfinished) {
    const bool open_list = error.msg == YAML::ErrorMsg::END_OF_SEQ_FLOW;
    if (unfinished != nullptr && (open_list || error.msg == YAML::ErrorMsg::END_OF_MAP_FLOW)) {
        unfinished->fail(open_list ? "this list lacks a comma or its closing ']'"
                                   : "this map lacks a comma or its closing '}'");
    }
    if (const YamlNode at = place(source, error.mark); source.text[at.offset] == '`') {
        at.fail("a Markdown code fence is not YAML; remove this line");
    }
    const bool layout = error.msg == YAML::ErrorMsg::END_OF_MAP ||
                        error.msg == YAML::ErrorMsg::END_OF_SEQ ||
                        error.msg == YAML::ErrorMsg::MAP_VALUE;
    place(source, error.mark)
        .fail(fmt::format("not valid YAML ({}){}", printable(error.msg.substr(0, 100)),
                          layout ? "; check the indentation, and that each key here and on the "
                                   "line above has a colon and a space after it"
                                 : ""));
}

}  // namespace

std::string YamlNode::where() const {
    if (!source->is_file) {
        return source->name;
    }
    std::size_t line = 1;
    std::size_t column = 1;
    for (const char c : std::string_view(source->text).substr(0, offset)) {
        line += c == '\n' ? 1 : 0;
        column = c == '\n' ? 1 : column + ((c & 0xc0) == 0x80 ? 0 : 1);
    }
    return fmt::format("{}:{}:{}", source->name, line, column);
}

std::string YamlNode::description() const {
    if (kind == Kind::scalar) {
        return in_quotes(text);
    }
    return kind == Kind::list ? "a list" : kind == Kind::map ? "a map" : "nothing";
}

bool YamlNode::follows_digit_and_comma() const {
    const std::string& all = source->text;
    constexpr std::string_view digits = "0123456789";
    return offset >= 2 && offset < all.size() && all[offset - 1] == ',' &&
           is_one_of(all[offset - 2], digits) && is_one_of(all[offset], digits);
}

void YamlNode::fail(const std::string& cause) const {
    throw InputError(where(), cause);
}

const YamlNode& Documents::parse(Source source) {
    // Text pasted from a web page or a paper has these in place of spaces.
    for (const std::string_view space : {"\u00a0", "\u2009", "\u202f"}) {
        source.text = replaced(source.text, space, " ");
    }
    const Source& kept = sources_.emplace_back(std::move(source));
    screen(kept);
    TreeBuilder builder(kept, nodes_);
    try {
        std::istringstream stream(kept.text);
        YAML::Parser parser(stream);
        while (parser.HandleNextDocument(builder)) {
        }
    } catch (const YAML::Exception& error) {
        explain(error, kept, builder.unfinished());
    }
    return builder.root() != nullptr ? *builder.root() : nodes_.emplace_back(place(kept, 0));
}

const YamlNode& Documents::scalar(Source source) {
    YamlNode& node = nodes_.emplace_back(place(sources_.emplace_back(std::move(source)), 0));
    node.text = trimmed(node.source->text);
    node.kind = node.text.empty() ? Kind::null : Kind::scalar;
    return node;
}

}  // namespace czsweep::planning

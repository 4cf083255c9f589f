#include "plan/tested_range.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "plan/commas.hpp"
#include "plan/rounding.hpp"
#include "plan/values.hpp"

namespace czsweep::planning {
namespace {

constexpr Key tested_key{.name = "tested", .dimension = Dimension::stress};
constexpr std::string_view tested_form =
    "give the lowest and highest stress of the creep tests, as in "
    "'tested: {from: 131 MPa, to: 176 MPa}'";

double read_tested_end(const YamlNode& map, std::string_view name) {
    const auto end = std::ranges::find_if(
        map.entries, [name](const Entry& entry) { return entry.key->text == name; });
    if (end == map.entries.end()) {
        map.fail(fmt::format("tested lacks '{}'; {}", name, tested_form));
    }
    if (end->value->kind != YamlNode::Kind::scalar) {
        end->value->fail(fmt::format("'{}' of tested must be one stress, but found {}", name,
                                     end->value->description()));
    }
    std::vector<std::string> none;  // The key has no usual range to warn of.
    return read_values({tested_key}, *end->value, none).front();
}

}  // namespace

TestedRange read_tested_range(const Entry& entry) {
    const YamlNode& map = *entry.value;
    if (map.kind != YamlNode::Kind::map) {
        map.fail(
            fmt::format("tested must be a map, but found {}; {}", map.description(), tested_form));
    }
    for (const Entry& end : map.entries) {
        const YamlNode& key = *end.key;
        if (key.follows_digit_and_comma()) {
            key.fail("this looks like a comma inside a number; " +
                     comma_advice(key.source->text, key.offset - 1));
        }
        if (key.text != "from" && key.text != "to") {
            key.fail(fmt::format("unknown key {} in tested; {}", key.description(), tested_form));
        }
    }
    const double from = read_tested_end(map, "from");
    const double to = read_tested_end(map, "to");
    return {entry.key->where(), std::min(from, to), std::max(from, to)};
}

void UntestedLoads::add(const Run& run, const Definitions& definitions) {
    const Definition* path = definitions.find(run[key_index("load_path")]);
    const double load = path == nullptr
                            ? run[key_index("load")]
                            : rounded(run[key_index("load")] * path->contents().values.back());
    has_stress_rate_ = has_stress_rate_ || has_stress_rate(run);
    runs_with_load_ += is_physical(run) ? 1 : 0;
    if (load < range_.lowest) {
        below_ = {below_.runs + 1, std::fmin(below_.farthest, load)};
    } else if (load > range_.highest) {
        above_ = {above_.runs + 1, std::fmax(above_.farthest, load)};
    }
}

void UntestedLoads::warn(std::vector<std::string>& warnings) const {
    if (!range_.place.empty() && runs_with_load_ == 0) {
        warnings.push_back(range_.place +
                           ": tested has no effect, as no grid has a load; give the sweep in "
                           "physical units, or else remove tested");
    }
    if (below_.runs + above_.runs == 0) {
        return;
    }
    const auto stress = [](double value) { return value_text(tested_key, value); };
    const std::string down = below_.runs > 0 ? "down to " + stress(below_.farthest) : "";
    const std::string up = above_.runs > 0 ? "up to " + stress(above_.farthest) : "";
    warnings.push_back(fmt::format(
        "{}: load is outside the tested range of {} to {} in {} of {} runs ({}{}{}); their lives "
        "extrapolate the fit of b and sigma0{}",
        range_.place, stress(range_.lowest), stress(range_.highest), below_.runs + above_.runs,
        runs_with_load_, down, down.empty() || up.empty() ? "" : " and ", up,
        has_stress_rate_ ? "; under a stress_rate, load is the strength of an uncracked sample"
                         : ""));
}

}  // namespace czsweep::planning

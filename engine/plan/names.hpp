/// From the names that a grid gives for `creep` and `load_path` to their definitions.
#pragma once

#include <map>
#include <utility>
#include <vector>

#include "plan/plan.hpp"
#include "plan/stated_moduli.hpp"
#include "plan/sweep.hpp"

namespace czsweep::planning {

/// Reads each definition when a grid first names it, and adds it to the plan.
class NameResolver {
public:
    /// All three must outlive this.
    NameResolver(const SweepOutline& sweep, Plan& plan, StatedModuli& moduli)
        : sweep_(sweep), plan_(plan), moduli_(moduli) {}

    /// The code for each name of the setting. Throws `InputError`.
    [[nodiscard]] std::vector<double> codes(const Setting& setting, bool physical);

    /// Warns of `creeps` or `load_paths` if no grid has named any of its entries.
    void warn_of_unused() const;

private:
    [[nodiscard]] const Entry& entry_for(KeyIndex key, const YamlNode& name) const;
    Definition read_definition(KeyIndex key, const Entry& entry, bool physical);
    double define(KeyIndex key, const Entry& entry, bool physical);

    const SweepOutline& sweep_;
    Plan& plan_;
    StatedModuli& moduli_;
    std::map<std::pair<const Entry*, bool>, double> codes_;  ///< By entry and kind of units.
};

}  // namespace czsweep::planning

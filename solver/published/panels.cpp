#include "published/panels.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "kernels/history_sums.hpp"
#include "kernels/lanes.hpp"

namespace czsweep::published {
namespace {

/// A panel is at most this many times as wide as its distance from the source.
constexpr double widest_panel = 2.5;

double extent(const Panel& panel) {
    return std::isinf(panel.far) ? 1 : (panel.far - panel.near) / (1 + panel.far);
}

/// Takes a panel's rows to those of its far half and then its near half.
const auto& to_halves() {
    static const auto matrix = [] {
        std::array<double, 2 * panel_nodes * panel_nodes> both{};
        const auto far = PanelNodes::get().restriction(0.5, 0.5);
        const auto near = PanelNodes::get().restriction(0, 0.5);
        std::ranges::copy(near, std::ranges::copy(far, both.begin()).out);
        return both;
    }();
    return matrix;
}

void split(PanelTable& table, std::size_t index) {
    std::array<double, panel_nodes * kernels::lanes> whole{};
    const std::size_t size = table.rows(index).size();
    std::ranges::copy(table.rows(index), whole.begin());
    table.values.insert(table.values.begin() + static_cast<std::ptrdiff_t>(index * size), size, 0);
    const auto halves = std::span(table.values).subspan(index * size, 2 * size);
    std::ranges::fill(halves, 0);
    if (size == whole.size()) {
        kernels::add_narrow_product(to_halves(), whole, halves);
    } else {
        for (std::size_t k = 0; k < panel_nodes; ++k) {
            for (std::size_t i = 0; i < halves.size(); ++i) {
                halves[i] += to_halves()[i * panel_nodes + k] * whole[k];
            }
        }
    }

    Panel& near = table.panels[index];
    const Panel far{near.offset_at(0.5), near.far};
    near.far = far.near;
    table.panels.insert(table.panels.begin() + static_cast<std::ptrdiff_t>(index), far);
}

}  // namespace

double Panel::fraction_at(double offset) const {
    return (offset - near) / (1 + offset) / extent(*this);
}

double Panel::offset_at(double fraction) const {
    const double part = fraction * extent(*this);
    return near + (1 + near) * part / (1 - part);
}

void PanelTable::refine(double source, double tip) {
    for (std::size_t i = 0; i < panels.size();) {
        if (panels[i].far <= tip) {
            values.resize(i * rows(0).size());
            panels.resize(i);
        } else if (-widest_panel * panels[i].fraction_at(source) < 1) {
            split(*this, i);
        } else {
            ++i;
        }
    }
}

std::size_t PanelTable::find(double offset) const {
    std::size_t index = panels.size() - 1;
    while (offset > panels[index].far) {
        --index;
    }
    return index;
}

std::span<const double> PanelTable::rows(std::size_t index) const {
    const std::size_t size = values.size() / panels.size();
    return std::span(values).subspan(index * size, size);
}

}  // namespace czsweep::published

#include "published/distant_past.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <numeric>

#include "kernels/history_sums.hpp"
#include "kernels/lanes.hpp"
#include "published/gauss_nodes.hpp"

namespace czsweep::published {
namespace {

using kernels::lanes;

constexpr std::size_t panel_nodes = 16;
constexpr std::size_t panel_weights = panel_nodes * lanes;

// A panel is at most this many times as wide as its distance from the last absorbed tip, and an
// epoch no longer than its age. Together they keep results within about 1e-8 of the plain sums.
constexpr double widest_panel = 2.5;

using PanelNodes = GaussNodes<panel_nodes>;
using EpochNodes = GaussNodes<lanes>;

/// The matrix that takes values at N nodes to values at the N nodes of the part from `start` to
/// start + width. From the right, it moves quadrature weights from the part to the whole.
template <std::size_t N>
std::array<double, N * N> restriction(double start, double width) {
    const auto& nodes = GaussNodes<N>::get();
    std::array<double, N * N> matrix{};
    for (std::size_t i = 0; i < N; ++i) {
        const auto row = nodes.basis(start + width * nodes.node[i]);
        std::copy(row.begin(), row.end(), &matrix[i * N]);
    }
    return matrix;
}

/// Makes room for a second panel after the one at `index`, and returns the place of the pair.
std::span<double> widen(std::vector<double>& values, std::size_t index, std::size_t per_panel) {
    values.insert(values.begin() + static_cast<std::ptrdiff_t>(index * per_panel), per_panel, 0);
    return std::span(values).subspan(index * per_panel, 2 * per_panel);
}

}  // namespace

double DistantPast::Panel::fraction_at(double offset) const {
    const double extent = std::isinf(far) ? 1 : (far - near) / (1 + far);
    return (offset - near) / (1 + offset) / extent;
}

double DistantPast::Panel::offset_at(double fraction) const {
    const double part = fraction * (std::isinf(far) ? 1 : (far - near) / (1 + far));
    return near + (1 + near) * part / (1 - part);
}

void DistantPast::absorb(const Zone& zone, double step, double age, double tip) {
    const bool first = panels_.empty();
    if (first) {
        panels_.push_back({tip, std::numeric_limits<double>::infinity()});
        for (const double fraction : PanelNodes::get().node) {
            nodes_.push_back(panels_.front().offset_at(fraction));
        }
        g_.resize(panel_nodes);
    }
    refine_panels(zone.tip(), tip);

    std::vector<double> g_new(nodes_);
    for (double& value : g_new) {
        value -= zone.tip();
    }
    zone.to_stresses_ahead(g_new);
    kernels::raise(g_new, beta_);
    if (!first) {
        add_epochs(g_new, step, age);
        merge_epochs(age);
    }
    g_ = std::move(g_new);
}

void DistantPast::add_history(double offset, double age, AgeRule& rule) const {
    if (epochs_.empty()) {
        return;
    }
    std::size_t index = panels_.size() - 1;
    while (offset > panels_[index].far) {
        --index;
    }
    const auto basis = PanelNodes::get().basis(panels_[index].fraction_at(offset));
    const auto& gauss = EpochNodes::get();
    std::size_t next = rule.age.size();
    rule.age.resize(next + epochs_.size() * lanes);
    rule.weight.resize(rule.age.size());
    for (auto epoch = epochs_.rbegin(); epoch != epochs_.rend(); ++epoch, next += lanes) {
        const double duration = epoch->duration;
        for (std::size_t q = 0; q < lanes; ++q) {
            rule.age[next + q] = age + duration * gauss.node[q];
        }
        kernels::add_product(
            basis, std::span(epoch->weights).subspan(index * panel_weights, panel_weights),
            std::span(rule.weight).subspan(next, lanes));
        age += duration;
    }
}

void DistantPast::refine_panels(double source, double tip) {
    for (std::size_t i = 0; i < panels_.size();) {
        const Panel& panel = panels_[i];
        if (panel.far <= tip) {
            panels_.resize(i);
        } else if (-widest_panel * panel.fraction_at(source) < 1) {
            split_panel(i);
        } else {
            ++i;
        }
    }
    nodes_.resize(panels_.size() * panel_nodes);
    g_.resize(nodes_.size());
    for (Epoch& epoch : epochs_) {
        epoch.weights.resize(panels_.size() * panel_weights);
    }
}

void DistantPast::split_panel(std::size_t index) {
    // The far half comes first.
    static const auto to_halves = [] {
        std::array<double, 2 * panel_nodes * panel_nodes> matrix{};
        const auto far = restriction<panel_nodes>(0.5, 0.5);
        const auto near = restriction<panel_nodes>(0, 0.5);
        std::copy(near.begin(), near.end(), std::copy(far.begin(), far.end(), matrix.begin()));
        return matrix;
    }();

    const Panel whole = panels_[index];
    const double middle = whole.offset_at(0.5);
    panels_[index].far = middle;
    panels_.insert(panels_.begin() + static_cast<std::ptrdiff_t>(index), {middle, whole.far});

    const auto nodes = widen(nodes_, index, panel_nodes);
    const auto g = widen(g_, index, panel_nodes);
    std::array<double, panel_nodes> g_whole{};
    std::copy_n(&g[panel_nodes], panel_nodes, g_whole.begin());
    for (std::size_t i = 0; i < 2 * panel_nodes; ++i) {
        const Panel& half = panels_[index + i / panel_nodes];
        nodes[i] = half.offset_at(PanelNodes::get().node[i % panel_nodes]);
        g[i] = std::inner_product(g_whole.begin(), g_whole.end(), &to_halves[i * panel_nodes], 0.0);
    }
    for (Epoch& epoch : epochs_) {
        const auto weights = widen(epoch.weights, index, panel_weights);
        std::array<double, panel_weights> of_whole{};
        std::swap_ranges(of_whole.begin(), of_whole.end(), &weights[panel_weights]);
        kernels::add_product(to_halves, of_whole, weights);
    }
}

// A step that is longer than its age becomes several epochs.
void DistantPast::add_epochs(const std::vector<double>& g_new, double step, double age) {
    const auto& gauss = EpochNodes::get();
    const auto place = static_cast<std::ptrdiff_t>(epochs_.size());
    for (double done = 0, left = step; left > 0;) {
        const double piece = std::min(left, age + done);
        std::array<double, lanes> of_new{};
        std::array<double, lanes> of_old{};
        for (std::size_t q = 0; q < lanes; ++q) {
            of_old[q] = piece * gauss.weight[q] * ((done + piece * gauss.node[q]) / step);
            of_new[q] = piece * gauss.weight[q] - of_old[q];
        }
        Epoch epoch{piece, std::vector<double>(g_new.size() * lanes)};
        kernels::add_product(g_new, of_new, epoch.weights);
        kernels::add_product(g_, of_old, epoch.weights);
        epochs_.insert(epochs_.begin() + place, std::move(epoch));
        done += piece;
        left -= piece;
    }
}

void DistantPast::merge_epochs(double age) {
    for (std::size_t i = epochs_.size() - 1; i > 0; --i) {
        const Epoch& young = epochs_[i];
        Epoch& old = epochs_[i - 1];
        const double duration = young.duration + old.duration;
        if (duration > age) {
            age += young.duration;
            continue;
        }
        const double share = young.duration / duration;
        std::vector<double> weights(old.weights.size());
        kernels::add_product(young.weights, restriction<lanes>(0, share), weights);
        kernels::add_product(old.weights, restriction<lanes>(share, 1 - share), weights);
        old = {duration, std::move(weights)};
        epochs_.erase(epochs_.begin() + static_cast<std::ptrdiff_t>(i));
    }
}

}  // namespace czsweep::published

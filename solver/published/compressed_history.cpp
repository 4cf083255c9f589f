#include "published/compressed_history.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "kernels/history_sums.hpp"
#include "kernels/lanes.hpp"

namespace czsweep::published {

using kernels::lanes;

void CompressedHistory::append(const Zone& zone, double step, double age, double tip) {
    const bool first = g_.panels.empty();
    if (first) {
        g_ = {{Panel{tip}}, std::vector<double>(panel_nodes)};
    }
    g_.refine(zone.tip(), tip);

    std::vector<double> g_new(g_.values.size());
    auto distance = g_new.begin();
    for (const Panel& panel : g_.panels) {
        distance = std::ranges::transform(PanelNodes::get().node, distance, [&](double fraction) {
                       return panel.offset_at(fraction) - zone.tip();
                   }).out;
    }
    zone.to_stresses_ahead(g_new);
    kernels::raise(g_new, beta_);
    if (!first) {
        add_intervals(g_new, zone.tip(), step, age);
        merge_intervals(age, tip);
    }
    g_.values = std::move(g_new);
}

void CompressedHistory::add_history(double offset, double age, AgeRule& rule) const {
    const auto& gauss = AgeNodes::get();
    std::size_t next = rule.age.size();
    rule.age.resize(next + intervals_.size() * lanes);
    rule.weight.resize(rule.age.size());
    const Panel* last_panel = nullptr;
    std::array<double, panel_nodes> basis{};
    for (auto interval = intervals_.rbegin(); interval != intervals_.rend();
         ++interval, next += lanes) {
        const std::size_t index = interval->weights.find(offset);
        const Panel& panel = interval->weights.panels[index];
        if (last_panel == nullptr || panel != *last_panel) {
            basis = PanelNodes::get().basis(panel.fraction_at(offset));
            last_panel = &panel;
        }
        const double duration = interval->duration;
        for (std::size_t q = 0; q < lanes; ++q) {
            rule.age[next + q] = age + duration * gauss.node[q];
        }
        kernels::add_narrow_product(basis, interval->weights.rows(index),
                                    std::span(rule.weight).subspan(next, lanes));
        age += duration;
    }
}

// A step that is longer than its age becomes several intervals.
void CompressedHistory::add_intervals(const std::vector<double>& g_new, double source, double step,
                                      double age) {
    const auto& gauss = AgeNodes::get();
    const auto place = static_cast<std::ptrdiff_t>(intervals_.size());
    for (double done = 0, left = step; left > 0;) {
        const double piece = std::min(left, age + done);
        std::array<double, lanes> of_new{};
        std::array<double, lanes> of_old{};
        for (std::size_t q = 0; q < lanes; ++q) {
            of_old[q] = piece * gauss.weight[q] * ((done + piece * gauss.node[q]) / step);
            of_new[q] = piece * gauss.weight[q] - of_old[q];
        }
        Interval interval{piece, source, {g_.panels, std::vector<double>(g_new.size() * lanes)}};
        kernels::add_narrow_product(g_new, of_new, interval.weights.values);
        kernels::add_narrow_product(g_.values, of_old, interval.weights.values);
        intervals_.insert(intervals_.begin() + place, std::move(interval));
        done += piece;
        left -= piece;
    }
}

void CompressedHistory::merge_intervals(double age, double tip) {
    const auto& gauss = AgeNodes::get();
    for (std::size_t i = intervals_.size() - 1; i > 0; --i) {
        Interval& young = intervals_[i];
        Interval& old = intervals_[i - 1];
        const double duration = young.duration + old.duration;
        if (duration > age) {
            age += young.duration;
            continue;
        }
        young.weights.refine(young.source, tip);
        old.weights.refine(young.source, tip);
        const double share = young.duration / duration;
        std::vector<double> merged(old.weights.values.size());
        kernels::add_narrow_product(young.weights.values, gauss.restriction(0, share), merged);
        kernels::add_narrow_product(old.weights.values, gauss.restriction(share, 1 - share),
                                    merged);
        old = {duration, young.source, {std::move(old.weights.panels), std::move(merged)}};
        intervals_.erase(intervals_.begin() + static_cast<std::ptrdiff_t>(i));
    }
}

}  // namespace czsweep::published

#include "published/age_rule.hpp"

#include <algorithm>

#include "kernels/lanes.hpp"
#include "published/gauss_nodes.hpp"

namespace czsweep::published {

using kernels::lanes;

void AgeRule::add_interval(double young, double duration, double g_young, double g_old) {
    const auto& gauss = AgeNodes::get();
    const double rise = g_old - g_young;
    for (double done = 0, left = duration; left > 0;) {
        const double piece = std::min(left, young + done);
        const std::size_t first = age.size();
        age.resize(first + lanes);
        weight.resize(first + lanes);
        for (std::size_t q = 0; q < lanes; ++q) {
            const double along = done + piece * gauss.node[q];
            age[first + q] = young + along;
            weight[first + q] = piece * gauss.weight[q] * (g_young + rise * (along / duration));
        }
        done += piece;
        left -= piece;
    }
}

}  // namespace czsweep::published

#include "converged/marching/longest_zone.hpp"

#include <algorithm>
#include <cmath>

namespace czsweep::converged {
namespace {

constexpr int samples_per_step = 64;

}  // namespace

LongestZone longest_zone(const AcceptedSteps& accepted) {
    LongestZone longest;
    for (const AcceptedStep& each : accepted.steps()) {
        const Step& step = each.step;
        if (step.stationary) {
            longest.length = Tips{0, step.tip(step.top)}.zone_length();
            continue;
        }
        const int samples = step.starts_stage ? 1 : samples_per_step;
        // The zone is often longest just before a jump, which a starting step places only to within
        // its own distance.
        const Resolution resolution = resolution_for(each.accuracy, accepted.scheme().damage);
        const double accuracy = std::max(2 * resolution.starting_share, resolution.step_error);
        for (int i = 1; i <= samples; ++i) {
            const double y = step.bottom() + step.length() * i / samples;
            if (const double length = step.tips(y).zone_length(); length > longest.length) {
                longest = {length, accuracy};
            }
        }
    }
    return longest;
}

}  // namespace czsweep::converged

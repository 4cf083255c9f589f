#include "converged/marching/step_size_controller.hpp"

#include <algorithm>
#include <cmath>

namespace czsweep::converged {
namespace {

constexpr double longest_step = 4;

double growth_for(double error, const Scheme& scheme) {
    return 0.85 * std::pow(error, -1 / static_cast<double>(scheme.radau.size() - 1));
}

}  // namespace

void StepSizeController::start_stage(const Step& first) {
    length_ = first.stage == 0 ? 2 : 1;
    caution_ = 0;
}

void StepSizeController::prepare(const Step& last, bool jumped, const Scheme& scheme) {
    if (last.stage == 0) {
        // The solution is singular at Z = -1, which is y = i pi. Abreast of that, a long step can
        // err though its last terms vanish.
        limit_to(scheme.resolution.stride * std::max({2.4, -2.5 - last.top, last.top}));
        // With few lengths to choose from, runs that differ in their creep mostly take the same
        // steps, and can share them. Rounding may pass the limits by a tenth.
        length_ = std::exp2(std::round(4 * std::log2(length_)) / 4);
        return;
    }
    // The solution has a kink where the crack reaches the stage's origin. After a jump it is a
    // sharp peak of dt/dy, which a long step could miss and still look smooth.
    const double way = last.log_span(last.top) - last.top;
    if (way > 0) {
        const double least =
            jumped ? std::pow(scheme.resolution.accuracy, 0.25) : 1.2 * scheme.resolution.stride;
        limit_to(std::max({way - 0.9, 0.75 * way, least}));
    }
}

void StepSizeController::after_success(double error, const Scheme& scheme) {
    length_ *= std::min(growth_for(error, scheme), caution_ > 0 ? 1.0 : 2.5);
    limit_to(longest_step);
    caution_ = std::max(0, caution_ - 1);
}

void StepSizeController::after_rejection(double error, const Scheme& scheme) {
    const bool solved = std::isfinite(error);
    length_ *= solved ? std::clamp(growth_for(error, scheme), 0.3, 0.7) : 0.35;
    caution_ = solved ? 1 : 2;
}

void StepSizeController::limit_to(double length) {
    length_ = std::min(length_, length);
}

}  // namespace czsweep::converged

#include "converged/representation/step_quadrature.hpp"

#include <algorithm>
#include <cmath>

#include "kernels/elementwise.hpp"

namespace czsweep::converged {

StepQuadrature::StepQuadrature(const Step& step, double from, const Mesh& mesh)
    : y(from),
      slab(6 * mesh.u.size() + 3),
      edges(slab.take(mesh.u.size() + 2)),
      age(slab.take(mesh.u.size() + 1)),
      xi(slab.take(mesh.u.size())),
      distance(slab.take(size())),
      scale(slab.take(size())),
      log_du(slab.take(size())) {
    const double first_xi = step.xi(y);
    const double per_half = 1 / step.half;
    edges.front() = 0;
    std::copy(mesh.u.begin(), mesh.u.end(), &edges[1]);
    edges.back() = y - step.bottom();
    std::copy(mesh.du.begin(), mesh.du.end(), log_du.begin());
    for (std::size_t i = 0; i < size(); ++i) {
        xi[i] = first_xi - mesh.u[i] * per_half;
        distance[i] = -mesh.u[i];
        scale[i] = step.table_kappa[0] + step.table_kappa[1] * xi[i];
    }
    kernels::apply_expm1(distance);
    kernels::apply_exp(scale);
    kernels::apply_log(log_du);
    const double z = std::exp(y);
    for (std::size_t i = 0; i < size(); ++i) {
        scale[i] = step.table_scale(scale[i], 1 + step.origin + z * (1 + distance[i]));
        distance[i] *= -z;
    }
    retime(step);
}

// NOLINTNEXTLINE(readability-make-member-function-const): it writes through a span.
void StepQuadrature::retime(const Step& step) {
    kernels::integrate_exponential(rate_behind(step, y), edges, age);
}

// They are the moments of xi over time. For small gamma their effect on the damage nearly cancels
// that of dt/dy itself, so each interval needs its mean and its variance.
void StepQuadrature::differentiate(const Step& step, std::vector<Polynomial>& age_gradients) const {
    age_gradients.resize(age.size());
    Polynomial sum{};
    double near = step.xi(y);
    double near_log_rate = evaluate(step.log_rate, near);
    for (std::size_t i = 0; i < age.size(); ++i) {
        const double far = i < size() ? xi[i] : -1;
        const double far_log_rate = evaluate(step.log_rate, far);
        // Where the rate varies by more than this, the time is too short to matter.
        const double rise = std::clamp(far_log_rate - near_log_rate, -4.0, 4.0);
        const double mean = near + (far - near) * (0.5 + rise * (1.0 / 12));
        const double half_variance = (far - near) * (far - near) * (1.0 / 24);
        const Polynomial terms = powers(mean, age[i] - (i > 0 ? age[i - 1] : 0));
        for (std::size_t k = 0; k < max_terms; ++k) {
            const double curvature = k < 2 ? 0 : static_cast<double>(k * (k - 1)) * terms[k - 2];
            sum[k] += terms[k] + half_variance * curvature;
        }
        age_gradients[i] = sum;
        near = far;
        near_log_rate = far_log_rate;
    }
}

}  // namespace czsweep::converged

/// The paper's formulas and algorithm, written out directly in scalar code, with its misprints
/// corrected. It shares no code with the solver: it is the independent check, and the baseline for
/// speed. Like the paper it computes the stress history of a point once and keeps it.
#pragma once

#include <vector>

#include "czsweep/solver.hpp"

namespace czsweep::transcription {

/// A stress that is linear between nodes xi, which run from a to c.
struct Profile {
    std::vector<double> xi;
    std::vector<double> sigma;
};

[[nodiscard]] double stress_intensity_factor(const Profile& zone);
[[nodiscard]] double stress_ahead(const Profile& zone, double x);
[[nodiscard]] double elastic_opening(const Profile& zone, double x);

/// sigma^beta at time t for a point whose history g, at the times `mesh`, ends as it joins the
/// zone.
[[nodiscard]] double abel_solution(double gamma, const std::vector<double>& mesh,
                                   const std::vector<double>& g, double t);

/// Gives t_d, t_r, l(t_d) and the tips' history up to the last whole step. `t_end` must be a mesh
/// point before the delay time. Throws if a secant iteration does not converge.
[[nodiscard]] Solution solve(const Parameters& parameters);

}  // namespace czsweep::transcription

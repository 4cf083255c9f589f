/// Ends a run that is asked to stop, or that takes far more work than any run that converges.
#pragma once

#include "czsweep/solver.hpp"
#include "supervision.hpp"

namespace czsweep::converged {

/// Work is counted in terms summed, and not in seconds, so that results do not depend on the clock.
class WorkLimit {
public:
    class Exceeded : public RunFailure {
    public:
        Exceeded() : RunFailure("the converged solver did not finish within its limit of work") {}
    };

    WorkLimit(const Options& options, double limit) : options_(&options), limit_(limit) {}

    /// Throws `RunStopped` or `Exceeded`.
    void spend(double work) {
        stop_if_asked(*options_);
        if ((spent_ += work) > limit_) {
            throw Exceeded();
        }
    }
    void count_iteration() { ++iterations_; }

    [[nodiscard]] double spent() const { return spent_; }
    /// Of Newton's method.
    [[nodiscard]] int iterations() const { return iterations_; }

private:
    const Options* options_;
    double limit_;
    double spent_ = 0;
    int iterations_ = 0;
};

}  // namespace czsweep::converged

/// Predicts the next term of a sequence from its backward differences.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <utility>

namespace czsweep::published {

class Extrapolator {
public:
    void clear() { size_ = 0; }
    [[nodiscard]] bool empty() const { return size_ == 0; }

    void add(double value) {
        size_ = std::min(size_ + 1, differences_.size());
        for (std::size_t order = 0; order < size_; ++order) {
            value -= std::exchange(differences_[order], value);
        }
    }

    [[nodiscard]] double next() const {
        return std::accumulate(differences_.begin(), differences_.begin() + useful_terms(), 0.0);
    }

    /// How far off `next` may be.
    [[nodiscard]] double uncertainty() const {
        return size_ < 2 ? most_uncertainty
                         : std::clamp(std::abs(differences_[useful_terms() - 1]), least_uncertainty,
                                      most_uncertainty);
    }

private:
    // The uncertainty is the first stride of a search, which must neither crawl nor overshoot.
    static constexpr double least_uncertainty = 1e-7;
    static constexpr double most_uncertainty = 0.5;
    static constexpr std::size_t most_terms = 6;  ///< Higher differences are mostly noise.

    /// Differences fall while they follow the trend, and rise again once they amplify its noise.
    [[nodiscard]] std::size_t useful_terms() const {
        std::size_t terms = std::min<std::size_t>(size_, 2);
        while (terms < size_ &&
               std::abs(differences_[terms]) < std::abs(differences_[terms - 1]) / 2) {
            ++terms;
        }
        return terms;
    }

    std::array<double, most_terms> differences_{};
    std::size_t size_ = 0;
};

}  // namespace czsweep::published

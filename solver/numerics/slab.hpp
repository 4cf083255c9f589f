/// Several arrays in one allocation.
#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <stdexcept>

namespace czsweep::numerics {

/// Room for so many numbers, which start with no value. What `take` hands out stays valid when the
/// slab is moved. A run makes thousands of short arrays, and as vectors they cost a fifth of its
/// time.
class Slab {
public:
    Slab() = default;
    explicit Slab(std::size_t size) : numbers_(new double[size]), left_(numbers_.get(), size) {}

    [[nodiscard]] std::span<double> take(std::size_t size) {
        if (size > left_.size()) {
            throw std::logic_error("a slab is too small for its arrays");
        }
        const std::span<double> part = left_.first(size);
        left_ = left_.subspan(size);
        return part;
    }

private:
    std::unique_ptr<double[]> numbers_;
    std::span<double> left_;
};

}  // namespace czsweep::numerics

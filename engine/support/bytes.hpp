/// Numbers, strings and arrays as little-endian bytes.
#pragma once

#include <bit>
#include <cstdint>
#include <cstring>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

namespace czsweep {

static_assert(std::endian::native == std::endian::little);

/// Bytes that do not hold what they should.
class MalformedBytes : public std::runtime_error {
public:
    MalformedBytes() : std::runtime_error("a record is malformed") {}
};

template <class Number>
void put(std::string& bytes, Number value) {
    static_assert(std::is_arithmetic_v<Number>);
    bytes.append(reinterpret_cast<const char*>(&value), sizeof value);
}

/// A string or a vector of numbers: its length, then its elements.
template <class Array>
void put_array(std::string& bytes, const Array& array) {
    put<std::uint64_t>(bytes, array.size());
    if (!array.empty()) {
        bytes.append(reinterpret_cast<const char*>(array.data()), array.size() * sizeof array[0]);
    }
}

/// Throws `MalformedBytes` where it would otherwise read past the end.
class ByteReader {
public:
    explicit ByteReader(std::string_view bytes) : rest_(bytes) {}

    static void require(bool condition) {
        if (!condition) {
            throw MalformedBytes();
        }
    }

    [[nodiscard]] std::size_t remaining() const { return rest_.size(); }

    template <class Number>
    Number get() {
        Number value{};
        std::memcpy(&value, take(sizeof value).data(), sizeof value);
        return value;
    }

    template <class Array>
    Array get_array() {
        constexpr std::size_t width = sizeof(typename Array::value_type);
        const std::string_view bytes = get_bytes(width);
        Array array;
        array.resize(bytes.size() / width);
        bytes.copy(reinterpret_cast<char*>(array.data()), bytes.size());
        return array;
    }

    /// An array's elements, where they lie.
    std::string_view get_bytes(std::size_t width = 1) {
        const auto size = get<std::uint64_t>();
        require(size <= remaining() / width);
        return take(size * width);
    }

private:
    std::string_view take(std::size_t count) {
        require(count <= remaining());
        return std::exchange(rest_, rest_.substr(count)).substr(0, count);
    }

    std::string_view rest_;
};

}  // namespace czsweep

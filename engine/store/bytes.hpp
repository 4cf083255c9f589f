/// Numbers, strings and arrays as little-endian bytes.
#pragma once

#include <bit>
#include <cstdint>
#include <cstring>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>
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
        take(&value, sizeof value);
        return value;
    }

    template <class Array>
    Array get_array() {
        const auto size = get<std::uint64_t>();
        require(size <= remaining() / sizeof(typename Array::value_type));
        Array array;
        array.resize(size);
        if (size > 0) {
            take(array.data(), size * sizeof array[0]);
        }
        return array;
    }

private:
    void take(void* destination, std::size_t count) {
        require(count <= remaining());
        std::memcpy(destination, rest_.data(), count);
        rest_.remove_prefix(count);
    }

    std::string_view rest_;
};

}  // namespace czsweep

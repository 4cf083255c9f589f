#include "store/records.hpp"

#include <algorithm>
#include <cstring>
#include <memory>
#include <span>

#include "support/bytes.hpp"

namespace czsweep {
namespace {

using Tag = std::uint32_t;
using Count = std::uint32_t;

/// FNV-1a.
constexpr Tag hash_of(std::string_view text, Tag hash = 2166136261U) {
    for (const char letter : text) {
        hash = (hash ^ static_cast<unsigned char>(letter)) * 16777619U;
    }
    return hash;
}

/// A collision stops the compilation.
template <class Table, class Hash>
constexpr auto tags_for(const Table& table, Hash hash) {
    std::array<Tag, std::tuple_size_v<Table>> tags{};
    std::transform(table.begin(), table.end(), tags.begin(), hash);
    for (const Tag tag : tags) {
        if (std::count(tags.begin(), tags.end(), tag) != 1) {
            throw std::logic_error("two columns share a tag");
        }
    }
    return tags;
}

constexpr auto column_tags = tags_for(columns, [](const Column& c) { return hash_of(c.name); });
constexpr auto series_tags = tags_for(
    series_columns, [](const SeriesColumn& c) { return hash_of(c.column.name, hash_of(c.group)); });

std::size_t get_tagged_index(ByteReader& reader, std::span<const Tag> tags) {
    const auto found = std::find(tags.begin(), tags.end(), reader.get<Tag>());
    if (found == tags.end()) {
        throw UnknownColumn();
    }
    return static_cast<std::size_t>(found - tags.begin());
}

/// Writes the leading columns of a row where they differ from `before`.
void put_changes(std::string& bytes, std::span<const double> values,
                 std::span<const double> before) {
    static_assert(columns.size() < 256);
    constexpr std::size_t width = sizeof(Tag) + sizeof(double);
    std::array<char, columns.size() * width> changes;
    std::uint8_t count = 0;
    for (ColumnIndex column = 0; column < values.size(); ++column) {
        if (!same_value(values[column], before[column])) {
            char* change = &changes[width * count++];
            std::memcpy(change, &column_tags[column], sizeof(Tag));
            std::memcpy(change + sizeof(Tag), &values[column], sizeof(double));
        }
    }
    bytes.push_back(static_cast<char>(count));
    bytes.append(changes.data(), width * count);
}

void apply_changes(ByteReader& reader, std::span<double> values) {
    for (auto count = reader.get<std::uint8_t>(); count > 0; --count) {
        const ColumnIndex column = get_tagged_index(reader, column_tags);
        ByteReader::require(column < values.size());
        values[column] = reader.get<double>();
        ByteReader::require(is_valid(column, values[column]));
    }
}

constexpr Row empty_row = [] {
    Row row{};
    row.fill(not_applicable);
    return row;
}();

constexpr std::array input_fields = {&Input::name, &Input::text, &Input::overrides, &Input::command,
                                     &Input::created};

void put_grid(std::string& bytes, const Grid& grid) {
    put_array(bytes, grid.name);
    put_array(bytes, grid.runs);
    put(bytes, static_cast<Count>(grid.axes.size()));
    for (const Axis& axis : grid.axes) {
        put(bytes, static_cast<Count>(axis.coordinates.size()));
        for (const Coordinate& coordinate : axis.coordinates) {
            put(bytes, column_tags[coordinate.key]);
            put_array(bytes, coordinate.values);
        }
    }
}

Grid get_grid(ByteReader& reader) {
    Grid grid;
    grid.name = reader.get_array<std::string>();
    grid.runs = reader.get_array<std::vector<RunNumber>>();
    for (auto axes = reader.get<Count>(); axes > 0; --axes) {
        Axis& axis = grid.axes.emplace_back();
        for (auto coordinates = reader.get<Count>(); coordinates > 0; --coordinates) {
            const KeyIndex key = get_tagged_index(reader, column_tags);
            ByteReader::require(key < keys.size());
            axis.coordinates.push_back({key, reader.get_array<std::vector<double>>()});
        }
    }
    return grid;
}

/// Decodes a sweep's runs on demand. It is quick when they are asked for in order.
class EncodedRuns {
public:
    explicit EncodedRuns(std::string_view bytes) : bytes_(bytes), reader_(bytes_) {}

    Run at(std::size_t index) {
        if (index + 1 < decoded_) {
            reader_ = ByteReader(bytes_);
            run_ = Run();
            decoded_ = 0;
        }
        for (; decoded_ <= index; ++decoded_) {
            apply_changes(reader_, run_.values);
        }
        return run_;
    }

private:
    std::string bytes_;
    ByteReader reader_;
    Run run_;
    std::size_t decoded_ = 0;
};

}  // namespace

void encode(std::string& bytes, const Sweep& sweep) {
    put(bytes, static_cast<Count>(sweep.size));
    put(bytes, static_cast<Count>(sweep.inputs.size()));
    for (const Input& input : sweep.inputs) {
        for (const auto field : input_fields) {
            put_array(bytes, input.*field);
        }
    }
    put(bytes, static_cast<Count>(sweep.grids.size()));
    for (const Grid& grid : sweep.grids) {
        put_grid(bytes, grid);
    }
    // Growing by steps would copy the bytes again and again. Few runs change more than four keys.
    bytes.reserve(bytes.size() + sweep.size * (1 + 4 * (sizeof(Tag) + sizeof(double))));
    Run before;
    for (std::size_t i = 0; i < sweep.size; ++i) {
        const Run run = sweep.run(i);
        put_changes(bytes, run.values, before.values);
        before = run;
    }
}

Sweep decode_sweep(std::string_view bytes) {
    ByteReader reader(bytes);
    Sweep sweep;
    sweep.size = reader.get<Count>();
    for (auto inputs = reader.get<Count>(); inputs > 0; --inputs) {
        Input& input = sweep.inputs.emplace_back();
        for (const auto field : input_fields) {
            input.*field = reader.get_array<std::string>();
        }
    }
    for (auto grids = reader.get<Count>(); grids > 0; --grids) {
        ByteReader::require(is_valid(sweep.grids.emplace_back(get_grid(reader)), sweep.size));
    }
    auto runs = std::make_shared<EncodedRuns>(bytes.substr(bytes.size() - reader.remaining()));
    if (sweep.size > 0) {
        runs->at(sweep.size - 1);  // Checks them all.
    }
    sweep.run = [runs](std::size_t index) { return runs->at(index); };
    return sweep;
}

void encode(std::string& bytes, const RunResult& result) {
    put(bytes, result.number);
    put_changes(bytes, result.row, empty_row);
    put_array(bytes, result.message);
    for (std::size_t i = 0; i < result.series.size(); ++i) {
        if (!result.series[i].empty()) {
            put(bytes, series_tags[i]);
            put_array(bytes, result.series[i]);
        }
    }
}

RunResult decode_result(std::string_view bytes) {
    ByteReader reader(bytes);
    RunResult result;
    result.number = reader.get<RunNumber>();
    result.row = empty_row;
    apply_changes(reader, result.row);
    for (ColumnIndex column = 0; column < columns.size(); ++column) {
        ByteReader::require(is_valid(column, result.row[column]));
    }
    result.message = reader.get_array<std::string>();
    while (reader.remaining() > 0) {
        const std::size_t i = get_tagged_index(reader, series_tags);
        result.series[i] = reader.get_array<std::vector<double>>();
    }
    ByteReader::require(even_out(result.series));
    return result;
}

void encode(std::string& bytes, const Definitions& definitions) {
    for (const Definition& definition : definitions.all()) {
        const Contents& contents = definition.contents();
        put_array(bytes, definition.name());
        put(bytes, static_cast<std::uint8_t>(contents.form));
        put<std::uint8_t>(bytes, contents.in_seconds ? 1 : 0);
        put_array(bytes, contents.times);
        put_array(bytes, contents.values);
        put(bytes, definition.code());
    }
}

Definitions decode_definitions(std::string_view bytes) {
    ByteReader reader(bytes);
    std::vector<Definition> all;
    while (reader.remaining() > 0) {
        auto name = reader.get_array<std::string>();
        const auto form = reader.get<std::uint8_t>();
        if (form >= forms.size()) {
            throw UnknownColumn();
        }
        Contents contents{static_cast<Form>(form), reader.get<std::uint8_t>() != 0,
                          reader.get_array<std::vector<double>>(),
                          reader.get_array<std::vector<double>>()};
        ByteReader::require(!name.empty() && contents.times.size() == contents.values.size() &&
                            code_of(contents) == reader.get<double>());
        all.emplace_back(std::move(name), std::move(contents));
    }
    Definitions definitions;
    definitions.add(all);
    return definitions;
}

}  // namespace czsweep

#include "store/hdf5_definitions.hpp"

#include <fmt/format.h>

#include <map>
#include <utility>

#include "store/annotations.hpp"
#include "store/hdf5_objects.hpp"
#include "store/hdf5_support.hpp"

namespace czsweep::hdf5 {
namespace {

std::string code_text(double code) {
    return fmt::format("{:.0f}", code);
}

std::vector<double> read_numbers(const H5::DataSet& array) {
    std::vector<double> numbers(
        static_cast<std::size_t>(array.getSpace().getSimpleExtentNpoints()));
    array.read(numbers.data(), H5::PredType::NATIVE_DOUBLE);
    return numbers;
}

Definition read_definition(const H5::Group& group, const std::string& code) {
    Contents contents;
    for (std::size_t form = 0; form < forms.size(); ++form) {
        if (const std::string time(forms[form].time); group.nameExists(time)) {
            const H5::DataSet times = group.openDataSet(time);
            contents = {static_cast<Form>(form),
                        text_attribute(times, "units") == si_unit(Dimension::time),
                        read_numbers(times),
                        read_numbers(group.openDataSet(std::string(forms[form].value)))};
            if (contents.times.size() == contents.values.size() &&
                code_text(code_of(contents)) == code) {
                break;
            }
            contents = {};
        }
    }
    std::string name = text_attribute(group, "given_name");
    require(!contents.times.empty() && !name.empty(),
            group.getObjName() + " does not hold what its runs were solved with");
    return {std::move(name), std::move(contents)};
}

}  // namespace

void write_definitions(const H5::Group& root, const Definitions& definitions) {
    int order = 0;
    for (const Definition& definition : definitions.all()) {
        const FormNames& form = definition.form();
        const Contents& contents = definition.contents();
        const H5::Group group = make_group(
            root, fmt::format("{}/{}", keys[form.key].defined_under, code_text(definition.code())));
        put_attribute(group, "given_name", definition.name());
        put_attribute(group, "order", order++);
        put_text(group, "name", definitions.label(definition.code()));
        Arrays arrays(group);
        arrays.add_dimension({.name = form.time,
                              .long_name = form.time_help,
                              .dimension = contents.in_seconds ? Dimension::time : Dimension::none},
                             contents.times);
        arrays.add({form.value, form.value_help}, contents.values);
        arrays.close();
    }
}

Definitions read_definitions(const H5::Group& root) {
    std::multimap<int, Definition> by_age;
    for (const Key& key : keys) {
        const std::string path(key.defined_under);
        if (path.empty() || !root.nameExists(path) || kind_of(root, path) != H5O_TYPE_GROUP) {
            continue;
        }
        const H5::Group parent = root.openGroup(path);
        for (const std::string& code : names_in(parent)) {
            if (is_definition(parent, code)) {
                const H5::Group group = parent.openGroup(code);
                by_age.emplace(integer_attribute(group, "order"), read_definition(group, code));
            }
        }
    }
    std::vector<Definition> all;
    all.reserve(by_age.size());
    for (auto& [order, definition] : by_age) {
        all.push_back(std::move(definition));
    }
    Definitions definitions;
    definitions.add(all);
    return definitions;
}

}  // namespace czsweep::hdf5

#include "store/grid_links.hpp"

#include <fmt/format.h>

#include "support/text.hpp"

namespace czsweep {
namespace {

/// Slashes, per cent signs, control characters and a leading dot become %XX.
std::string link_name(std::string_view grid_name) {
    std::string link;
    for (const char letter : grid_name) {
        const auto code = static_cast<unsigned char>(letter);
        if (letter == '/' || letter == '%' || code < ' ' || (letter == '.' && link.empty())) {
            link += fmt::format("%{:02X}", code);
        } else {
            link += letter;
        }
    }
    return link;
}

}  // namespace

std::vector<std::string> grid_links(const std::vector<Grid>& grids) {
    std::vector<std::string> links;
    links.reserve(grids.size());
    for (const Grid& grid : grids) {
        links.push_back(link_name(grid.name));
    }
    return numbered_by_age(links);
}

}  // namespace czsweep

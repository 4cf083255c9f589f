#include "prony/read.hpp"

#include "prony/formats.hpp"

namespace czsweep::prony {

Relaxation read_relaxation(std::string_view text, const Request& request) {
    const std::vector<Line> lines = lines_of(text);
    std::optional<WrittenSeries> series = read_ansys(lines, request);
    if (!series) {
        series = read_abaqus(lines, request);
    }
    return checked_series(series ? *series : read_table(lines, request), request);
}

}  // namespace czsweep::prony

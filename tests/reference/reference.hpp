/// Reads the tables of reference values in this folder.
#pragma once

#include <fstream>
#include <map>
#include <sstream>
#include <stdexcept>
#include <string>
#include <vector>

#include "czsweep/solver.hpp"

namespace czsweep::reference {

struct Row {
    std::string line;                          ///< As in the file, for failure messages.
    std::map<std::string, std::string> cells;  ///< By column; empty cells are left out.

    [[nodiscard]] const std::string& text(const std::string& column) const {
        return cells.at(column);
    }

    /// A decimal, `inf`, or a fraction such as 2/3.
    [[nodiscard]] double number(const std::string& column) const {
        const std::string& cell = text(column);
        const auto slash = cell.find('/');
        return slash == std::string::npos ? std::stod(cell)
                                          : std::stod(cell) / std::stod(cell.substr(slash + 1));
    }

    /// The run that the row describes, with defaults for what it leaves out.
    [[nodiscard]] Parameters parameters() const {
        Parameters p;
        const auto read = [this](const std::string& column, auto& member) {
            if (cells.contains(column)) {
                member = number(column);
            }
        };
        read("b", p.b);
        read("beta", p.beta);
        read("h", p.h);
        read("delta_c", p.delta_c);
        read("m", p.m);
        read("theta", p.theta);
        read("rupture_length", p.rupture_length);
        read("t_end", p.t_end);
        read("creep_exponent", p.creep_exponent);
        read("creep_theta", p.creep_theta);
        const auto read_pairs = [this](const std::string& column, auto& rows) {
            std::istringstream numbers(cells.contains(column) ? text(column) : "");
            for (double first = 0, second = 0; numbers >> first >> second;) {
                rows.push_back({first, second});
            }
        };
        read_pairs("creep_terms", p.creep_terms);
        read_pairs("load_path", p.load_path);
        if (cells.contains("material") && text("material") == "viscoelastic") {
            p.material = Material::viscoelastic;
        }
        return p;
    }

    /// The result in `solution` that the row's `quantity` names.
    [[nodiscard]] double quantity_in(const Solution& solution) const {
        const auto last = [](const std::vector<double>& column) {
            return column.empty() ? not_applicable : column.back();
        };
        const std::map<std::string, double> results = {
            {"delay_time", solution.delay_time},
            {"rupture_time", solution.rupture_time},
            {"cz_length_at_delay", solution.cz_length_at_delay},
            {"cz_length_max", solution.cz_length_max},
            {"crack_jump", solution.crack_jump},
            {"cz_length_at_rupture", last(solution.history.cz_length)},
            {"cz_tip", last(solution.history.cz_tip)},
            {"opening", last(solution.history.opening)},
            {"tip_stress", last(solution.history.tip_stress)},
        };
        return results.at(text("quantity"));
    }
};

/// The rows of a table such as "uniform.csv". Throws if there are none.
inline std::vector<Row> read(const std::string& name) {
    const std::string path = std::string(CZSWEEP_REFERENCE_DIR) + "/" + name;
    std::ifstream file(path);
    std::string header;
    std::getline(file, header);
    std::vector<Row> rows;
    for (std::string line; std::getline(file, line);) {
        Row row{line, {}};
        std::istringstream columns(header);
        std::istringstream cells(line);
        for (std::string column, cell;
             std::getline(columns, column, ',') && std::getline(cells, cell, ',');) {
            if (!cell.empty()) {
                row.cells[column] = cell;
            }
        }
        rows.push_back(row);
    }
    if (rows.empty()) {
        throw std::runtime_error("no reference values in " + path);
    }
    return rows;
}

}  // namespace czsweep::reference

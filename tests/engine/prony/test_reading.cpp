#include <doctest/doctest.h>

#include <cmath>
#include <map>
#include <random>

#include "prony/read.hpp"
#include "support/input_error.hpp"

using namespace czsweep;

namespace {

prony::Request request_in(const std::string& time_unit) {
    return {.file_name = "terms",
            .time_unit = time_unit,
            .unit_in_si = [](std::string_view unit, Dimension dimension) -> std::optional<double> {
                using Sizes = std::map<std::string_view, double>;
                const Sizes sizes = dimension == Dimension::time
                                        ? Sizes{{"s", 1}, {"sec", 1}, {"min", 60}}
                                        : Sizes{{"MPa", 1e6}, {"GPa", 1e9}};
                return sizes.contains(unit) ? std::optional(sizes.at(unit)) : std::nullopt;
            }};
}

/// Every good file here holds g = 0.2 at 30 s, and 0.3 at 1200 s.
void check_terms(const std::string& text, const prony::Request& request) {
    INFO(text);
    const std::vector<RelaxationTerm> terms = prony::read_relaxation(text, request).terms;
    REQUIRE(terms.size() == 2);
    CHECK(std::abs(terms[0].share - 0.2) < 1e-15);
    CHECK(std::abs(terms[1].share - 0.3) < 1e-15);
    CHECK(terms[0].tau == 30);
    CHECK(terms[1].tau == 1200);
}

void check_refusal(const std::string& text, const std::string& start,
                   const prony::Request& request = request_in("s")) {
    std::string message;
    try {
        (void)prony::read_relaxation(text, request);
    } catch (const InputError& error) {
        message = error.what();
    }
    INFO(text, "\n", message);
    CHECK(message.starts_with("terms:" + start));
}

const std::vector<std::string> without_units{
    "0.2,30\n0.3,1200",
    "30 0.2\n1200\t0.3\n",
    "1, 0.2, 30\n2, 0.3, 1200\n",
    "# E0 = 1739 MPa\n# rel_mod, rel_time\n2e-1,3.0e+01\n3D-1,1.2E3\n",
    "PMMA at 23 C\n\ni;Tau_i;alpha_i\n1;30;0,2\n;;\n2;1.200,0;0,3\nSum;;0,5\nFitted in May\n",
    "g_i,k_i,tau_i\n0.2,0,30\n0.3,0,\"1,200\"\n",
    "| tau_i | g_i [%] |\n|---|---|\n| 30 | 20 |\n| 1200 | 30 |\n",
    "E_inf = 500\ntau_i,E_i\n30,200\n1200,300\n",
    "tau_i,G_i\ninf,500\n30,200\n1200,300\n",
    "MP,EX,1,1000\nTB,PRONY,1,1,2,SHEAR ! fitted\nTBTEMP,20\nTBDATA,1,0.2,30,0.3\ntbdata,,1200\n"
    "TB,PRONY,1,1,1,BULK $ TBDATA,1,0.9,5\n",
    "*Material, name=A\n*VISCOELASTIC, TIME = PRONY\n** g, k, tau\n 0.2, 0., 30.\n0.3,,1200.,\n"
    "*Density\n1e-9,\n",
};

}  // namespace

TEST_CASE("tables, ANSYS and Abaqus give the same terms") {
    prony::Request normalised = request_in("");
    normalised.is_physical = false;
    for (const std::string& text : without_units) {
        check_terms(text, request_in("s"));
        check_terms(text, normalised);
        CHECK_THROWS_AS((void)prony::read_relaxation(text, request_in("")), InputError);
    }
}

TEST_CASE("a table may give its units in the header, in a row, or in each cell") {
    for (const std::string text : {
             "tau_i [min],g_i [-]\n0.5,0.2\n20,0.3\n",
             "Relaxation time tau_i (min)\tRelative modulus\n0,5\t0,2\n20\t0,3\n",
             "tau_i (min)  g_i\n0.5  0.2\n20  0.3\n",
             "i,tau_i,alpha_i,E_0,E_i\n-,s,-,MPa,MPa\n1,30,0.2,1000,200\n2,1200,0.3,1000,300\n",
             "tau_i,E_i,E_0\ns,MPa,GPa\n30,200,1\n1200,300,\n",
             "E0,1,GPa\ntau / s,E_i / MPa\n30,200\n1200,300\n",
             "E0=1 GPa\nTAU_I [S],E_I [MPA]\n30,200\n1200,300\n",
             "-,min\n0.2,0.5\n0.3,20\n",
             "g,tau\n0.2,30 s\n0.3,20 min\n",
         }) {
        check_terms(text, request_in(""));
    }
    check_terms("tau_s,g\n30,0.2\n1200,0.3\n", request_in("sec"));
}

TEST_CASE("the sweep file may give the modulus that a table lacks") {
    const std::string text = "tau_i,E_i [MPa]\n30,200\n1200,300\n";
    prony::Request request = request_in("s");
    check_refusal(text, "1: absolute moduli need E0 or E_inf", request);
    request.instantaneous_modulus = "1 GPa";
    check_terms(text, request);
    check_refusal("tau_i,E_i\n30,200\n", "1: the moduli have no unit", request);
    request.long_term_modulus = "500";
    check_terms(text, request);
    request.long_term_modulus = "400 MPa";
    check_refusal(text, "1: the stated moduli disagree", request);
}

TEST_CASE("shear moduli are divided by a shear modulus only, and Young's by Young's") {
    const std::string rows = "\n30,200\n1200,300\n";
    for (const std::string header :
         {"tau_i,G_i [MPa]", "tau_i,g_i [MPa]", "tau_i,Modulus G_i (MPa)"}) {
        const std::string table = header + rows;
        check_refusal(table, "1: shear moduli need G0 or G_inf");
        check_refusal("E0 = 2700 MPa\n" + table, "2: shear moduli need G0");
        check_terms("G0 = 1 GPa\nE0 = 2700 MPa\n" + table, request_in("s"));
        prony::Request request = request_in("s");
        request.instantaneous_modulus = "2700 MPa";
        check_refusal(table, "1: shear moduli need G0", request);
        check_terms("G_inf = 500 MPa\n" + table, request);
    }
    check_refusal("G0 = 1 GPa\ntau_i,E_i [MPa]" + rows, "2: absolute moduli need E0");
    check_terms("E0 = 1 GPa\nG0 = 370 MPa\ntau_i,E_i [MPa]" + rows, request_in("s"));
    check_terms("G0 = 1 GPa\ntau_i,Modulus [MPa]" + rows, request_in("s"));
    check_refusal("E0 = 1 GPa\nG0 = 370 MPa\ntau_i,Modulus [MPa]" + rows,
                  "3: the column could hold Young's");
}

TEST_CASE("a file's own stiffness is read, and a plain *Elastic is the long-term one") {
    const auto moduli_in = [](const std::string& text) {
        return prony::read_relaxation(text, request_in("s")).moduli;
    };
    const std::string table = "tau_i,g_i\n30,0.75\n";
    const std::string abaqus = "*Viscoelastic, time=PRONY\n0.75,0,30\n";
    const std::vector<std::pair<std::string, prony::Moduli>> cases = {
        {"# E0 = 2 GPa\n" + table, {2e9, 5e8, true, false}},
        {"G_inf = 100 MPa\n" + table, {4e8, 1e8, true, true}},
        {"G0 = 1 GPa\ntau_i,G_i [MPa]\n30,750\n", {1e9, 2.5e8, true, true}},
        {"*Elastic\n500., 0.35\n" + abaqus, {2000, 500}},
        {"*Material\n*Elastic\n7.\n*Material\n" + abaqus +
             "*Elastic, moduli=INSTANTANEOUS\n500., 0.35\n*Material\n*Elastic\n9.\n",
         {500, 125}},
        {"MP,EX,1,7\nMPDATA,EX,2,,500\nTB,PRON,2,1,1\nTBDATA,1,0.75,30\n", {500, 125}},
    };
    for (const auto& one : cases) {
        INFO(one.first);
        const prony::Moduli found = moduli_in(one.first).value_or(prony::Moduli{});
        CHECK(found.instantaneous == doctest::Approx(one.second.instantaneous));
        CHECK(found.long_term == doctest::Approx(one.second.long_term));
        CHECK(found.in_si == one.second.in_si);
        CHECK(found.is_shear == one.second.is_shear);
    }
    CHECK_FALSE(moduli_in("g_inf = 0.25\n" + table).has_value());
    CHECK_FALSE(moduli_in("*Elastic\n<modulus>, 0.35\n" + abaqus).has_value());
}

TEST_CASE("shares above 1 are refused with their likely cause") {
    const std::string refusal =
        "2: the shares of E0 sum to 30 by this line, but must sum to less than 1, as a solid keeps "
        "a long-term modulus above 0; the shares ";
    check_refusal("tau_i,g_i\n0.2,30\n0.3,3000\n", refusal + "and the times may be swapped");
    check_refusal("g_i,tau_i\n30,30\n20,3000\n", refusal + "may be in per cent");
    check_refusal("g_i,tau_i\n30,30\n520,3000\n", refusal + "may be moduli");
}

TEST_CASE("a series that is no solid's is refused at its line") {
    check_refusal("g_i,tau_i\n0.7,1\n0.2,10\n0.1,100\n", "4: the shares of E0 sum to 1 ");
    check_refusal("0.7,1\n0.6,10\n", "1: the columns sum to 1.3 and 11");
    check_refusal("0.2,1\n\n\u22120.1,10\n", "3: a term cannot be negative");
    check_refusal("g_i,tau_i\n0.2,0\n", "2: a relaxation time must be above 0");
    std::string many = "g_i,tau_i\n";
    for (int i = 1; i <= 201; ++i) {
        many += "0.001," + std::to_string(i) + "\n";
    }
    check_refusal(many, "202: a series has at most 200 terms");
}

TEST_CASE("a table that could be read in two ways is refused") {
    check_refusal("0.2,0.01\n0.3,0.1\n", "1: the columns could be either way round");
    check_refusal("1e-3,200\n1e-2,500\n1e-1,300\n", "1: the columns could be either way round");
    check_refusal("0.2,0.1,30\n0.3,0.1,1200\n", "1: found 3 columns");
    check_refusal("log tau,g_i\n1,0.2\n2,0.3\n", "1: cannot tell what the columns");
    check_refusal("tau_i,D_i\n1,0.2\n", "1: these are creep terms");
    check_refusal("E0=9\ntime,modulus\n1,3\n", "2: a modulus against time");
    check_refusal("E0=1739\ntau_i,E_i\n1,0.3\n", "2: the column could hold moduli or shares");
    check_refusal("E0=9\ntau_i;E_i\n1,000;3\n", "3: the comma in '1,000'");
    check_refusal("tau_i,g_i\n30,0,2\n", "2: the row has more numbers");
    check_refusal("tau_i,g_i,g_i\n30,0.1,0.2\n", "1: columns 2 and 3");
}

TEST_CASE("no term is skipped in silence") {
    check_refusal("tau_i,g_i\n1,n/a\n30,0.2\n", "2: expected a number in column 2");
    check_refusal("tau_i,g_i\n#NUM!,0.1\n30,0.2\n", "2: expected a number in column 1");
    check_refusal("tau_i,g_i\n1,0.1\n30,\n", "3: expected a number in column 2");
    check_refusal("tau_i,g_i\n1,0.1\n2,0.1\n30;0.2\n", "4: expected a number");
    check_refusal("tau_i,g_i\n1,0.1\ntau_i,g_i\n1,0.2\n", "3: expected a term");
    check_refusal("TB,PRON,1,1,2,SHEAR\nTBDATA,1,0.2,30\n", "1: TB declares 2 terms");
    check_refusal("TB,PRON,1,1,1,SHEAR\nTBDATA,1,g1,30\n", "2: expected a number");
    check_refusal("TB,PRON,1,2,1,SHEAR\nTBDATA,1,0.2,30\nTBTEMP,50\n", "3: a second series");
    check_refusal("TB,PRON,1,1,1,BULK\nTBDATA,1,0.2,30\n", "1: the file has no TB,PRONY");
    check_refusal("*Viscoelastic, time=PRONY\n0.2,30\n", "2: expected three numbers");
    check_refusal("*Viscoelastic, time=CREEP TEST DATA\n", "1: only *Viscoelastic");
    check_refusal("", "1: found no relaxation terms");
}

TEST_CASE("units of time must be given, and must agree") {
    const std::string text = "tau_i [min],g_i\n0.5,0.2\n";
    check_refusal(text, "2: the file's times are in 'min', but time_unit is 's'");
    check_refusal("0.2,30\n", "1: the relaxation times have no unit", request_in(""));
    check_refusal("tau_i [m],g_i\n0.5,0.2\n", "2: 'm' is not a unit of time");
    prony::Request normalised = request_in("");
    normalised.is_physical = false;
    check_refusal(text, "2: the times are in 'min'", normalised);
}

TEST_CASE("a damaged file gives an input error, or terms that convert") {
    std::mt19937 random(2);
    constexpr std::string_view letters = "0123456789.,;\t \n\"#-e*[]=";
    for (int trial = 0; trial < 1000; ++trial) {
        std::string text = without_units[random() % without_units.size()];
        for (int edit = 0; edit < 3; ++edit) {
            const std::size_t at = random() % text.size();
            const std::size_t removed = random() % 3;
            text.replace(at, removed, 1, letters[random() % letters.size()]);
        }
        INFO(text);
        try {
            const auto terms = prony::read_relaxation(text, request_in("s")).terms;
            CHECK(to_creep_terms(terms).size() <= terms.size());
        } catch (const InputError& error) {
            CHECK(std::string_view(error.what()).starts_with("terms:"));
        }
    }
}

"""`table` with filters, sorting, pivots and LaTeX, and `convergence`."""

import shutil
import subprocess
from pathlib import Path

import pytest

from program import FAILING, QUICK, czsweep, rows_of, run_example, table, write_sweep

GRID = {**QUICK, "b": [4, 5], "beta": [2, "2/3", 4], "material": ["elastic", "viscoelastic"]}
STATIONARY = {"b": 4, "delta_c": "inf", "t_end": 0.6}
LOADS = {
    "b": 4, "beta": 2, "h": 2e-4, "rupture_length": 1.5, "sigma0": "100 MPa",
    "reference_time": "1000 h", "load": ["40 MPa", "50 MPa"], "poisson_ratio": 0.35,
    "crack_half_length": ["0.1 mm", "0.12 mm"], "critical_opening": "1.6 um",
    "youngs_modulus": "3100 MPa",
}


def solve(grid=None, status=0, **top_level):
    czsweep("run", write_sweep(grid, **top_level), status=status)


def printed(*options, command="table"):
    return rows_of(czsweep(command, "sweep.h5", "--format", "csv", *options).stdout)


def complaint(*options, command="table"):
    done = czsweep(command, "sweep.h5", *options, status=2)
    assert done.stdout == ""
    return done.stderr


def test_where_takes_values_lists_ranges_and_comparisons():
    solve(GRID)
    every = table()
    for condition, keeps in {
        "beta=2/3": lambda row: float(row["beta"]) == 2 / 3,
        "β = 0.666667": lambda row: float(row["beta"]) == 2 / 3,
        "beta=2.0": lambda row: row["beta"] == "2",
        "beta=2,4,7": lambda row: row["beta"] in "24",
        "beta=2,4": lambda row: row["beta"] in "24",
        "beta=[2, 4]": lambda row: row["beta"] in "24",
        "beta={from: 1, to: 4, step: 1}": lambda row: row["beta"] in "24",
        "beta={from: 0.5, to: 2}": lambda row: row["beta"] != "4",
        "beta<2": lambda row: float(row["beta"]) < 2,
        "beta>=2": lambda row: float(row["beta"]) >= 2,
        "beta!=2": lambda row: row["beta"] != "2",
        "gamma=2/15": lambda row: row["b"] == "5" and float(row["beta"]) < 1,
        "material=Visco-Elastic": lambda row: row["material"] == "viscoelastic",
        "status!=ok": lambda row: row["status"] == "out_of_range",
        "h!=auto": lambda row: True,
        "run=3": lambda row: row["run"] == "3",
        "rupture_time<0.005": lambda row: float(row["rupture_time"] or 1) < 0.005,
    }.items():
        expected = [row["run"] for row in every if keeps(row)]
        assert expected and [row["run"] for row in printed("--where", condition)] == expected


def test_a_filter_that_matches_nothing_lists_the_values():
    solve(GRID)
    assert "beta is 0.666667, 2 or 4" in complaint("--where", "beta=0.67")
    assert "b is 4\n" in complaint("--where", "status=out_of_range", "--where", "b=5")
    assert "did you mean 'beta'" in complaint("--where", "betta=2")
    assert "expected COLUMN=VALUE" in complaint("--where", "beta")
    assert "needs one number" in complaint("--where", "material>elastic")


def test_filters_read_units():
    solve(LOADS)
    assert len(printed("--where", "load=0.05 GPa", "--where", "rupture_time_s>1 h")) == 2
    heading = czsweep("table", "sweep.h5").stdout.splitlines()[0]
    assert heading.index("status") < heading.index("rupture_time [h]") < heading.index("_max")
    assert "load is 40 MPa or 50 MPa" in complaint("--where", "load=50")


def test_normalised_results_cannot_pass_for_physical_ones():
    solve(LOADS)
    both = ["table", "sweep.h5", "--columns", "rupture_time,rupture_time_s,cz_length_max"]
    for options in ([], ["--pivot", "load"], ["--format", "markdown"]):
        text = czsweep(*both, *options).stdout
        for title in ("rupture_time [normalised]", "rupture_time [h]", "_max [normalised]"):
            assert title in text
    assert "$t_r$ (normalised)" in czsweep(*both, "--format", "latex").stdout
    assert czsweep(*both, "--format", "csv").stdout.startswith(both[-1] + "\n")
    assert "time [normalised]" in czsweep("history", "sweep.h5", "--run", 0).stdout
    assert "rupture_time_s" in complaint("--where", "rupture_time>1000 h")
    for option in ("--where=rupture_time<1", "--sort=-rupture_time", "--columns=rupture_time"):
        assert "rupture_time_s" in czsweep("table", "sweep.h5", option).stderr
    assert czsweep("table", "sweep.h5", "--where=rupture_time_s>1").stderr == ""
    assert "rupture_time_s" in complaint("--columns", "t_r")


def test_a_normalised_file_needs_no_marks():
    solve(QUICK)
    done = czsweep("table", "sweep.h5", "--columns=rupture_time", "--where=rupture_time<1")
    assert "normalised" not in done.stdout + done.stderr


def test_the_largest_zone_never_rounds_to_below_that_at_the_delay_time():
    solve({"b": [4, 10], "gamma": [0.1, 0.25, 0.5, 0.75], "rupture_length": 2})
    text = czsweep("table", "sweep.h5", "--columns", "cz_length_at_delay,cz_length_max").stdout
    for line in text.splitlines()[1:]:
        at_delay, largest = map(float, line.split())
        assert largest >= at_delay


@pytest.mark.parametrize("columns", ["delay_time,rupture_time", "delay_time_s,rupture_time_s"])
def test_rupture_never_rounds_to_before_the_delay_time(columns):
    run_example("pmma")
    rows = czsweep("table", "pmma.h5", "--columns", columns).stdout.partition("\n\n")[0]
    for line in rows.splitlines()[1:]:
        delay, rupture = map(float, line.split()[:2])
        assert rupture >= delay


def test_sorting_is_by_number_with_empty_cells_last():
    solve(GRID)
    rows = printed("--sort", "material,-rupture_time")
    assert [row["material"] for row in rows] == ["elastic"] * 6 + ["viscoelastic"] * 6
    times = [float(row["rupture_time"]) for row in rows[:5]]
    assert times == sorted(times, reverse=True) and rows[5]["rupture_time"] == ""


def test_a_column_that_is_named_twice_is_printed_once():
    solve(QUICK)
    text = czsweep("table", "sweep.h5", "--columns", "beta,b,β", "--format", "json").stdout
    assert text.splitlines()[1] == '  {"beta": 1, "b": 4},'


def test_a_pivot_puts_each_run_in_its_own_cell():
    solve(GRID)
    rows = printed("--pivot", "material", "--columns", "beta,rupture_time")
    assert list(rows[0]) == ["b", "beta", "rupture_time[elastic]", "rupture_time[viscoelastic]"]
    cells = {(row["b"], row["beta"]): row for row in rows}
    assert len(rows) == 6
    for run in table():
        row = cells[run["b"], run["beta"]]
        assert row[f"rupture_time[{run['material']}]"] == run["rupture_time"]
    assert "10 ok, 2 out_of_range" in czsweep("table", "sweep.h5", "--pivot", "beta").stdout
    assert "expected a key" in complaint("--pivot", "rupture_time")
    assert "names no result" in complaint("--pivot", "beta", "--columns", "b")


def test_what_follows_from_the_pivoted_key_does_not_split_rows():
    ratios = {key: value for key, value in QUICK.items() if key != "beta"}
    solve(grids={"ratios": {**ratios, "b": [4, 5], "gamma": [0.25, 0.5]}, "loads": LOADS})
    by_b = printed("--where", "run<4", "--pivot", "b", "--columns", "delay_time")
    assert [row["gamma"] for row in by_b] == ["0.25", "0.5"] and all(by_b[0].values())
    text = czsweep("table", "sweep.h5", "--where", "load>0", "--pivot", "load").stdout
    assert len(text.splitlines()) == 4 and "rupture_time [h]" in text and "load=40 MPa" in text


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="TeX is not installed")
def test_latex_compiles():
    solve(grids={"grid": GRID, "loads": LOADS, "failing": FAILING}, status=1)
    tables = [
        czsweep(*words, "--format", "latex").stdout
        for words in (["table", "sweep.h5"], ["table", "sweep.h5", "--columns", "all"],
                      ["table", "sweep.h5", "--pivot", "material", "--where", "run<12"],
                      ["table", "sweep.h5", "--pivot", "load", "--where", "load>0"],
                      ["history", "sweep.h5", "--run", 0], ["convergence", "sweep.h5"])
    ]
    Path("t.tex").write_text("\n\n".join(
        [r"\documentclass{article}\usepackage{booktabs}\begin{document}", *tables,
         r"\end{document}"]))
    done = subprocess.run(["pdflatex", "-interaction=nonstopmode", "t.tex"], capture_output=True)
    assert done.returncode == 0, done.stdout


def study(*options):
    return printed(*options, command="convergence")


def test_convergence_gives_the_papers_limit_and_orders():
    solve({**STATIONARY, "beta": 0.5, "h": [0.02, 0.04, 0.01, 0.005, 0.0025, 0.00125]})
    rows = study("--quantity", "tip_stress", "--at", "3/5")
    assert [row["h"] for row in rows[:2]] == ["0.04", "0.02"]
    assert [float(row["extrapolated"]) for row in rows] == pytest.approx([1.19443] * 6, abs=5e-6)
    assert rows[0]["order"] == rows[0]["note"] == ""
    assert [float(row["order"]) for row in rows[1:]] == pytest.approx(
        [0.3675, 0.3708, 0.3724, 0.3730, 0.3730], abs=5e-5)
    text = czsweep("convergence", "sweep.h5", "--quantity", "tip_stress", "--at", 0.6).stdout
    assert "1.19443  0.3730" in text


def test_the_converged_value_stands_beside_the_limit():
    solve({**STATIONARY, "beta": 0.5, "h": [0.02, 0.01, 0.005, "auto"], "tolerance": [1e-5, 1e-3]})
    (best,) = (row["cz_length_max"] for row in table() if row["tolerance"] == "1e-05")
    rows = study("--quantity", "cz_length_max")
    assert [row["auto"] for row in rows] == [best] * 3
    finest, limit = (abs(float(rows[-1][name]) - float(best)) for name in ("value", "extrapolated"))
    assert limit < finest / 20


def test_each_family_says_why_it_has_no_limit():
    solve(grids={
        "singular": {**STATIONARY, "beta": [2, 3], "h": [0.04, 0.02, 0.01]},
        "short": {**STATIONARY, "beta": 1, "h": [0.04, 0.02]},
        "uneven": {**STATIONARY, "beta": 0.5, "h": [0.04, 0.03, 0.02]},
    })
    options = ["--quantity", "tip_stress", "--at", 0.6]
    rows = study(*options)
    assert {row["extrapolated"] + row["order"] for row in rows} == {""}
    reasons = {"2": "ln(1/h)", "3": "does not converge", "1": "too short", "0.5": "not geometric"}
    assert all(reasons[row["beta"]] in row["note"] for row in rows)
    assert "Runs 6-7: too short" in czsweep("convergence", "sweep.h5", *options).stdout


def test_a_history_is_interpolated_between_steps():
    solve({**STATIONARY, "beta": 1, "h": 0.04})
    before, after = (float(row["opening"]) for row in printed(command="history")[5:7])
    (row,) = study("--quantity", "opening", "--at", 0.21)
    assert float(row["value"]) == pytest.approx(0.75 * before + 0.25 * after)


def test_convergence_names_what_it_cannot_study():
    solve({**STATIONARY, "beta": 1, "h": [0.04, 0.02, 0.01]})
    for options, cause in [
        ([], "has no rupture_time"),
        (["--at", 0.7], "has no cz_length at t = 0.7"),
        (["--quantity", "opening"], "--at: is needed"),
        (["--quantity", "delay_time", "--at", 0.1], "does not apply"),
        (["--quantity", "tip_stres", "--at", 0.1], "did you mean 'tip_stress'"),
    ]:
        assert cause in complaint(*options, command="convergence")

"""Runs whose numbers mean little say so, in the file, in the log and in tables for people."""

import re
import shutil
import subprocess
from pathlib import Path

import h5py
import pytest

import czsweep as package
from program import FAILING, QUICK, czsweep, rows_of, table, write_sweep

LONG_ZONE = "the zone is longer than the whole crack"
SHORT_LIFE = "the life is under a millisecond"
FIXTURES = Path(__file__).parent / "fixtures"

# Of its four plates, the first has a long zone and the last a short life.
PMMA = {"b": 18.5, "beta": 4, "sigma0": "58.1 MPa", "reference_time": "1 h",
        "load": ["20 MPa", "50 MPa"], "crack_half_length": ["0.05 mm", "0.1 mm"],
        "critical_opening": "1.6 um", "youngs_modulus": "3100 MPa", "poisson_ratio": 0.35}
STEEL = {"b": 12, "beta": 6, "sigma0": "270 MPa", "reference_time": "1 h", "load": "110 MPa",
         "crack_half_length": "10 mm", "critical_opening": "40 um", "youngs_modulus": "170 GPa",
         "poisson_ratio": 0.3}


def kinds(rows):
    return [[text.partition(":")[0] for text in row["message"].split("; also, ") if text]
            for row in rows]


def shown(*options):
    return czsweep("table", "sweep.h5", *options).stdout


def test_a_long_zone_keeps_its_numbers_and_gives_the_width_of_plate():
    czsweep("run", write_sweep({**STEEL, "load": ["30 MPa", "110 MPa"]}))
    slow, fast = table()
    assert slow["status"] == "ok"
    assert float(slow["cz_length_at_delay_m"]) == pytest.approx(0.95316, rel=1e-4)
    assert "grows to 953 mm" in slow["message"] and "at least 20 m wide" in slow["message"]
    assert "grows to 53.4 mm" in fast["message"] and "at least 1.3 m wide" in fast["message"]


def test_runs_that_share_a_problem_have_their_own_cautions():
    times = ["1 ns", "1 h", "2 ns"]
    grid = {**STEEL, "reference_time": times, "crack_half_length": ["10 mm", "1 mm"],
            "critical_opening": ["40 um", "4 um"], "zip": ["crack_half_length", "critical_opening"]}
    czsweep("run", write_sweep(grid))
    rows = table()
    assert len({row["seconds"] for row in rows}) == 1
    both = [LONG_ZONE, SHORT_LIFE]
    assert kinds(rows) == [both, both, [LONG_ZONE], [LONG_ZONE], both, both]
    assert [re.search(r"least (.*) wide", row["message"])[1] for row in rows] == [
        "1.3 m", "130 mm"] * 3
    assert list(package.open("sweep.h5").summary.message) == [row["message"] for row in rows]


def test_a_normalised_run_has_no_plate_to_be_cautioned_about():
    done = czsweep("run", write_sweep({"b": 18.5, "beta": 4, "delta_c": [1.24, 0.124]}))
    long, short = table()
    assert float(long["cz_length_max"]) > 2 and float(short["rupture_time"]) < 1e-9
    assert long["message"] == short["message"] == ""
    assert "(" not in done.stdout and "caution" not in done.stderr


def test_run_and_status_count_each_kind_in_one_line():
    grids = {"pmma": PMMA, "steel": {**STEEL, "reference_time": "1 ns"},
             "coarse": {**QUICK, "beta": 2, "h": 2e-3, "t_end": ["none", 1e-3]}}
    log = czsweep("run", write_sweep(grids=grids)).stderr
    for text in (log, czsweep("status", "sweep.h5").stdout):
        assert re.findall(r"2 runs with a caution \((.*?)\): (\w+ \w+)", text) == [
            ("0, 4", "the zone"), ("3-4", "the life"), ("5-6", "too few")]
        assert text.count("caution") == 3 and "also" not in text


def test_solve_warns_of_each_caution():
    point = [f"{key}={value}" for key, value in {**STEEL, "reference_time": "1 ns"}.items()]
    done = czsweep("solve", *point, "--format", "markdown")
    assert [line.split(": ")[1] for line in done.stderr.splitlines()] == [LONG_ZONE, SHORT_LIFE]
    assert "| (a,b) " in done.stdout


def test_tables_for_people_mark_rows_and_explain_only_the_marks_in_use():
    printed = czsweep("run", write_sweep(PMMA)).stdout
    for text in (printed, shown(), shown("--columns=rupture_time_s"), shown("--format=markdown")):
        rows = [line for line in text.partition("\n\n")[0].splitlines()[1:] if "---" not in line]
        assert [re.findall(r"\(\w\)", row) for row in rows] == [["(a)"], [], [], ["(b)"]]
        assert "\n(a) The zone is longer" in text and "\n(b) The life is under" in text
    assert "(a)" not in shown("--where=load=50MPa") and "(b) The" in shown("--where=load=50MPa")
    assert "(" not in shown("--where=run=1,2")
    for options in ([], ["--pivot=load"]):
        assert "(a)" not in shown("--format=csv", *options) + shown("--format=json", *options)


def test_a_pivot_marks_the_cells_of_the_run_and_keeps_numbers_aligned():
    czsweep("run", write_sweep(PMMA))
    options = ["--pivot=load", "--columns=rupture_time_s"]
    small, large = shown(*options).splitlines()[2:4]
    assert re.fullmatch(r" *0.05 +\S+ \(a\) +\S+", small)
    assert re.fullmatch(r" *0.1 +\S+ +\S+ \(b\)", large)
    assert len(small) == len(large.removesuffix(" (b)"))
    latex = shown(*options, "--format=latex")
    assert re.findall(r"\\textsuperscript\{(.*?)\}", latex) == ["(a)", "(b)"]
    assert r"\multicolumn{3}{l}{\footnotesize (b) The life is under" in latex


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="TeX is not installed")
def test_latex_with_marks_compiles():
    czsweep("run", write_sweep(PMMA))
    Path("t.tex").write_text("\n\n".join([
        r"\documentclass{article}\usepackage{booktabs}\begin{document}", shown("--format=latex"),
        shown("--format=latex", "--pivot=load"), r"\end{document}"]))
    done = subprocess.run(["pdflatex", "-interaction=nonstopmode", "t.tex"], capture_output=True)
    assert done.returncode == 0, done.stdout


def test_a_convergence_table_marks_the_steps_that_are_too_coarse():
    czsweep("run", write_sweep({**QUICK, "beta": 2, "h": [1e-3, 5e-4, 2.5e-4]}))
    lines = czsweep("convergence", "sweep.h5").stdout.splitlines()
    assert [line.endswith("(d)") for line in lines[1:4]] == [True, False, False]
    assert any(line.startswith("(d) The step h is too coarse") for line in lines)


def test_plan_and_run_warn_of_untested_loads_and_change_no_result():
    czsweep("run", write_sweep(PMMA), "-o", "plain.h5")
    sweep = write_sweep(PMMA, tested={"from": "45 MPa", "to": "60 MPa"})
    for command in ("plan", "run"):
        assert ("load is outside the tested range of 45 MPa to 60 MPa in 2 of 4 runs "
                "(down to 20 MPa)") in czsweep(command, sweep).stderr
    assert table(columns="rupture_time,message") == table("plain.h5", "rupture_time,message")
    assert "tested" not in czsweep("plan", sweep, "--set=tested={from: 20 MPa, to: 50 MPa}").stderr


def test_a_retry_is_offered_only_where_it_could_help():
    assert "--retry-failed" not in czsweep("run", write_sweep(FAILING), status=1).stderr
    slow = write_sweep({"b": 4, "beta": 2, "h": 1e-6})
    assert "--retry-failed" in czsweep("run", slow, "--timeout", 0.01, status=1).stderr


@pytest.fixture
def first_release():
    """Four plates in the file, a slow run that is pending, and four more plates in the journal."""
    for ending in ("", ".journal"):
        shutil.copyfile(FIXTURES / f"release-0.1.0.h5{ending}", f"sweep.h5{ending}")
    return [[LONG_ZONE], [], [], [SHORT_LIFE], [], [LONG_ZONE], [], [], [SHORT_LIFE]]


def test_runs_of_the_first_release_show_their_cautions(first_release):
    assert not any(package.open(shutil.copy("sweep.h5", "alone.h5")).summary.message)
    assert kinds(table()) == first_release
    assert shown().count("(a)") == 3


def test_a_file_and_journal_of_the_first_release_extend(first_release):
    before = table()
    assert "2 to solve" in czsweep("run", write_sweep({**PMMA, "load": ["20 MPa", "30 MPa"]},
                                                      histories="none")).stderr
    assert not Path("sweep.h5.journal").exists()
    after = table()
    assert len(after) == 11 and all(old.items() <= new.items() for old, new in zip(before, after))
    stored = package.open("sweep.h5").summary[:9]
    assert kinds(stored.to_dict("records")) == first_release
    assert stored.cz_length_max_error.isna().all() and stored.crack_jump_error.isna().all()


def test_an_estimate_that_one_file_lacks_is_no_conflict_in_a_merge():
    czsweep("run", write_sweep({"b": 4, "beta": 0.5, "rupture_length": 1.5}))
    shutil.copyfile("sweep.h5", "older.h5")
    with h5py.File("older.h5", "r+") as results:
        del results["summary/cz_length_max_error"], results["summary/delay_time_error"]
    czsweep("merge", "sweep.h5", "older.h5", "-o", "both.h5")
    assert rows_of(shown("--format=csv")) == rows_of(
        czsweep("table", "both.h5", "--format=csv").stdout)

"""Finding a load or a flaw, sampling, and `czsweep stats`."""

import json
import math
from pathlib import Path
from statistics import NormalDist

import h5py
import pytest

from program import ROOT, czsweep, rows_of, table, write_sweep
from test_mpi import RUN, UNBOUND, mpirun, needs_mpi

PLATE = {"b": 6, "beta": 2, "sigma0": "60 MPa", "reference_time": "1 h", "load": "30 MPa",
         "crack_half_length": "0.5 mm", "critical_opening": "4 um", "youngs_modulus": "3 GPa",
         "poisson_ratio": 0.35, "rupture_length": 1.5, "tolerance": 1e-3}
UNCRACKED_LIFE = 64 * 3600
DEFINITIONS = {"creeps": {"two": {"relaxation_terms": [[0.2, "30 s"], [0.3, "1 h"]]}},
               "load_paths": {"up": [["0 s", 0.6], ["10 min", 0.6], ["11 min", 1]]}}
CREEP = {"material": "viscoelastic"}
LOGNORMAL = {"distribution": "lognormal", "median": "1 h", "sd_log": 0.5}


def run(grid, *arguments, **top_level):
    return czsweep("run", write_sweep(grid, histories="none", **top_level), *arguments)


def stats(*arguments):
    done = czsweep("stats", "sweep.h5", "--format", "csv", *arguments)
    return rows_of(done.stdout), done.stderr


def without_timing(rows):
    return [{**row, "seconds": ""} for row in rows]


@pytest.mark.parametrize("key, value, changes", [
    ("load", 30e6, {}),
    ("load", 30e6, {**CREEP, "creep": "two", "load_path": "up"}),
    ("load", 30e6, {**CREEP, "viscosity": "1e6 MPa s", "retardation_time": "1 h",
                    "loading_time": "1 day"}),
    ("crack_half_length", 5e-4, {**CREEP, "creep_exponent": 0.3, "creep_time": "1 h"}),
    ("critical_opening", 4e-6, {"load": None, "stress_rate": "1 MPa/s"}),
])
def test_find_returns_the_value_that_gave_a_life(key, value, changes):
    plate = {name: given for name, given in {**PLATE, **changes}.items() if given is not None}
    run({**plate, "tolerance": 1e-4}, **DEFINITIONS)
    life = float(table()[0]["rupture_time_s"])
    run({**plate, key: "find", "target_life": f"{life} s"}, **DEFINITIONS)
    known, found = table()
    assert found["sought"] == key and int(found["solves"]) <= 8
    assert float(found["rupture_time_s"]) == pytest.approx(life, rel=1e-3)
    assert abs(float(found[key]) / value - 1) < float(found["found_error"]) < 1e-2
    for column in "delta_c", "t_ramp", "uncracked_life_s", "delay_time_s":
        assert float(found[column] or 0) == pytest.approx(float(known[column] or 0), rel=2e-2)


FINDS = {**PLATE, "crack_half_length": "find", "target_life": ["1 h", "10 h", "100 h"]}


def test_a_life_out_of_reach_says_which_are_possible_and_is_not_tried_again():
    assert "below 64 h, the life of an uncracked plate" in run(FINDS).stderr
    rows = table()
    assert [row["status"] for row in rows] == ["ok", "ok", "out_of_range"]
    assert rows[2]["crack_half_length"] == rows[2]["delta_c"] == rows[2]["found_error"] == ""
    assert "64 h" in rows[2]["message"] and "64 h" in czsweep("status", "sweep.h5").stdout
    assert "0 to solve" in run(FINDS, "--retry-failed").stderr
    assert "4 runs, 1 to solve" in run(FINDS, "--set", "target_life=2h,1h,10h,100h").stderr
    assert table()[:3] == rows
    with h5py.File("sweep.h5") as results:
        lengths = results["grids/grid/crack_half_length"][()].ravel()
    assert lengths[1] > lengths[0] > lengths[2] and math.isnan(lengths[3])


def test_solve_finds_too():
    words = [f"{key}={value}" for key, value in FINDS.items() if key != "target_life"]
    printed = czsweep("solve", *words, "target_life=1h").stdout
    assert "found_error" in printed and "crack_half_length [" in printed
    assert "64 h" in czsweep("solve", *words, "target_life=100h", status=1).stderr


SAMPLED_FINDS = {**FINDS, "b": {"distribution": "normal", "mean": 6, "sd": 0.1}, "samples": 2}


def test_shards_of_sampled_finds_merge_into_the_same_table():
    run(SAMPLED_FINDS)
    for shard in 0, 1:
        run(SAMPLED_FINDS, "--shard", f"{shard}/2", "-o", f"{shard}.h5")
    assert any(row["status"] == "pending" and not row["crack_half_length"] for row in table("0.h5"))
    czsweep("merge", "0.h5", "1.h5", "-o", "merged.h5")
    assert without_timing(table("merged.h5")) == without_timing(table())


@needs_mpi
def test_ranks_find_the_same_values():
    run(SAMPLED_FINDS, "-o", "alone.h5")
    mpirun(*UNBOUND, "-n", 2, *RUN, "-j", 1)
    assert without_timing(table()) == without_timing(table("alone.h5"))


def test_a_search_that_times_out_has_no_value():
    czsweep("run", write_sweep(FINDS), "--timeout", "1e-9", status=1)
    assert (table()[0]["status"], table()[0]["crack_half_length"]) == ("timed_out", "")


def test_found_loads_are_held_to_the_tested_range_and_fill_a_pivot():
    grid = {**PLATE, "beta": [2, 3], "load": "find", "target_life": ["1 h", "1 year"]}
    log = run(grid, tested={"from": "20 MPa", "to": "50 MPa"}).stderr
    assert "outside the tested range of 20 MPa to 50 MPa in 2 of 4 runs" in log
    rows = rows_of(czsweep("table", "sweep.h5", "--pivot", "beta", "--format", "csv").stdout)
    assert [row["load[beta=3]"] for row in rows] == [row["load"] for row in table()[2:]]


def test_a_lognormal_reference_time_gives_a_lognormal_life():
    run({**PLATE, "load": ["30 MPa", "32 MPa"], "reference_time": LOGNORMAL})
    rows, log = stats("--life", "2 min")
    assert log == "" and [row["load"] for row in rows] == ["30000000", "32000000"]
    for row in rows:
        first = next(each for each in table() if each["load"] == row["load"])
        median = float(first["rupture_time_s"]) * 3600 / float(first["reference_time"])
        law = NormalDist(math.log(median), 0.5)
        assert (row["samples"], row["unsolved"]) == ("1024", "0")
        for name in "q01", "q05", "q50", "q95", "q99":
            assert law.cdf(math.log(float(row[name]))) == pytest.approx(int(name[1:]) / 100,
                                                                        abs=1 / 1024)
        exact = law.cdf(math.log(120))
        assert float(row["failure_probability"]) == pytest.approx(exact, abs=1 / 1024)
        assert float(row["failure_probability_low"]) <= exact < float(
            row["failure_probability_high"])


def test_a_weibull_strength_gives_a_weibull_life():
    run({**PLATE, "sigma0": {"distribution": "weibull", "scale": "60 MPa", "shape": 12},
         "samples": 512})
    scale = float(table()[0]["rupture_time"]) * UNCRACKED_LIFE
    ((row,), _) = stats("--life", f"{scale / 2} s")
    assert float(row["failure_probability"]) == pytest.approx(-math.expm1(-0.25), abs=1 / 512)
    assert float(row["q50"]) == pytest.approx(scale * math.sqrt(math.log(2)), rel=5e-3)


def test_more_samples_keep_the_earlier_ones_and_make_one_row():
    grid = {**PLATE, "reference_time": LOGNORMAL, "samples": 16}
    run(grid)
    before = table()
    assert "too few samples (16) for q01, q05, q95 and q99" in stats()[1]
    assert "64 runs, 48 to solve" in run(grid, "--set", "samples=64").stderr
    assert table()[:16] == before
    ((row,), _) = stats()
    assert row["samples"] == "64" and row["q05"] and not row["q01"] and "grid" not in row
    assert stats("--where", "sample<32")[0][0]["samples"] == "32"

    assert "16 to solve" in run(grid, "--set", "seed=1").stderr
    assert [(row["grid"], row["samples"]) for row in stats()[0]] == [("grid_2", "64"),
                                                                     ("grid", "16")]
    assert "grid_2 are from an earlier sweep; the latest is 'grid'" in stats()[1]
    assert [row["samples"] for row in stats("--grid", "grid")[0]] == ["16"]


def planned(grid, *columns):
    rows = rows_of(czsweep("plan", write_sweep(grid), "--format", "csv").stdout)
    return [[row[column] for column in columns] for row in rows]


def test_samples_never_change_and_do_not_depend_on_the_order_of_keys():
    """Stored runs are matched by these values."""
    grid = {"b": {"distribution": "normal", "mean": 18.5, "sd": 0.6}, "samples": 3,
            "beta": {"distribution": "uniform", "from": 4, "to": 12}}
    expected = [["18.5977", "11.44914"], ["17.85977", "7.890524"], ["18.16274", "9.530875"]]
    assert planned(grid, "b", "beta") == expected
    assert planned(dict(reversed(grid.items())), "b", "beta") == expected


def test_sampled_keys_share_one_dimension():
    run({**PLATE, "load": ["30 MPa", "40 MPa"], "reference_time": LOGNORMAL, "samples": 5,
         "sigma0": {"distribution": "loguniform", "from": "50 MPa", "to": "0.07 GPa"}})
    with h5py.File("sweep.h5") as results:
        grid = results["grids/grid"]
        assert "sample,sigma0,reference_time load" in grid.attrs["axes"]
        assert list(grid["sample"]) == [0, 1, 2, 3, 4]
        assert grid["rupture_time_s"][()].squeeze().shape == (5, 2)
        assert all(50e6 < value < 70e6 for value in grid["sigma0"])


def test_samples_out_of_bounds_are_counted_and_bound_the_answer():
    time = {"distribution": "uniform", "from": "-1 h", "to": "7 h"}
    log = run({**PLATE, "reference_time": time, "samples": 256}).stderr
    assert "32 of 256 runs have a sample beyond its bounds" in log and "gamma" not in log
    rows = table()
    assert all((row["status"] == "out_of_range") == (float(row["reference_time"]) < 0)
               for row in rows)
    hour = 64 * 3600 * float(next(row for row in rows if row["status"] == "ok")["rupture_time"])
    ((row,), log) = stats("--life", f"{hour} s")
    assert "32 out_of_range" in log and row["unsolved"] == "32" and row["q05"] == ""
    for column, hours in ("q50_low", 3), ("q50", 3.5), ("q50_high", 4), ("q05_high", 0.4):
        assert float(row[column]) == pytest.approx(hours * hour, abs=hour / 32)
    assert float(row["failure_probability_low"]) < 1 / 8
    assert float(row["failure_probability_high"]) > 2 / 8
    refusal = czsweep("stats", "sweep.h5", "--where", "status=ok", status=2).stderr
    assert "would drop 32 of a row's 256 samples" in refusal


@pytest.mark.parametrize("key, mean, sd", [
    ("b", 3, 3), ("beta", 3, 3), ("load", "9 MPa", "20 MPa"), ("poisson_ratio", 0.4, 0.3),
    ("crack_half_length", "1 mm", "2 mm"), ("loading_time", "1 s", "2 s"),
])
def test_a_sweep_with_samples_out_of_bounds_resumes(key, mean, sd):
    grid = {**PLATE, key: {"distribution": "normal", "mean": mean, "sd": sd}, "samples": 4}
    run(grid)
    assert {row["status"] for row in table()} == {"ok", "out_of_range"}
    assert "4 runs, 0 to solve" in run(grid).stderr and len(table()) == 4


def test_runs_that_stop_early_or_are_pending_are_not_dropped():
    grid = {"b": 4, "beta": 2, "rupture_length": 1.1, "tolerance": 1e-2, "t_end": 0.005,
            "delta_c": {"distribution": "loguniform", "from": 0.05, "to": 2}, "samples": 24}
    run(grid)
    broken = sum(row["rupture_time"] != "" for row in table())
    ((row,), log) = stats("--life", "0.005")
    assert 2 < broken < 12 and f"{24 - broken} stopped by t_end" in log
    assert float(row["failure_probability"]) == broken / 24
    assert row["q05"] and (row["q50"], row["q50_low"], row["q50_high"]) == ("", "0.005", "inf")
    assert stats("--life", "0.03")[0][0]["failure_probability_high"] == "1"

    Path("sweep.h5").unlink()
    run(grid, "--shard", "0/2", "-o", "sweep.h5")
    assert "pending" in stats("--quantity", "cz_length_max")[1]


def test_stats_prints_every_format():
    run({**PLATE, "load": ["30 MPa", "40 MPa"], "reference_time": LOGNORMAL, "samples": 32})
    printed = {form: czsweep("stats", "sweep.h5", "--life", "1h", "--format", form).stdout
               for form in ("text", "markdown", "latex", "json")}
    assert printed["text"].startswith("load [MPa]  samples  unsolved  q01 [")
    assert printed["markdown"].startswith("| load [MPa] |")
    assert r"failure\_probability\_high" in printed["latex"]
    assert [row["q01"] for row in json.loads(printed["json"])] == [None, None]


def test_stats_refuses_what_has_no_answer():
    run(PLATE)
    assert "has no samples" in czsweep("stats", "sweep.h5", status=2).stderr
    run({**PLATE, "reference_time": LOGNORMAL, "samples": 2})
    for option in "--quantity=status", "--quantity=life", "--life=3 mm", "--life=0s", "--grid=no":
        assert option.partition("=")[0] in czsweep("stats", "sweep.h5", option, status=2).stderr


NORMAL = {"distribution": "normal", "mean": 6, "sd": 1}
FIND = {"load": "find", "target_life": "1 h"}


@pytest.mark.parametrize("changes, cause", [
    ({"load": "find"}, "find needs the life to look for"),
    ({"target_life": "1 h"}, "target_life needs load, crack_half_length or critical_opening"),
    ({**FIND, "critical_opening": "find"}, "only one key can be find"),
    ({**FIND, "b": "find"}, "find must be the whole value of load"),
    ({**FIND, "crack_half_length": ["find", "1 mm"]}, "find must be the whole value"),
    ({**FIND, "target_life": 10}, "unit"),
    ({**FIND, "h": 1e-3}, "find needs h: auto"),
    ({**FIND, "t_end": 0.5}, "cannot have a t_end"),
    ({**FIND, "zip": ["load", "b"]}, "load cannot be under zip"),
    ({**FIND, **CREEP}, "viscosity is required"),
    ({"sought": "load"}, "unknown key 'sought'"),
    ({"b": NORMAL, "sample": 8}, "did you mean 'samples'"),
    ({"b": NORMAL, "samples": 0}, "samples must be a whole number from 1"),
    ({"b": NORMAL, "seed": 0.5}, "seed must be a whole number from 0"),
    ({"b": NORMAL, "samples": [8, 16]}, "samples must be one finite number"),
    ({"b": NORMAL, "samples": 10**7, "beta": [1, 2]}, "past the limit"),
    ({"b": NORMAL, "zip": ["b", "beta"]}, "b cannot be under zip"),
    ({"b": [NORMAL, 4]}, "a distribution must be the whole value"),
    ({"b": {**NORMAL, "sd": -1}}, "sd of b must be above 0"),
    ({"b": {**NORMAL, "mean": -1}}, "but its median is -1"),
    ({"b": {**NORMAL, "mean": 1, "sd": 0.01}}, "no sample is in range"),
    ({"b": {**NORMAL, "distribution": "norml"}}, "did you mean 'normal'"),
    ({"b": {**NORMAL, "distribution": "lognormal"}}, "has median and sd_log"),
    ({"b": {"mean": 6, "sd": 1}}, "b lacks 'distribution'"),
    ({"b": {"distribution": "uniform", "from": 4}}, "b lacks 'to'"),
    ({"b": {"distribution": "uniform", "from": 5, "to": 4}}, "'from' below 'to'"),
    ({"load": {**NORMAL, "mean": "30 MPa"}}, "sd of load"),
    ({"material": NORMAL}, "material must be elastic or viscoelastic"),
])
def test_a_bad_question_is_refused_with_its_place(changes, cause):
    log = czsweep("plan", write_sweep({**PLATE, **changes}), status=2).stderr
    assert "sweep.yaml:1:" in log and cause in log


def test_the_example_is_planned_with_the_cost_of_its_searches():
    sweep = ROOT / "sweeps" / "allowable-load.yaml"
    assert "96 runs left to solve, in about" in czsweep("plan", sweep, "-o", "new.h5").stderr
    czsweep("run", sweep, "--set", "samples=2", "-o", "sweep.h5")
    medians = [float(row["q50"]) for row in stats("--quantity", "load")[0]]
    assert medians == sorted(medians, reverse=True) and len(medians) == 3
    assert "use --quantity load" in stats()[1]
    log = czsweep("plan", sweep, "--set", "load=5MPa").stderr
    assert "target_life is left out" in log


def test_a_load_that_is_found_but_never_reached_has_a_caution():
    log = run({**PLATE, "load": "find", "loading_time": "1 h",
               "target_life": ["30 min", "1 min", "1 h", "10 h"]}).stderr
    rows = table()
    for row in rows[:2]:
        assert row["status"] == "ok" and row["message"].startswith(
            "the load found is never reached: the plate breaks at "
            f"{float(row['rupture_load_Pa']) / 1e6:.4g} MPa")
    assert [row["message"] for row in rows[2:]] == ["", ""] and "run 1, the worst" in log
    assert czsweep("table", "sweep.h5").stdout.count("(e)") == 3


def test_stats_says_when_a_column_is_not_what_it_seems():
    sampled = {**PLATE, "reference_time": LOGNORMAL, "samples": 2}
    del sampled["load"]
    grids = {"found": {**sampled, **FIND}, "rate": {**sampled, "stress_rate": "1 MPa/s"}}
    run(None, grids=grids)
    refusal = czsweep("stats", "sweep.h5", "--life=1h", status=2)
    assert "use --quantity load without --life" in refusal.stderr and not refusal.stdout
    assert stats("--life=1h", "--grid=rate")[0][0]["failure_probability"] == "1"
    assert "--quantity rupture_load_Pa" in stats("--quantity=load", "--grid=rate")[1]
    assert "rupture_load_Pa" not in stats("--quantity=load", "--grid=found")[1]


def test_samples_with_beta_above_b_point_to_gamma():
    beta = {"distribution": "uniform", "from": 2, "to": 10}
    assert "sample gamma" in run({**PLATE, "beta": beta, "samples": 2}).stderr
    assert "sample gamma" in stats()[1]

"""What each command prints, and how it takes bad input."""

import json
import os
import pty
import re
import shlex
import shutil
from pathlib import Path

import h5py
import pytest

from program import FAILING, QUICK, ROOT, SLOW
from program import czsweep, files_here, rows_of, run_example, running, table, write_sweep


@pytest.mark.thorough
@pytest.mark.parametrize("sweep", sorted((ROOT / "sweeps").glob("*.yaml")), ids=lambda p: p.name)
def test_every_example_sweep_solves(sweep):
    run_example(sweep.stem)
    assert {row["status"] for row in table(f"{sweep.stem}.h5")} <= {"ok", "out_of_range"}


def test_the_main_job_gives_the_papers_rupture_times():
    printed = run_example("rupture-tables")
    assert printed == czsweep("table", "rupture-tables.h5").stdout
    times = {
        row["material"]: float(row["rupture_time"])
        for row in table("rupture-tables.h5")
        if (row["b"], row["beta"], row["h"]) == ("4", "2", "0.0004")
    }
    assert times["elastic"] == pytest.approx(0.01892, rel=0.02)
    assert times["viscoelastic"] == pytest.approx(0.01861, rel=0.03)


def test_numbers_do_not_depend_on_the_thread_count():
    write_sweep({**QUICK, "beta": {"from": 1, "to": 3, "count": 20}})
    printed = set()
    for threads in (1, 2, 7):
        czsweep("run", "sweep.yaml", "-j", threads, "-o", f"{threads}.h5")
        printed.add(
            czsweep("table", f"{threads}.h5", "--format", "csv").stdout
            + czsweep("history", f"{threads}.h5", "--run", 11, "--format", "csv").stdout
        )
    assert len(printed) == 1


def test_solve_gives_the_row_that_a_sweep_does_and_writes_no_file():
    point = {**QUICK, "beta": "2/3"}
    alone = czsweep("solve", *(f"{key}={value}" for key, value in point.items()), "--format", "csv")
    assert files_here() == []
    czsweep("run", write_sweep(point))
    assert alone.stdout == czsweep("table", "sweep.h5", "--format", "csv").stdout


def test_plan_counts_what_a_file_lacks_as_run_does_and_writes_nothing():
    def left(*options):
        done = czsweep("plan", "sweep.yaml", "-o", "sweep.h5", *options)
        assert done.stdout == czsweep("plan", "sweep.yaml").stdout
        return int(re.search(r"(\d+) runs? left to solve", done.stderr)[1])

    write_sweep(grids={"a": {**QUICK, "beta": [1, 2, 9]}, "b": FAILING})
    assert left() == 4 and files_here() == ["sweep.yaml"]
    czsweep("run", "sweep.yaml", status=1)
    before = Path("sweep.h5").read_bytes()
    assert (left(), left("--retry-failed")) == (0, 2)
    write_sweep(QUICK)
    assert left() == 1
    write_sweep(QUICK, histories="full")
    assert left() == 3 and Path("sweep.h5").read_bytes() == before
    assert "3 to solve" in czsweep("run", "sweep.yaml").stderr
    assert not czsweep("plan", "sweep.yaml", "-o", "sweep.yaml", status=3).stdout


def test_plan_takes_the_time_left_from_the_pace_of_the_stored_runs():
    czsweep("run", write_sweep(QUICK))
    with h5py.File("sweep.h5", "r+") as results:
        results["summary/seconds"][:] = 10
    # Three more runs like those.
    write_sweep({**QUICK, "delta_c": [0.238, 0.2381]})
    for threads, seconds in ((1, 30), (2, 15)):
        log = czsweep("plan", "sweep.yaml", "-o", "sweep.h5", "-j", threads).stderr
        found = re.search(r"3 runs left to solve, in about ([\d.]+) s", log)
        assert float(found[1]) == pytest.approx(seconds, rel=0.3)


def test_plan_lists_the_runs_without_solving():
    write_sweep({**SLOW, "beta": [2, 5]})
    done = czsweep("plan", "sweep.yaml", "--set", "b=[4, 6]", "--set", "h=auto", "--format", "csv")
    assert [(row["b"], row["beta"], row["h"], row["status"]) for row in rows_of(done.stdout)] == [
        ("4", "2", "auto", "pending"),
        ("4", "5", "auto", "out_of_range"),
        ("6", "2", "auto", "pending"),
        ("6", "5", "auto", "pending"),
    ]
    assert files_here() == ["sweep.yaml"]


def test_a_failed_run_stops_no_other_and_failures_are_grouped_by_cause():
    write_sweep(grids={"bad": FAILING, "good": QUICK})
    assert "2 runs failed (0-1): " in czsweep("run", "sweep.yaml", status=1).stderr
    rows = table()
    assert [row["status"] for row in rows] == ["failed"] * 2 + ["ok"] * 3
    assert rows[0]["cz_length_max"] == ""
    report = czsweep("status", "sweep.h5").stdout
    assert re.search(r"ok +3\n +failed +2\n", report)
    assert rows[0]["message"] and rows[0]["message"] in report
    assert "failed" in czsweep("history", "sweep.h5", "--run", 0, status=2).stderr


def test_points_out_of_range_get_one_warning_and_no_error():
    log = czsweep("run", write_sweep({**QUICK, "beta": [2, 4, 5]})).stderr
    assert log.count("warning") == 1
    assert [row["status"] for row in table()] == ["ok", "out_of_range", "out_of_range"]


def test_csv_and_json_agree_and_carry_infinity():
    czsweep("run", write_sweep({"b": 4, "beta": "2/3", "h": 0.01, "delta_c": "inf", "t_end": 0.2}))
    text = czsweep("table", "sweep.h5", "--format", "json").stdout
    (record,) = json.loads(text, parse_constant=pytest.fail)
    (row,) = rows_of(czsweep("table", "sweep.h5", "--format", "csv").stdout)
    assert (record["beta"], record["delta_c"], record["m"]) == (2 / 3, "inf", None)
    assert row == {key: "" if value is None else str(value) for key, value in record.items()}
    assert not {"steps", "seconds", "message", "load", "delay_time_s"} & set(row)


def test_a_history_runs_from_rest_through_the_delay_to_rupture():
    czsweep("run", write_sweep(QUICK))
    row = table()[1]
    history = rows_of(czsweep("history", "sweep.h5", "--run", 1, "--format", "csv").stdout)
    assert list(history[0]) == ["time", "crack_tip", "cz_tip", "cz_length", "opening", "tip_stress",
                                "crack_speed", "stress_intensity"]
    times = [line["time"] for line in history]
    assert times[0] == "0" and row["delay_time"] in times and times[-1] == row["rupture_time"]
    assert history[-1]["crack_tip"] == "1.5"


def test_a_long_table_is_cut_short_after_a_run():
    sweep = write_sweep({**QUICK, "beta": {"from": 1, "to": 3, "count": 100}}, histories="none")
    done = czsweep("run", sweep)
    assert done.stdout.count(" ok ") == 60 and "czsweep table sweep.h5" in done.stderr


@pytest.mark.parametrize(
    "text, complaint",
    [
        ("grid:\n  b: 4\n  betta: 2\n", "sweep.yaml:3:3: unknown key 'betta'"),
        ("grid:\n  b: 4\n  beta: 2\n  b: 3\n", "sweep.yaml:4:"),
        ("grid:\n  b: -4\n  beta: 2\n", "sweep.yaml:2:"),
        ("grid:\n  b: four\n  beta: 2\n", "sweep.yaml:2:"),
    ],
)
def test_a_bad_sweep_names_its_line_and_writes_nothing(text, complaint):
    Path("sweep.yaml").write_text(text)
    done = czsweep("run", "sweep.yaml", status=2)
    assert complaint in done.stderr and done.stdout == ""
    assert files_here() == ["sweep.yaml"]


@pytest.mark.parametrize(
    "line, status, complaint",
    [
        ("", 2, "Usage"),
        ("tabel sweep.h5", 2, "did you mean 'table'"),
        ("run", 2, "SWEEP"),
        ("run missing.yaml", 2, "missing.yaml"),
        ("run sweep.yaml --fast", 2, "--fast"),
        ("run sweep.yaml -j 0", 2, "--jobs"),
        ("run sweep.yaml -o ''", 2, "--output"),
        ("run sweep.yaml --timeout -1", 2, "--timeout"),
        ("run sweep.yaml --set nonsense=1", 2, "nonsense"),
        ("run sweep.yaml -o missing/out.h5", 3, "missing/out.h5"),
        ("run sweep.yaml -o .", 3, "folder"),
        ("solve b=4", 2, "beta"),
        ("table missing.h5", 3, "No such file"),
        ("table sweep.h5 --format xml", 2, "csv"),
        ("table sweep.h5 --columns b,rupture_tim", 2, "did you mean 'rupture_time'"),
        ("history sweep.h5", 2, "--run"),
        ("history sweep.h5 --where beta=3", 2, "not expected: --where beta=3;"),
        ("history sweep.h5 --run 3", 2, "from 0 to 2"),
        ("history sweep.h5 --run 0 --series zone", 2, "histories=full"),
    ],
)
def test_a_bad_command_line_says_what_is_wrong(line, status, complaint):
    czsweep("run", write_sweep(QUICK))
    assert complaint in czsweep(*shlex.split(line), status=status).stderr
    assert files_here() == ["sweep.h5", "sweep.yaml"]


def test_version():
    assert re.match(r"czsweep \d+\.\d+\.\d+", czsweep("--version").stdout)


def test_a_table_that_cannot_be_written_is_an_error():
    czsweep("run", write_sweep(QUICK))
    with open("/dev/full", "w") as full, running("table", "sweep.h5", stdout=full) as process:
        assert process.wait() == 3


def test_a_terminal_gets_a_bar_with_the_time_left_and_a_pipe_gets_plain_lines():
    write_sweep({**QUICK, "rupture_length": 20, "beta": {"from": 1, "to": 3, "count": 200}})
    screen, terminal = pty.openpty()
    shown = b""
    with running("run", "sweep.yaml", stderr=terminal, env={**os.environ, "TERM": "xterm"}):
        os.close(terminal)
        while not re.search(rb"\r\[[# ]+\] \d+%, \d+/200 runs, .* left", shown):
            shown += os.read(screen, 4096)
    os.close(screen)
    with open("log", "wb") as log:
        with running("run", write_sweep(QUICK), "-o", "plain.h5", stderr=log) as process:
            assert process.wait() == 0
    assert not re.search(rb"[\r\x1b]", Path("log").read_bytes())


def test_the_default_output_is_named_after_the_sweep_and_lies_in_the_current_folder():
    os.mkdir("elsewhere")
    shutil.move(write_sweep(QUICK), "elsewhere/night 1.v2.yml")
    assert czsweep("run", "elsewhere/night 1.v2.yml", "--quiet").stderr == ""
    assert files_here() == ["elsewhere", "night 1.v2.h5"]


@pytest.mark.parametrize("assignment, hint", [
    ("load=20,25MPa", "each number needs its own"),
    ("load=20,25,30MPa", "each number needs its own"),
    ("beta=1:0.5:3", "{from: A, to: B, step: C}"),
    ("beta=1..3", "{from: A, to: B, step: C}"),
])
def test_lists_and_ranges_in_other_notations_get_a_hint(assignment, hint):
    sweep = ROOT / "sweeps" / "pmma.yaml"
    assert hint in czsweep("plan", sweep, "--set", assignment, status=2).stderr


def test_keys_without_effect_bring_a_warning():
    idle = {**QUICK, "m": 10, "tolerance": [1e-3, 1e-4]}
    for command in ("plan", "run"):
        log = czsweep(command, write_sweep(idle)).stderr
        assert "m has no effect" in log and "tolerance has no effect" in log
    log = czsweep("solve", "b=4", "beta=2", "m=10", "t_end=100").stderr
    assert "m has no effect" in log and "t_end = 100 has no effect" in log
    used = {**idle, "material": ["elastic", "viscoelastic"], "h": ["auto", 1e-3]}
    assert "warning" not in czsweep("plan", write_sweep(used)).stderr


@pytest.mark.parametrize("sweep", sorted((ROOT / "sweeps").rglob("*.yaml")), ids=lambda p: p.name)
def test_every_example_sweep_plans_without_an_idle_key(sweep):
    assert "no effect" not in czsweep("plan", sweep).stderr


def test_runs_that_fail_are_not_logged_as_solved():
    assert "solved 0 of 2 runs" in czsweep("run", write_sweep(FAILING), status=1).stderr


def test_a_grouped_caution_says_whose_figures_it_quotes():
    log = czsweep("run", write_sweep({**QUICK, "b": [10, 12], "beta": 4})).stderr
    assert "or an h of" in log and "the figures are those of run 0" in log

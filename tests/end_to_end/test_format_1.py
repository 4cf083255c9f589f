"""Every release opens a file of format 1 whole. h5py says what the fixture holds."""

import shutil
from pathlib import Path

import h5py
import numpy as np

from program import QUICK, czsweep, rows_of, table, write_sweep

FIXTURE = Path(__file__).parent / "fixtures" / "format-1.h5"
SERIES = {"tips": ".", "zone": "stress/zone", "points": "stress/points"}


def numbers(rows, name):
    return [np.nan if row[name] in ("", "auto") else float(row[name]) for row in rows]


def test_table_shows_every_column():
    rows = table(FIXTURE)
    assert {"ok", "out_of_range", "failed"} == {row["status"] for row in rows}
    with h5py.File(FIXTURE) as results:
        for name, array in results["summary"].items():
            if name == "message":
                words = results["messages"][()].decode().split("\n")
            elif "flag_meanings" in array.attrs:
                words = [*array.attrs["flag_meanings"].split(), ""]
            else:
                np.testing.assert_array_equal(numbers(rows, name), array, name)
                continue
            assert [row[name] for row in rows] == [words[code] for code in array]


def test_history_shows_every_array():
    checked = set()
    with h5py.File(FIXTURE) as results:
        for number, run in results["runs"].items():
            for series, path in SERIES.items():
                if series != "tips" and "stress" not in run:
                    continue
                options = ["--run", int(number), "--series", series, "--format", "csv"]
                rows = rows_of(czsweep("history", FIXTURE, *options).stdout)
                for name in set(run[path]) - {"stress"} if series == "tips" else run[path]:
                    np.testing.assert_array_equal(numbers(rows, name), run[path][name])
                checked.add(series)
    assert checked == set(SERIES)


def test_a_new_sweep_adds_to_it_and_loses_nothing():
    shutil.copyfile(FIXTURE, "sweep.h5")
    czsweep("run", write_sweep(grids={"new": QUICK}))
    before, after = table(FIXTURE), table()
    assert len(after) == len(before) + 3
    assert all(old.items() <= new.items() for old, new in zip(before, after))
    with h5py.File(FIXTURE) as old, h5py.File("sweep.h5") as new:

        def compare(path, item):
            if isinstance(item, h5py.Dataset) and not path.startswith(("summary", "messages")):
                moved = "earlier_inputs/000001" if path == "input" else path
                np.testing.assert_array_equal(item[()], new[moved][()], path)

        old.visititems(compare)


def test_runs_from_before_a_key_existed_count_as_having_its_default():
    czsweep("run", write_sweep(QUICK))
    with h5py.File("sweep.h5", "r+") as results:
        del results["summary/delta_c"]
    before = table()
    czsweep("run", "sweep.yaml")
    assert table() == before
    czsweep("run", write_sweep({**QUICK, "delta_c": [0.238, 0.3]}))
    assert [row["delta_c"] for row in table()] == [""] * 3 + ["0.3"] * 3


def test_a_history_from_before_one_of_its_arrays_existed_shows_that_as_empty():
    shutil.copyfile(FIXTURE, "sweep.h5")
    with h5py.File("sweep.h5", "r+") as results:
        del results["runs/000000/opening"]
    before, after = (
        rows_of(czsweep("history", file, "--run", 0, "--format", "csv").stdout)
        for file in (FIXTURE, "sweep.h5")
    )
    assert after == [{**row, "opening": ""} for row in before]

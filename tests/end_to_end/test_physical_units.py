"""From engineering units to the tables that an engineer reads."""

import os
import re
from pathlib import Path

import pytest

from program import ROOT, czsweep, rows_of, table, write_sweep

MATERIAL = {
    "beta": 2,
    "h": 4e-4,
    "rupture_length": 1.5,
    "crack_half_length": "0.1 mm",
    "critical_opening": "1 µm",
    "youngs_modulus": "3 GPa",
    "poisson_ratio": 0.35,
}
PLATE = {"b": 4, "sigma0": "60 MPa", "reference_time": "1000 h", "load": "30 MPa", **MATERIAL}


def solve(keys, *flags):
    return czsweep("solve", *(f"{key}={value}" for key, value in keys.items()), *flags).stdout


def test_the_pmma_sweep_has_the_normalisation_of_the_papers_data():
    point = ["--set", "load=51.6MPa", "--set", "crack_half_length=100um"]
    listing = czsweep("plan", ROOT / "sweeps" / "pmma.yaml", *point, "--format", "csv")
    elastic, viscoelastic = rows_of(listing.stdout)
    assert elastic["m"] == elastic["viscosity"] == ""
    derived = [float(viscoelastic[key]) for key in ("delta_c", "m", "theta")]
    assert derived == pytest.approx([0.24031, 1.856, 0.9992], rel=3e-4)


def test_a_physical_run_is_its_normalised_run_times_its_scales():
    (physical,) = rows_of(solve(PLATE, "--format", "csv"))
    same = {key: PLATE[key] for key in ("b", "beta", "h", "rupture_length")}
    (normalised,) = rows_of(solve({**same, "delta_c": 0.25}, "--format", "csv"))
    assert physical["rupture_time"] == normalised["rupture_time"]
    hours = 1000 * (60 / 30) ** 4 * float(normalised["rupture_time"])
    assert float(physical["rupture_time_s"]) == pytest.approx(3600 * hours)
    shown = re.search(r"^rupture_time \[h\] +(\S+)$", solve(PLATE), re.MULTILINE)
    assert float(shown[1]) == pytest.approx(hours, rel=1e-5)


def test_tables_for_people_use_readable_units_and_others_use_si():
    text = czsweep("run", write_sweep({**PLATE, "load": ["30 MPa", "0.04 GPa"]})).stdout
    first = dict(zip(*(re.split(r"  +", line.strip()) for line in text.splitlines()[:2])))
    assert (first["load [MPa]"], first["uncracked_life [h]"]) == ("30", "16000")
    assert "crack_half_length = 0.1 mm" in text
    named = czsweep("table", "sweep.h5", "--columns", "load,uncracked_life_s").stdout
    assert named.split()[:6] == ["load", "[MPa]", "uncracked_life", "[h]", "30", "16000"]
    assert [float(row["load"]) for row in table()] == [3e7, 4e7]


def test_the_same_sweep_in_other_units_adds_no_run():
    czsweep("run", write_sweep(PLATE))
    before = table()
    czsweep("run", write_sweep({**PLATE, "load": "30 N/mm^2", "crack_half_length": "100um"}))
    assert table() == before


def test_only_a_sweep_with_units_needs_their_database():
    without = {**os.environ, "UDUNITS2_XML_PATH": "absent.xml"}
    czsweep("plan", write_sweep({"b": 4, "beta": 2}), env=without)
    assert "absent.xml" in czsweep("plan", write_sweep(PLATE), env=without, status=3).stderr


def test_the_lines_that_fit_prints_give_back_the_tested_life():
    Path("tests.csv").write_text("stress [kPa], time [min]\n1e4, 810\n1.5e4, 160\n3e4, 10\n")
    lines = re.findall(r"^  \w+: .*", czsweep("fit", "tests.csv").stdout, re.MULTILINE)
    lines += [f"  {key}: {value}" for key, value in {**MATERIAL, "load": "30 MPa"}.items()]
    Path("sweep.yaml").write_text("\n".join(["grid:", *lines]), encoding="utf-8")
    czsweep("run", "sweep.yaml")
    assert float(table()[0]["uncracked_life_s"]) == pytest.approx(600, rel=2e-4)

"""Tables, LaTeX and plots take their symbols and units from the same rows."""

import shutil
from pathlib import Path

import pytest
from program import QUICK, ROOT, czsweep, write_sweep
from test_tables import LOADS

import czsweep as package
from czsweep._plot.selection import Selection


def test_python_has_the_schema_of_the_program():
    kept = (ROOT / "scripts/czsweep/_schema.json").read_text()
    assert kept == czsweep("__schema").stdout, \
        "renew it: build/czsweep __schema > scripts/czsweep/_schema.json"


@pytest.mark.parametrize("reference_time, unit", [("1 s", "s"), ("1e4 h", "h"), ("1e12 h", "year")])
def test_a_table_and_a_plot_show_a_life_in_the_same_unit(reference_time, unit):
    czsweep("run", write_sweep({**LOADS, "reference_time": reference_time}))
    heading = czsweep("table", "sweep.h5", "--columns", "rupture_time_s").stdout.splitlines()[0]
    assert heading.strip() == f"rupture_time [{unit}]"
    assert Selection(package.open("sweep.h5")).scale("rupture_time_s").unit == unit


def test_a_file_of_the_first_release_has_symbols_in_latex_and_in_plots():
    shutil.copy(Path(__file__).parent / "fixtures/release-0.1.0.h5", "old.h5")
    latex = czsweep("table", "old.h5", "--columns", "critical_opening", "--format", "latex").stdout
    scale = Selection(package.open("old.h5")).scale("critical_opening")
    assert scale.symbol == r"$\hat\delta_c$" and scale.symbol in latex


def test_whole_numbers_are_decimal_and_choices_take_any_case():
    czsweep("run", write_sweep({**QUICK, "beta": {"from": 1, "to": 2, "count": 11}}))
    tenth = czsweep("history", "sweep.h5", "--run", 10, "--format", "csv").stdout
    assert czsweep("history", "sweep.h5", "--run", "000010", "--format", "CSV").stdout == tenth
    for bad in ("0x2", "1.5", "-1", "", "11", "9" * 30):
        assert czsweep("history", "sweep.h5", f"--run={bad}", status=2).stderr

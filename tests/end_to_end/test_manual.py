"""The commands that the manual shows, and the page that scripts/paper writes."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from program import PROGRAM, ROOT, czsweep, table

ENVIRONMENT = {**os.environ, "PATH": f"{PROGRAM.parent}:{os.environ['PATH']}",
               "PYTHONPATH": str(ROOT / "scripts"), "CZSWEEP": str(PROGRAM), "MPLBACKEND": "agg"}


def blocks(page, language):
    text = (ROOT / "docs" / page).read_text(encoding="utf-8")
    return "".join(re.findall(rf"^```{language}\n(.*?)^```", text, re.MULTILINE | re.DOTALL))


def output_of(*command):
    done = subprocess.run(command, capture_output=True, text=True, env=ENVIRONMENT)
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_the_tutorial_goes_from_a_csv_file_to_a_plot():
    Path("sweeps").symlink_to(ROOT / "sweeps")
    printed = output_of("bash", "-ec", blocks("tutorial.md", "sh"))
    pasted = blocks("tutorial.md", "text")
    assert pasted and pasted in printed and pasted in Path("part.yaml").read_text()
    for picture in ("fit.png", "life.png", "pmma-life.png"):
        assert Path(picture).read_bytes().startswith(b"\x89PNG")
    for row in table("part.h5") + table("pmma.h5"):
        assert 0 < float(row["rupture_time_s"]) < float(row["uncracked_life_s"])


def test_the_examples_of_analysis_run():
    Path("sweeps").symlink_to(ROOT / "sweeps")
    czsweep("run", "sweeps/rupture-tables.yaml")
    assert "1.19443" in output_of("bash", "-ec", blocks("analysis.md", "sh"))
    check = "assert list(mine.summary.status) == ['ok', 'ok']"
    output_of(sys.executable, "-c", blocks("analysis.md", "python") + check)


def cells(text):
    lines = [line for line in text.splitlines() if line.count("|") == 10]
    return [[cell.strip() for cell in line.split("|")[1:-1]] for line in lines[2:]]


def numbers(cell):
    return [float(word) for word in cell.replace("∞", "inf").split(",") if word]


def test_the_whole_paper_is_recomputed_as_its_page_says():
    computed = cells(output_of(sys.executable, "-m", "czsweep.paper"))
    assert len(list(Path("paper").glob("*.png"))) == 8
    assert Path("paper/tables.tex").read_text().count(r"\toprule") == 9

    shown = cells((ROOT / "docs" / "paper.md").read_text(encoding="utf-8"))
    assert len(computed) > 50
    for row, on_page in zip(computed, shown, strict=True):
        assert row[:5] == on_page[:5]
        for column in (5, 6):
            assert numbers(row[column]) == pytest.approx(numbers(on_page[column]), rel=2e-3), row
        if not row[8]:  # No note explains a difference.
            assert numbers(row[4]) == pytest.approx(numbers(row[5]), rel=3.5e-3), row

"""The commands that the manual shows, and the page that scripts/paper writes."""

import re
import shutil
import sys
from pathlib import Path

import pytest

from manual import PAGES, blocks, each_block, output_of
from program import ROOT, czsweep, help_of, rows_of, run_example, table, write_sweep


def each_page(pages):
    return pytest.mark.parametrize("page", list(pages), ids=lambda page: page.name)


def commands(page):
    """The lines of a page's shell blocks and synopses, with continued lines joined."""
    return re.sub(r"\\?\n +", " ", blocks(page, "sh|bash|")).splitlines()


def anchors(page):
    titles = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.MULTILINE)
    return [re.sub(r"[^\w -]", "", title).lower().replace(" ", "-") for title in titles]


@each_page(PAGES)
def test_a_page_shows_only_options_files_and_links_that_exist(page):
    text = page.read_text(encoding="utf-8")
    for line in commands(page) + re.findall(r"`(czsweep [a-z][^`\n]*)`", text):
        if shown := re.search(r"(?:^|[ '])czsweep ([a-z]+)(.*)", line.partition(" #")[0]):
            known = re.findall(r"--?[a-z][a-z-]*", help_of(shown[1]))
            assert set(re.findall(r"[ \[](--[a-z-]+|-[a-z]\b)", shown[2])) <= set(known), line
    folders = "scripts|sweeps|engine|solver|tests"
    for path in re.findall(rf"(?<![\w/.-])(?:{folders})/[\w/.*-]*[\w*]", text):
        assert any(ROOT.glob(path)), path
    for option in re.findall(r"-D(CZSWEEP_\w+)", text):
        assert f"option({option} " in (ROOT / "CMakeLists.txt").read_text()
    for link, anchor in re.findall(r"\]\(([\w/.-]*)(?:#([\w-]+))?\)", text):
        target = page.parent / link if link else page
        assert target.exists(), link
        assert not anchor or anchor in anchors(target), f"{link}#{anchor}"


def words(text):
    return [float(word) if re.fullmatch(r"\d+\.?\d*", word) else word for word in text.split()]


@each_page(page for page in PAGES if page.name not in ("tutorial.md", "analysis.md"))
def test_the_examples_of_a_page_run(page):
    """All but those that need a build, root or a cluster. A word in capitals marks a synopsis."""
    Path("sweeps").symlink_to(ROOT / "sweeps")
    run_example("rupture-tables")
    for sweep in each_block(page, "yaml"):
        Path("mine.yaml").write_text(sweep, encoding="utf-8")
        czsweep("plan", "mine.yaml")
    write_sweep({"b": 4, "beta": [1, 2], "rupture_length": 1.5})
    for line in commands(page):
        line = re.sub(r"^(build/czsweep|scripts(?=/run ))[/ ]", "czsweep ", line)
        if re.match(r"czsweep (?!submit)", line) and not re.search("[A-Z]{3}", line.split("#")[0]):
            output_of("bash", "-ec", line)
    for session in each_block(page, "console"):
        typed, shown = session.replace("\\\n", "").removeprefix("$ ").split("\n", 1)
        printed = output_of("bash", "-ec", typed.removeprefix("build/"))
        assert words(printed) == pytest.approx(words(shown), rel=1e-3)
    if script := blocks(page, "python"):
        output_of(sys.executable, "-c", script)


def test_the_page_on_fitting_shows_what_its_tests_give():
    Path("tests.csv").write_text(blocks("fitting.md", "csv"))
    assert czsweep("fit", "tests.csv").stdout == blocks("fitting.md", "text")


@pytest.mark.thorough
def test_the_tutorial_goes_from_a_csv_file_to_a_design_chart():
    printed = output_of("bash", "-ec", blocks("tutorial.md", "sh"))
    pasted = blocks("tutorial.md", "text")
    assert pasted and pasted in printed and pasted in Path("part.yaml").read_text()
    for picture in ("fit.png", "life.png", "chart.png"):
        assert Path(picture).read_bytes().startswith(b"\x89PNG")
    for row in table("part.h5") + table("chart.h5"):
        assert 0 < float(row["rupture_time_s"]) < float(row["uncracked_life_s"])

    def stats(*options):
        return rows_of(czsweep("stats", *options, "--format=csv").stdout)[0]

    life = stats("part.h5", "--life=10 year")
    load = stats("chart.h5", "--quantity=load", "--where=crack_half_length=1mm")
    computed = [float(life["q05"]) / 3.156e7, float(life["q95"]) / 3.156e7,
                100 * float(life["failure_probability"]), float(load["q50"]) / 1e6,
                float(load["q05"]) / 1e6]
    shown = re.search(r"between (\S+) and (\S+) years, and (\S+) %.* bear (\S+) M.* bear (\S+) M",
                      (ROOT / "docs" / "tutorial.md").read_text(encoding="utf-8"), re.DOTALL)
    assert list(map(float, shown.groups())) == pytest.approx(computed, rel=0.04)

    # The same file serves a material with a lower b, and takes more samples as the page says.
    assert czsweep("plan", "part.yaml", "--set=b=3").stdout.count("pending") == 32
    czsweep("run", "part.yaml", "--set", "samples=33")
    assert stats("part.h5", "--life=10 year")["samples"] == "33"


def test_the_examples_of_analysis_run():
    Path("sweeps").symlink_to(ROOT / "sweeps")
    run_example("rupture-tables")
    assert "1.19443" in output_of("bash", "-ec", blocks("analysis.md", "sh"))
    check = """assert list(mine.summary.status) == ['ok', 'ok']
assert converged.rupture_time_error.notnull().sum() == converged.run.size == 10"""
    output_of(sys.executable, "-c", blocks("analysis.md", "python") + check)


def test_the_example_of_sobol_indices_runs():
    pytest.importorskip("SALib")
    script = "import czsweep\n" + each_block("analysis.md", "python")[-1]
    check = "assert problem.analysis['ST'].argmax() == 2"
    output_of(sys.executable, "-c", script + blocks("analysis.md", "py") + check)


@pytest.mark.skipif(not shutil.which("octave-cli"), reason="Octave is not installed")
def test_the_octave_example_of_analysis_runs():
    Path("scripts").symlink_to(ROOT / "scripts")
    run_example("rupture-tables")
    # Octave may have no graphics here. And it would take the first of several histories in silence.
    plot = "plot = @(x, y) assert([size(x), size(y)], [5 1 5 2]);\n"
    example = re.sub(r"(histories\{.*\});", r"\1; assert(numel({\1}), 1);",
                     blocks("analysis.md", "matlab"))
    output_of("octave-cli", "--norc", "--no-history", "--eval", plot + example)


def cells(text):
    lines = [line for line in text.splitlines() if line.count("|") == 10]
    return [[cell.strip() for cell in line.split("|")[1:-1]] for line in lines[2:]]


def numbers(cell):
    return [float(word) for word in cell.replace("∞", "inf").split(",") if word]


@pytest.mark.thorough
def test_the_whole_paper_is_recomputed_as_its_page_says():
    Path("paper").mkdir()
    run_example("rupture-tables", "paper")
    computed = cells(output_of(sys.executable, "-m", "recompute"))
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

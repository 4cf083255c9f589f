"""How Python, `plot` and Octave open a result file: locks, faults, paths and old runs."""

import os
import re
import shutil
import subprocess
import sys
import warnings
from pathlib import Path

import h5py
import pytest
import xarray as xr

import czsweep as package
from czsweep._revision import SOLVER_REVISION
from program import FAILING, QUICK, ROOT, czsweep, files_here, write_sweep
from test_file_safety import NO_LOCKS

LOADER = ROOT / "scripts" / "octave" / "czsweep_load.m"
COUNT_RUNS = "[r, h] = czsweep_load({}); printf('%d %d', numel(r.summary.run), h{{3}}.crack_tip(1))"

needs_octave = pytest.mark.skipif(not shutil.which("octave-cli"), reason="Octave is not installed")


def octave(script, status=0, **options):
    done = subprocess.run(["octave-cli", "--norc", "--no-history", "--path", LOADER.parent,
                           "--eval", script], capture_output=True, text=True, timeout=60, **options)
    assert done.returncode == status, done.stderr
    return done


@pytest.fixture
def solved():
    czsweep("run", write_sweep(QUICK))


@pytest.mark.parametrize("hold", [
    lambda: h5py.File("sweep.h5"),
    lambda: h5py.File("sweep.h5", "r+"),
    lambda: h5py.File("sweep.h5", locking=False),
    lambda: xr.open_dataset("sweep.h5", group="grids/grid", engine="h5netcdf"),
    lambda: xr.open_dataset("sweep.h5", group="grids/grid", engine="netcdf4"),
], ids=["h5py", "h5py writing", "h5py unlocked", "h5netcdf", "netcdf4"])
def test_python_reads_a_file_that_another_library_has_open(solved, hold):
    with hold():
        assert package.open("sweep.h5").history(beta=3).crack_tip.iloc[-1] == 1.5


def test_python_reads_on_a_mount_without_locks(solved):
    script = "import czsweep; assert len(czsweep.open('sweep.h5').summary) == 3"
    subprocess.run([sys.executable, "-c", script], check=True,
                   env={**NO_LOCKS, "HDF5_USE_FILE_LOCKING": "TRUE"})


@needs_octave
def test_octave_reads_on_a_mount_without_locks(solved, tmp_path_factory):
    script = COUNT_RUNS.format("'sweep.h5'") + "; printf(' %s', getenv('HDF5_USE_FILE_LOCKING'))"
    # Octave 9 has started HDF5 before the loader can turn its locks off, and so reads a copy.
    local = str(tmp_path_factory.mktemp("local").resolve())
    done = octave(script, env={**NO_LOCKS, "HDF5_USE_FILE_LOCKING": "TRUE", "TMPDIR": local,
                               "FOLDER_WITH_LOCKS": local})
    assert done.stdout == "3 1 TRUE"
    assert "HDF5" not in octave(script, env=NO_LOCKS).stderr


@needs_octave
def test_octave_reads_a_file_that_it_cannot_lock_after_it_has_used_hdf5(solved, tmp_path):
    script = "x = 1; save -hdf5 mine.h5 x; " + COUNT_RUNS.format("'sweep.h5'")
    with h5py.File("sweep.h5", "r+"):
        assert octave(script, env={**os.environ, "TMPDIR": str(tmp_path)}).stdout == "3 1"
    assert files_here() == ["mine.h5", "sweep.h5", "sweep.yaml"]


def make_bad_files():
    """What Python and Octave should say of each."""
    Path("cut.h5").write_bytes(Path("sweep.h5").read_bytes()[:3000])
    h5py.File("other.h5", "w").close()
    os.mkdir("folder.h5")
    os.mkfifo("pipe.h5")
    os.symlink("loop.h5", "loop.h5")
    return {"cut.h5": "may be damaged", "other.h5": "not a czsweep result file",
            "sweep.yaml": "it is not HDF5", "folder.h5": "is a (folder|directory)",
            "pipe.h5": "a pipe", "loop.h5": "symbolic links", "none.h5": "no such file",
            "sweep.h5/a.h5": "not a directory"}


def test_python_gives_the_cause_of_a_failed_open(solved):
    for name, cause in make_bad_files().items():
        with pytest.raises(OSError, match=f"(?i){name}: .*{cause}"):
            package.open(name)
    with pytest.raises(OSError, match="truncated file"):
        package.open("cut.h5")


def test_python_reports_damage_that_it_meets_later(solved):
    with h5py.File("sweep.h5") as results:
        header = h5py.h5o.get_info(results["runs/000001/time"].id).addr
    with open("sweep.h5", "r+b") as file:
        file.seek(header + 10)
        file.write(b"damage")
    results = package.open("sweep.h5")
    with pytest.raises(OSError, match="sweep.h5: cannot be read, and may be damaged: .+"):
        results.history(1)


@needs_octave
def test_octave_gives_the_cause_of_a_failed_open(solved):
    causes = make_bad_files()
    printed = octave("".join(f"try, czsweep_load('{name}'); catch e, disp(e.message); end\n"
                             for name in causes)).stdout
    for (name, cause), line in zip(causes.items(), printed.splitlines(), strict=True):
        assert re.search(f"(?i){name}: .*{cause}", line)


@needs_octave
def test_octave_takes_matlabs_strings_and_a_tilde(solved, tmp_path):
    # Octave's double quotes make characters, so this stands in for MATLAB's class.
    Path("string.m").write_text("""classdef string
        properties, text; end
        methods
            function s = string(text), s.text = text; end
            function text = char(s), text = s.text; end
        end
    end""")
    Path("sweep.h5.journal").touch()
    os.symlink("sweep.h5", "link.h5")
    done = octave(COUNT_RUNS.format("string('~/link.h5')"),
                  env={**os.environ, "HOME": str(tmp_path)})
    assert done.stdout == "3 1" and "running or was killed" in done.stderr
    assert "the name of one file" in octave("czsweep_load(4)", status=1).stderr


@needs_octave
def test_octave_passes_over_what_a_user_added(solved):
    with h5py.File("sweep.h5", "r+") as results:
        for group in ("summary", "grids", "runs"):
            results[f"{group}/mine2"] = [1.0, 2.0]
    assert octave(COUNT_RUNS.format("'sweep.h5'")).stdout == "3 1"


def test_python_and_its_commands_take_a_tilde(tmp_path, monkeypatch):
    home = tmp_path / "home"
    home.mkdir()
    monkeypatch.setenv("HOME", str(home))
    write_sweep(QUICK, home / "a.yaml")
    assert package.run("~/a.yaml", Path("~/b.h5")).path == package.open("~/b.h5").path
    czsweep("plot", "~/b.h5", "--output=~/b.svg", "--figure=rupture_time-vs-beta")
    (home / "c.csv").write_text("stress [MPa],time [h]\n1,9\n2,2\n3,1\n")
    czsweep("fit", "~/c.csv", "--plot=~/c.svg")
    assert files_here() == ["home"]
    assert set(os.listdir(home)) >= {"b.h5", "b.svg", "c.svg"}


def test_python_and_octave_know_the_programs_revision():
    revision = re.search(r"solver_revision (\d+)", czsweep("--version").stdout)[1]
    assert SOLVER_REVISION == int(revision), "set it in scripts/czsweep/_revision.py"
    assert f" solver_revision = {revision};" in LOADER.read_text(), f"set it in {LOADER}"


def current():
    czsweep("run", write_sweep(grids={"a": {**QUICK, "beta": [1, 2, 5]}, "b": FAILING}), status=1)


def outdated():
    current()
    with h5py.File("sweep.h5", "r+") as results:
        assert results["solver_revision"][()] == results.attrs["solver_revision"]
        results["solver_revision"][()] = results.attrs["solver_revision"] = SOLVER_REVISION - 1


def mixed():
    outdated()
    czsweep("run", write_sweep(QUICK))


def first_release():
    shutil.copyfile(Path(__file__).parent / "fixtures" / "format-1.h5", "sweep.h5")


def revision_warnings(log):
    return re.findall(r"the file holds .* but this czsweep has revision \d+", log)


def warnings_of(function, *arguments):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        function(*arguments)
    return "\n".join(str(warning.message) for warning in caught)


@pytest.mark.parametrize("read", [
    pytest.param(lambda: warnings_of(package.open, "sweep.h5"), id="open"),
    pytest.param(lambda: warnings_of(package.run, {"grid": QUICK}, "sweep.h5"), id="run"),
    pytest.param(lambda: octave("czsweep_load('sweep.h5');").stderr, id="octave",
                 marks=needs_octave),
])
@pytest.mark.parametrize("make, warns", [(current, False), (outdated, True), (mixed, True),
                                         (first_release, SOLVER_REVISION > 1)])
def test_a_reader_warns_of_another_revision_as_table_does(make, warns, read):
    make()
    expected = revision_warnings(czsweep("table", "sweep.h5").stderr)
    assert len(expected) == warns and revision_warnings(read()) == expected


def test_plot_warns_of_another_revision_once():
    outdated()
    log = czsweep("plot", "sweep.h5", "--list", "--where", "b=4").stderr
    assert revision_warnings(log) == revision_warnings(czsweep("table", "sweep.h5").stderr) != []

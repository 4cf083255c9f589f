"""An installed tree that has been moved, used as docs/install.md shows."""

import os
import re
import shlex
import sys
from pathlib import Path

import pytest

from manual import blocks, each_block, output_of
from program import PROGRAM, ROOT, czsweep, rows_of


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    first = tmp_path_factory.mktemp("first")
    # By component, which leaves the manifest of a real installation alone.
    for component in ("program", "python", "library", "manual"):
        output_of("cmake", "--install", PROGRAM.parent, "--prefix", first, "--component", component)
    return first.rename(tmp_path_factory.mktemp("home") / ".local")


@pytest.fixture
def user(prefix):
    """An environment that knows nothing of the source tree or the build."""
    kept = {key: value for key, value in os.environ.items() if key not in ("CZSWEEP", "PYTHONPATH")}
    return {**kept, "HOME": str(prefix.parent), "CZSWEEP_PYTHON": sys.executable}


def test_a_moved_tree_runs_a_sweep_and_plots_it(prefix, user):
    Path("link").symlink_to(prefix / "bin/czsweep")
    sweep = prefix / "share/czsweep/sweeps/rupture-tables.yaml"
    output_of("./link", "run", sweep, "--set", "rupture_length=1.5", "-o", "a.h5", env=user)
    output_of("./link", "plot", "a.h5", "--figure", "rupture_time-vs-beta*", env=user)
    assert Path("a.png").read_bytes().startswith(b"\x89PNG")


def test_the_installed_package_finds_the_installed_program(prefix, user):
    script = "from czsweep._program import find_program; print(find_program())"
    user["PYTHONPATH"] = str(prefix / "share/czsweep/python")
    found = output_of(sys.executable, "-c", script, env=user)
    assert Path(found.strip()) == (prefix / "bin/czsweep").resolve()


def test_the_tree_is_whole_and_names_neither_its_source_nor_its_first_place(prefix):
    assert [path.name for path in prefix.glob("include/*/*")] == ["solver.hpp"]
    assert (prefix / "share/czsweep/octave/czsweep_load.m").is_file()
    for template in ROOT.glob("scripts/slurm/*.sh"):
        assert (prefix / "share/czsweep/slurm" / template.name).is_file()
    built = (PROGRAM.parent / "czsweep-mpi.so").exists()
    assert (prefix / "lib/czsweep/czsweep-mpi.so").exists() == built
    for path in prefix.rglob("*.cmake"):
        assert f"{ROOT}/" not in path.read_text() and "/first0" not in path.read_text()


def test_an_outside_program_and_a_shared_library_link_the_solver(user):
    shared = "add_library(plugin SHARED life.cpp)\ntarget_link_libraries(plugin czsweep::solver)\n"
    Path("CMakeLists.txt").write_text(blocks("install.md", "cmake") + shared)
    Path("life.cpp").write_text(blocks("install.md", "cpp"))
    cache = (PROGRAM.parent / "CMakeCache.txt").read_text()
    user["CXX"] = re.search(r"^CMAKE_CXX_COMPILER:\w+=(.*)", cache, re.MULTILINE)[1]
    if "CZSWEEP_SANITIZE:BOOL=ON" in cache:
        user["LDFLAGS"] = "-fsanitize=address,undefined"
    printed = output_of("bash", "-ec", each_block("install.md", "sh")[-1], env=user)
    solved = czsweep("solve", "b=4", "beta=2", "material=viscoelastic", "--format", "csv")
    (row,) = rows_of(solved.stdout)
    expected = [float(row["delay_time"]), float(row["rupture_time"])]
    assert [float(word) for word in printed.split()[-2:]] == expected


@pytest.mark.parametrize("wanted, found", [("0.1", True), ("0.2", True), ("99", False)])
def test_a_project_that_asks_for_an_earlier_release_finds_this_one(prefix, user, wanted, found):
    Path("CMakeLists.txt").write_text(f"""cmake_minimum_required(VERSION 3.22)
        project(probe LANGUAGES CXX)
        find_package(czsweep {wanted} QUIET PATHS "{prefix}" NO_DEFAULT_PATH)
        message(STATUS "found: ${{czsweep_FOUND}}")""")
    assert f"found: {int(found)}" in output_of("cmake", "-S", ".", "-B", "probe", env=user)


@pytest.mark.parametrize("typed, offered", [
    ("p", "plan plot"),
    ("run a.yaml --re", "--redo-outdated --retry-failed"),
    ("run a.yaml --o", "--output"),
    ("run a", ""),
    ("run a.yaml -o ", ""),
    ("run a.yaml --set b", "b= beta="),
    ("run a.yaml --set material = v", "viscoelastic"),
    ("solve b = 4 lo", "load= load_path= load_paths= loading_time="),
    ("solve plane =", "strain stress"),
    ("table a.h5 --format ", "csv json latex markdown text"),
    ("table a.h5 --where stat", "status="),
    ("table a.h5 --columns rupture_l", "rupture_length rupture_load rupture_load_Pa"),
    ("history a.h5 --series ", "points tips zone"),
    ("plot a.h5 --format p", "pdf png"),
    ("plot a.h5 --f", "--figure --format"),
    ("plot a.h5 --where material =", "elastic viscoelastic"),
    ("plot a", ""),
    ("fit a.csv --stress-", "--stress-unit"),
    ("table a.h5 --format = j", "json"),
    ("table a.h5 --where status = t", "timed_out"),
    ("run a.yaml --set = h =", "auto"),
    ("solve --format csv be", "beta="),
    ("nonsense --", ""),
])
def test_tab_completes(prefix, user, typed, offered):
    (load,) = (block for block in each_block("install.md", "sh") if block.startswith("source"))
    words = [str(prefix / "bin/czsweep"), *typed.split(" ")]
    script = f"""{load}COMP_WORDS=({shlex.join(words)}) COMP_CWORD={len(words) - 1}
                 _czsweep "${{COMP_WORDS[0]}}"; echo "${{COMPREPLY[@]}}" """
    replies = output_of("bash", "-c", script, env=user).split()
    assert sorted(replies) == offered.split()


def test_every_file_that_gives_the_version_agrees():
    version = czsweep("--version").stdout.split()[1]
    assert f'\nversion = "{version}"\n' in (ROOT / "pyproject.toml").read_text()
    assert f"\nversion: {version}\n" in (ROOT / "CITATION.cff").read_text()

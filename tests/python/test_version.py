"""`czsweep.__version__`, in each place that the package is put."""

import shutil
import subprocess
import sys
from pathlib import Path

import czsweep
from czsweep._program import call, find_program

PACKAGE = Path(czsweep.__file__).parent
RELEASE = call("--version").stdout.split()[1]


def version_in(home):
    script = "import czsweep; print(getattr(czsweep, '__version__', None))"
    return subprocess.check_output([sys.executable, "-B", "-c", script], text=True, cwd=home,
                                   env={}).strip()


def test_a_build_folder_has_the_version_of_its_source(tmp_path):
    (tmp_path / "czsweep").symlink_to(PACKAGE)
    assert version_in(tmp_path) == RELEASE


def test_a_wheel_has_its_own_version_and_needs_no_program(tmp_path):
    shutil.copytree(PACKAGE, tmp_path / "czsweep")
    (tmp_path / "czsweep-7.8.dist-info").mkdir()
    (tmp_path / "czsweep-7.8.dist-info/METADATA").write_text("Name: czsweep\nVersion: 7.8\n")
    assert version_in(tmp_path) == "7.8"


def test_an_installed_tree_has_the_version_of_its_program(tmp_path):
    home = tmp_path / "share/czsweep/python"
    shutil.copytree(PACKAGE, home / "czsweep")
    assert version_in(home) == "None"
    (tmp_path / "bin").mkdir()
    (tmp_path / "bin/czsweep").symlink_to(find_program())
    assert version_in(home) == RELEASE

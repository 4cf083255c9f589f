"""What scripts/internal/setup.sh asks of apt on each system, with stand-ins for its programs."""

import os
import subprocess
from pathlib import Path

import pytest

from program import ROOT


def install_packages(release, **variables):
    """The exit status, the log, and whether apt-get was called."""
    Path("os-release").write_text(release.replace(" ", "\n"))
    for name, body in [("apt-get", "touch called"), ("dpkg-query", "exit 1"), ("sudo", '"$@"')]:
        Path(name).write_text(f"#!/bin/sh\n{body}\n")
        Path(name).chmod(0o755)
    script = 'set -eu; source "$0"; os_release=./os-release; install_packages build'
    variables["PATH"] = f"{Path.cwd()}:{os.environ['PATH']}"
    done = subprocess.run(["bash", "-c", script, ROOT / "scripts/internal/setup.sh"],
                          capture_output=True, env=variables, text=True)
    return done.returncode, done.stderr, Path("called").exists()


@pytest.mark.parametrize("release", ["ID=ubuntu VERSION_ID=22.04", "ID=debian VERSION_ID=11",
                                     "ID=linuxmint VERSION_ID=21.3 UBUNTU_CODENAME=jammy"])
def test_an_old_system_is_told_so_before_anything_is_installed(release):
    status, log, called = install_packages(release)
    assert (status, called) == (3, False) and "Ubuntu 24.04" in log and "environment.yml" in log


@pytest.mark.parametrize("release", ["ID=ubuntu VERSION_ID=24.04", "ID=debian VERSION_ID=12",
                                     "ID=debian VERSION_ID=13", "ID=debian"])
def test_a_supported_system_gets_its_packages(release):
    status, log, called = install_packages(release)
    assert (status, called) == (0, True) and "libhwy-dev" in log


@pytest.mark.parametrize("packages, uses_apt", [(["cli11", "udunits2"], False), (["numpy"], True)])
def test_the_conda_environment_stands_in_for_apt_and_another_does_not(packages, uses_apt):
    Path("conda-meta").mkdir()
    for package in packages:
        Path("conda-meta", f"{package}-1.0.json").touch()
    assert install_packages("ID=debian", CONDA_PREFIX=str(Path.cwd()))[2] == uses_apt

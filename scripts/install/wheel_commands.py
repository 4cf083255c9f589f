"""The steps that put the compiled program into a wheel. pyproject.toml names them."""

import os
import subprocess
import tempfile

from setuptools.command.install import install

try:
    from setuptools.command.bdist_wheel import bdist_wheel
except ImportError:  # before setuptools 70.1
    from wheel.bdist_wheel import bdist_wheel

WITH_PROGRAM = os.environ.get("CZSWEEP_PYTHON_ONLY", "0") in ("", "0")


def cmake(*words: str) -> None:
    try:
        subprocess.run(["cmake", *words], check=True)
    except (OSError, subprocess.CalledProcessError) as error:
        raise SystemExit(
            f"error: cannot build the czsweep program: {error}\n"
            "It needs the `build` packages of scripts/packages.txt, which scripts/build installs. "
            "For the Python package alone, set CZSWEEP_PYTHON_ONLY=1.") from error


class InstallWithProgram(install):
    """Also builds the program, and installs it under the environment's prefix."""

    def run(self) -> None:
        super().run()
        if not WITH_PROGRAM:
            return
        jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(min(os.cpu_count() or 1, 8))
        with tempfile.TemporaryDirectory(prefix="build-wheel-") as folder:
            cmake("-S", ".", "-B", folder, "-DBUILD_TESTING=OFF", "-DCZSWEEP_UNITY=ON")
            cmake("--build", folder, "--parallel", jobs)
            cmake("--install", folder, "--component", "program", "--strip",
                  "--prefix", os.path.abspath(self.install_data))


class PlatformWheel(bdist_wheel):
    """The program ties a wheel to a platform, but not to a version of Python."""

    def finalize_options(self) -> None:
        self.distribution.has_ext_modules = lambda: WITH_PROGRAM
        super().finalize_options()

    def get_tag(self) -> tuple[str, str, str]:
        return "py3", "none", super().get_tag()[2]

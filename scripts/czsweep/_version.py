"""The package's version, read from what was built or installed with it."""

import re
import subprocess
from importlib import metadata
from pathlib import Path


def find_version() -> str:
    """Raises OSError if the package has been copied away from all that gives its version."""
    home = Path(__file__).resolve().parents[1]
    project = home.parent / "pyproject.toml"
    if home.name == "scripts" and project.is_file():  # the source, or a build folder's link to it
        if found := re.search(r'^name = "czsweep"\nversion = "(.+)"', project.read_text("utf-8"),
                              re.MULTILINE):
            return found[1]
    for distribution in metadata.distributions(name="czsweep", path=[str(home)]):  # from pip
        return distribution.version
    program = home / "../../../bin/czsweep"  # from share/czsweep/python
    printed = subprocess.run([program, "--version"], capture_output=True, text=True).stdout
    if found := re.match(r"czsweep (\S+)", printed):
        return found[1]
    raise OSError(f"{program} gives no version")

"""`python3 -m czsweep COMMAND`, which is also where the program hands `plot` and `fit` over."""

import importlib
import signal
import sys
from collections.abc import Sequence

COMMANDS = ("fit", "plot")
LIBRARIES = ("h5py", "matplotlib", "numpy", "pandas", "scipy", "xarray")


def main(argv: Sequence[str]) -> int:
    """Runs a command, and returns its exit status."""
    if not argv or argv[0] not in COMMANDS:
        asked = list(argv) in (["-h"], ["--help"])
        print(f"usage: python3 -m czsweep {{{','.join(COMMANDS)}}} [--help] ...",
              file=sys.stdout if asked else sys.stderr)
        return 0 if asked else 2
    try:
        return int(importlib.import_module(f"czsweep.{argv[0]}").main(argv[1:]))
    except ModuleNotFoundError as error:
        library = (error.name or "").partition(".")[0]
        if library not in LIBRARIES:
            raise
        print(f"error: czsweep {argv[0]} needs {library}, which {sys.executable} lacks; install it "
              f"with `sudo apt-get install python3-{library}` or `pip install {library}`",
              file=sys.stderr)
        return 3
    except KeyboardInterrupt:
        return 128 + signal.SIGINT


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))

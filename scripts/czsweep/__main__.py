"""`python3 -m czsweep COMMAND`, which is also where the program hands `plot` and `fit` over."""

import sys
from collections.abc import Sequence

from ._commands import EXIT_BAD_INPUT, EXIT_DONE, exit_status
from ._fit.command import fit
from ._plot.command import plot

COMMANDS = {"fit": fit, "plot": plot}


def main(argv: Sequence[str]) -> int:
    """Runs a command, and returns its exit status."""
    if argv and argv[0] in COMMANDS:
        return exit_status(lambda: COMMANDS[argv[0]](argv[1:]))
    asked = list(argv) in (["-h"], ["--help"])
    print(f"usage: python3 -m czsweep {{{','.join(COMMANDS)}}} [--help] ...",
          file=sys.stdout if asked else sys.stderr)
    return EXIT_DONE if asked else EXIT_BAD_INPUT


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))

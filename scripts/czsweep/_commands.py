"""What makes a command that is written in Python behave like the program's own."""

import argparse
import io
import os
import signal
import sys
import warnings
from collections.abc import Callable
from importlib.util import find_spec
from typing import Any, NoReturn

from ._messages import InputError, log, log_warning

EXIT_DONE, EXIT_BAD_INPUT, EXIT_FILE_ERROR, EXIT_SIGNAL_BASE = 0, 2, 3, 128

FIGURE_FORMATS = ("png", "svg", "pdf")

_LIBRARIES = ("h5py", "matplotlib", "numpy", "pandas", "scipy", "xarray")


class Parser(argparse.ArgumentParser):
    """Takes no abbreviations, since a later option could make them ambiguous."""

    def __init__(self, name: str, description: str, examples: str | None = None) -> None:
        super().__init__(prog=name, description=description, epilog=examples, allow_abbrev=False,
                         formatter_class=argparse.RawDescriptionHelpFormatter)

    def parse_known_args(self, args: Any = None, namespace: Any = None) -> Any:
        """Also answers `__complete OPTION PREFIX`, which the program sends for a shell's Tab."""
        if args and len(args) == 3 and args[0] == "__complete":
            _, option, prefix = args
            for action in self._actions:
                values = action.choices if option in action.option_strings else None
                for word in action.option_strings if prefix.startswith("-") else values or ():
                    if word.startswith(prefix):
                        print(word)
            self.exit()
        return super().parse_known_args(args, namespace)

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{self.prog}: {message}; see `{self.prog} --help`")


def exit_status(command: Callable[[], int]) -> int:
    """Runs the command, and logs its warnings and whatever error ends it."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        with warnings.catch_warnings():
            warnings.showwarning = log_warning
            status = command()
        sys.stdout.flush()
        return status
    except ModuleNotFoundError as error:
        missing = [library for library in _LIBRARIES if find_spec(library) is None]
        if error.name not in missing:
            raise
        log(f"czsweep: this command needs {error.name}, which {sys.executable} lacks; install what "
            f"is missing with `sudo apt-get install python3-{' python3-'.join(missing)}` or "
            f"`pip install {' '.join(missing)}`")
        return EXIT_FILE_ERROR
    except BrokenPipeError:  # As under `| head`. Python would fail again as it flushes on exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return EXIT_SIGNAL_BASE + signal.SIGPIPE
    except (OSError, ValueError) as error:
        log(error)
        return EXIT_FILE_ERROR if isinstance(error, OSError) else EXIT_BAD_INPUT
    except KeyboardInterrupt:
        return EXIT_SIGNAL_BASE + signal.SIGINT

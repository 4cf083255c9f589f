"""Showing the program's progress bar in a terminal or a notebook."""

import multiprocessing
import os
import sys
import threading
import time
from typing import Any

#: A sweep that ends sooner shows nothing, so that a loop of short ones does not flicker.
QUIET_SECONDS = 0.3


class Bar:
    """Shows nothing, as suits a log file."""

    def __init__(self) -> None:
        self._start = time.monotonic()
        self._shown = False

    def show(self, line: str) -> None:
        if time.monotonic() - self._start >= QUIET_SECONDS:
            self._shown = True
            self._draw(line)

    def clear(self) -> None:
        if self._shown:
            self._draw("")

    def _draw(self, line: str) -> None:
        pass


class _TerminalBar(Bar):
    def _draw(self, line: str) -> None:
        try:
            # A line that wraps cannot be drawn over.
            columns = os.get_terminal_size(sys.stderr.fileno()).columns
        except (OSError, ValueError):
            columns = 0
        try:
            print(f"\r{line[:columns - 1] if columns else line}\x1b[K", end="", file=sys.stderr,
                  flush=True)
        except OSError:  # A terminal that has gone is no reason to abandon the sweep.
            pass


class _NotebookBar(Bar):
    """One output that is updated, so that the saved notebook does not hold each state."""

    _output: Any = None

    def _draw(self, line: str) -> None:
        if self._output is None:
            from IPython.display import display

            self._output = display({"text/plain": line}, raw=True, display_id=True)
        else:
            self._output.update({"text/plain": line}, raw=True)


def suitable_bar() -> Bar:
    """The workers of a pool show none, as they would draw over each other."""
    if multiprocessing.parent_process() or threading.current_thread() != threading.main_thread():
        return Bar()
    if (ipython := sys.modules.get("IPython")) and hasattr(ipython.get_ipython(), "kernel"):
        return _NotebookBar()
    if sys.stderr and sys.stderr.isatty() and os.environ.get("TERM") != "dumb":
        return _TerminalBar()
    return Bar()

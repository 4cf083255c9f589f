"""Bad input, and users' text in messages."""

import sys


class InputError(ValueError):
    """Bad input. The message says where, what, and what to do."""


def printable(text: str) -> str:
    """The text with control characters escaped, so that a terminal only shows it."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def quoted(text: str) -> str:
    return f"'{printable(text[:60])}{'...' if len(text) > 60 else ''}'"


def log(message: object) -> None:
    """To standard error. As in the program, an error starts with its place and has no prefix."""
    print(*map(printable, str(message).split("\n")), sep="\n", file=sys.stderr)


def log_warning(message: object, *_: object, **__: object) -> None:
    """Also serves as `warnings.showwarning`."""
    log(f"warning: {message}")

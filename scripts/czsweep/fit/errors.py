"""Bad input, and users' text in messages."""


class InputError(Exception):
    """Bad input. The message says where, what, and what to do."""


def printable(text: str) -> str:
    """The text with control characters escaped, so that a terminal only shows it."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def quoted(text: str) -> str:
    return f"'{printable(text[:60])}{'...' if len(text) > 60 else ''}'"

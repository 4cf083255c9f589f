"""The marks of a run-out: a sample that had not broken when its test was stopped."""

import re
from collections.abc import Sequence

from .._messages import InputError, quoted
from .cells import is_number
from .columns import Column
from .rows import Row
from .sheet import Sheet

_UNBROKEN = re.compile(
    r"run[ _-]?outs?|(un|(did )?not |no |non-?)(broken|break|fail\w*|ruptur\w*|fractur\w*)|intact|"
    r"censored|surviv\w+|running|ongoing|in progress|interrupted|stopped|suspended|discontinued|"
    r"d\.?n\.?[fb]|did(n['’]t| not) (finish|break|fail|rupture|fracture)",
    re.IGNORECASE,
)
_BROKEN = re.compile(
    r"(is |has )?(broken?|fail(ed|ure)?|ruptured?|fractured?|event|uncensored)", re.IGNORECASE
)
_STATUS = re.compile(r"(test )?(status|state|result|outcome)", re.IGNORECASE)
_REMARKS = re.compile(
    r"\b(notes?|remarks?|comments?|observations?|info|flags?|status|state|result|outcome|mode|"
    r"failure|fracture|bemerkung(en)?|kommentar)\b",
    re.IGNORECASE,
)
_HARMLESS = re.compile(
    rf"{_BROKEN.pattern}|(no|not) ({_UNBROKEN.pattern})|ok|valid|[-–—]*|n/?a|none", re.IGNORECASE
)
_YES = {"1", "1.0", "y", "yes", "true", "x", "*"}
_NO = {"0", "0.0", "n", "no", "false"}


def says_unbroken(text: str) -> bool:
    return re.search(rf"(?<!not )(?<!no )\b({_UNBROKEN.pattern})\b", text, re.I) is not None


def strip_mark(cell: str) -> tuple[str, bool]:
    """A time without the mark of a run-out, as in ">1000" or "1000+", and whether it had one."""
    bare = re.sub(rf"^(>=?|≥)|(\+|→|->|\(?({_UNBROKEN.pattern})\)?)$", "", cell, flags=re.I)
    return bare.strip(), bare != cell


def is_marked(row: Row, columns: Sequence[Column]) -> bool:
    """Whether a word anywhere in the row, or a yes-or-no column, marks it as a run-out."""
    if says_unbroken(" ".join([*row.cells, row.remark])):
        return True
    for column in columns:
        yes_is_unbroken = _UNBROKEN.fullmatch(column.words.lower().removeprefix("is "))
        if not yes_is_unbroken and not _BROKEN.fullmatch(column.words):
            continue
        answer = row[column].lower()
        if answer in (_YES if yes_is_unbroken else _NO):
            return True
        blank = yes_is_unbroken and answer in ("", "-")
        # A column called "fracture" may describe it: "ductile".
        described = not yes_is_unbroken and len(answer) > 4
        if not (answer in _YES | _NO or blank or described or _BROKEN.fullmatch(answer)):
            raise InputError(
                f"{quoted(row[column])} under {quoted(column.title)} says neither yes nor no; "
                "name the mark of a run-out with --runout COLUMN=VALUE"
            )
    return False


def check_status(broken: Sequence[Row], columns: Sequence[Column], name: str) -> None:
    """Refuses a status column whose codes, such as 0 and 1, may be hiding run-outs."""
    for column in columns:
        if _STATUS.fullmatch(column.words) and len({row[column] for row in broken}) > 1:
            for row in broken:
                if row[column] and not _BROKEN.fullmatch(row[column]):
                    raise InputError(
                        f"{name}:{row.line}: cannot tell whether {quoted(row[column])} under "
                        f"{quoted(column.title)} marks a run-out; name the mark of a run-out with "
                        "--runout COLUMN=VALUE"
                    )


def is_remark_title(column: Column) -> bool:
    return _REMARKS.search(column.words) is not None


def tells_runouts(column: Column) -> bool:
    words = column.words.lower().removeprefix("is ")
    return any(title.fullmatch(words) for title in (_UNBROKEN, _BROKEN))


def unknown_remarks(broken: Sequence[Row], columns: Sequence[Column], sheet: Sheet,
                    remedy: str = "use --runout COLUMN=VALUE or --where COLUMN!=VALUE"
                    ) -> list[str]:
    """A warning for each remark, such as "grip failure", that may disqualify a fitted sample.

    Remarks stand at the end of a line, under a title such as "note" or none, or in a column that
    some rows leave empty. Other columns hold labels, such as the names of the samples.
    """
    remark_columns = [
        column for column in columns
        if not column.words or is_remark_title(column) or not all(r[column] for r in broken)
    ]
    lines: dict[str, list[int]] = {}
    for row in broken:
        at_end = [*row.cells[len(sheet.columns):], row.remark.strip()]
        for text in {*at_end, *(row[column] for column in remark_columns)}:
            if not (_HARMLESS.fullmatch(text) or text.lower() in _YES | _NO or is_number(text)):
                lines.setdefault(text, []).append(row.line)
    return [
        f"{sheet.name}:{first}: the remark {quoted(text)} is not recognised, so "
        + (f"this sample and {len(rest)} more with it count" if rest else "this sample counts")
        + f" as broken; if that is wrong, {remedy}"
        for (first, *rest), text in sorted((found, text) for text, found in lines.items())
    ]

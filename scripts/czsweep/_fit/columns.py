"""What the names in a header say: which column has which role, and in what unit."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from .._messages import InputError, quoted
from .cells import dimension_of, may_end_title, role_of_unit

_NAMES = {
    "stress": r"stress|sigma|σ|\bload\b|spannung|^sig$|^(?-i:S)$",
    "time": r"time|\blife|duration|zeit|^t ?[rfub]$|^t (rup|fail)|^(?-i:t)$",
    "temperature": r"temp[ckf]?\b|temp[eé]ratur|^(?-i:T)$",
    "rate": r"\brate|speed|geschwindigkeit",
    "strength": r"strength|stress|sigma|σ|\buts\b|festigkeit|^rm$",
}
# Among several columns of one kind, these are the ones that a creep-rupture test is about.
_PREFERRED = {
    "stress": r"applied|^(stress|sigma|σ)$",
    "time": r"ruptur|fail|fractur|break|\blife|^t ?[rf]$",
    "temperature": r"\btest",
    "rate": r"stress|load",
    "strength": r"strength|\buts\b|ruptur|fail|fractur|break",
}
_LOGARITHM = re.compile(
    r"(?<![^\W_])(natural log(?:arithm)?|logarithm|log[ _]?(?:10|e\b)|log\d*|lg|ln)"
    r"(?:(?![^\W_])|(?=time|life|stress|sigma|σ|t[rf]?\b))[ _]*(?:of )?"
    r"(?:\(((?:[^()]|\([^()]*\))*)\))?", re.IGNORECASE)


@dataclass(frozen=True)
class Column:
    index: int
    title: str  # As in the file.
    name: str  # Without its unit.
    unit: str
    logarithm: str = ""  # The title's word for it, such as "ln". `name` lacks that word.

    @property
    def names(self) -> tuple[str, str]:
        """What an option may call it."""
        return self.title, f"{self.logarithm} {self.name}".strip()

    @property
    def base(self) -> str | None:
        """Of its logarithms: "10", "e", or None if the title leaves that open."""
        word = re.sub("[ _]", "", self.logarithm.lower())
        if word in ("ln", "loge") or word.startswith("natural"):
            return "e"
        return "10" if word in ("log10", "lg") else None

    @property
    def words(self) -> str:
        return re.sub(r"[\W_]+", " ", self.name).strip()

    @property
    def measures_life(self) -> bool:
        """Unlike another time, such as that of ageing."""
        words = self.words
        return self.fitness("time") > 0 and bool(
            re.fullmatch(rf"({_NAMES['time']}|hours|days)", words, re.IGNORECASE)
            or re.search(_PREFERRED["time"], words, re.IGNORECASE))

    def fitness(self, role: str) -> int:
        """How strongly the title says that the column has this role; 0 for not at all."""
        named = re.search(_NAMES[role], self.words, re.IGNORECASE) is not None
        unit_role = role_of_unit(self.unit)
        if unit_role == dimension_of(role):
            preferred = re.search(_PREFERRED[role], self.words, re.IGNORECASE)
            return 5 if preferred else 4 if named else 2
        if not named or unit_role is not None:
            return 0
        return 1 if self.unit else 3


def parse_title(index: int, title: str) -> Column:
    """Also reads logarithms, as in "ln(time [h])", "log10 t (h)" and "time [log10 h]"."""
    found = _LOGARITHM.search(title)
    if not found:
        return _parse_plain_title(index, title)
    plain = f"{title[:found.start()]}{found[2] or ''} {title[found.end():]}"
    plain = re.sub(r"\(\s*\)|\[\s*\]", "", plain).strip(" _,")
    return replace(_parse_plain_title(index, plain), title=title, logarithm=found[1])


def _parse_plain_title(index: int, title: str) -> Column:
    """Reads "stress [MPa]", "stress (MPa)", "stress_MPa", "stress/MPa" and "stress in MPa"."""
    bracketed = re.fullmatch(r"(.*?)\s*[\[({]\s*(?:in )?([^\[({]*?)\s*[\])}]", title)
    if bracketed:
        return Column(index, title, bracketed[1], bracketed[2])
    for gap in re.finditer(r"^|(?:[\s_/,]+in)?[\s_/,]+|(?=°)", title):
        unit = title[gap.end():]
        # A title of one letter is a name.
        if may_end_title(unit) and (len(unit) > 1 or gap.start() > 0):
            return Column(index, title, title[:gap.start()] or title, unit)
    return Column(index, title, title, "")


def list_columns(columns: Sequence[Column]) -> str:
    return ", ".join(quoted(column.title) for column in columns[:20])


def matching(columns: Sequence[Column], wanted: str) -> list[Column]:
    """The columns with this title or name, in this letter case if any has it."""
    exact = [c for c in columns if wanted in c.names]
    return exact or [c for c in columns if wanted.lower() in map(str.lower, c.names)]


def named_column(columns: Sequence[Column], wanted: str) -> Column:
    """The column that a flag names, by title, by name or by its position from 1."""
    found = matching(columns, wanted) or [c for c in columns if str(c.index + 1) == wanted]
    if len(found) != 1:
        raise InputError(
            f"{'several columns are' if found else 'no column is'} called {quoted(wanted)}; "
            f"give the title or number of one of {list_columns(columns)}"
        )
    return found[0]


def find_column(columns: Sequence[Column], role: str) -> Column | None:
    best = max((column.fitness(role) for column in columns), default=0)
    found = [column for column in columns if best > 0 and column.fitness(role) == best]
    found = [column for column in found if not column.logarithm] or found
    if len(found) > 1:
        raise InputError(
            f"several columns could be the {role} ({list_columns(found)}); choose one with --{role}"
        )
    return found[0] if found else None

"""What the command line says about a table."""

import operator
import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from .._messages import InputError, quoted
from . import runouts
from .cells import MISSING, read_number, readings, split_quantity, unit_key
from .columns import Column

_ORDERS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}


@dataclass(frozen=True)
class Condition:
    """COLUMN=VALUE, or the same with !=, <, <=, > or >=."""

    column: str
    relation: str
    value: str

    @staticmethod
    def parse(text: str) -> "Condition":
        match = re.fullmatch(r"\s*(.+?)\s*(!=|<=|>=|==?|<|>)\s*(.*?)\s*", text)
        if not match:
            raise InputError(f"expected COLUMN=VALUE, as in T=600, but found {quoted(text)}")
        return Condition(*match.groups())

    def holds(self, cell: str, column: Column, mark: str | None) -> bool:
        number, unit = split_quantity(self.value)
        cell_number, cell_unit = split_quantity(runouts.strip_mark(cell)[0])
        same_unit = not unit or unit_key(unit) == unit_key(cell_unit or column.unit)
        if readings(number) and readings(cell_number) and same_unit:
            have, want = read_number(cell_number, mark), next(iter(readings(number).values()))
            if self.relation in _ORDERS:
                return bool(_ORDERS[self.relation](have, want))
            return (have == want) != (self.relation == "!=")
        if self.relation in _ORDERS:
            if readings(number) and cell.lower() in MISSING:
                return False
            raise InputError(f"cannot compare {quoted(cell)} with {quoted(self.value)}; give a "
                             "number in the column's own unit")
        return (cell.lower() == self.value.lower()) != (self.relation == "!=")


@dataclass(frozen=True)
class Choices:
    """What the user said in place of what the file does."""

    columns: dict[str, str] = field(default_factory=dict)  # By role.
    units: dict[str, str] = field(default_factory=dict)  # By role.
    decimal: str | None = None
    log_base: str | None = None
    where: Sequence[Condition] = ()
    runout: Sequence[Condition] = ()
    by: Sequence[str] = ()

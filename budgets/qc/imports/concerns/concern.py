"""A reason to think that an import would store the wrong numbers, and what is checked for one."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from budgets.qc.imports.roles import ROLES
from labmu.refusal import Problem, Refusal
from labmu.tables import Column, Table

ALL = "all"  # in `accept`


@dataclass(frozen=True)
class Concern:
    """`key` is the request's key that settles it, and `fix` has the roles that would.

    One that `is_proven` stops even a mapping that the caller gave. The others only stop a guess.
    """

    code: str
    column: str
    message: str
    remedy: str
    key: str = "mapping"
    fix: Mapping[str, str] = field(default_factory=dict)
    is_proven: bool = False

    @property
    def id(self) -> str:
        return f"{self.code}:{self.column}" if self.column else self.code

    @property
    def button(self) -> str:
        """The words on the button that applies the `fix`."""
        if self.key == "rules":
            return "Sort the rows by their IDs"
        column, role = next(((c, r) for c, r in self.fix.items() if r), (self.column, ""))
        if role == "analyte_value" and len(self.fix) > 1:
            return "Give each column its own series"
        return f"Import “{column[:30]}” as “{ROLES[role].label}”" if role else f"Leave out “{column[:30]}”"

    def is_accepted(self, accept: Sequence[str]) -> bool:
        return not {ALL, self.code, self.id}.isdisjoint(accept)

    def as_problem(self) -> Problem:
        otherwise = f"To import it as it is, add “{self.id}” to `accept`."
        return Problem(self.key, f"{self.message} {self.remedy} {otherwise}")


class Unsettled(Refusal):
    """Of concerns. A page asks about them in its own words."""


def refuse_any(concerns: Iterable[Concern]) -> None:
    if problems := [concern.as_problem() for concern in concerns]:
        raise Unsettled.of(problems)


class Results(NamedTuple):
    """What one series gets from the table: the importer's `rows`, and the index of each in the table."""

    name: str
    kind: str
    rows: Sequence[Any]
    positions: Sequence[int]
    columns: Sequence[Column]


class Reading(NamedTuple):
    """All that is checked. `wanted` are the rows that were chosen, where not all were."""

    table: Table
    mapping: Mapping[str, str]
    offered: Mapping[str, str]
    series: Sequence[Results]
    wanted: Sequence[int] | None = None

    def unused(self) -> list[Column]:
        return [column for column in self.table.columns if column.name not in self.mapping]

    def with_role(self, *roles: str) -> list[Column]:
        return [column for column in self.table.columns if self.mapping.get(column.name) in roles]


def listed(texts: Iterable[object], most: int = 3) -> str:
    """“A”, “B” and 4 more."""
    names = [f"“{str(text)[:40]}”" for text in dict.fromkeys(texts)]
    last = f"{len(names) - most:,} more" if len(names) > most else names.pop()
    return f"{', '.join(names[:most])} and {last}" if names else last

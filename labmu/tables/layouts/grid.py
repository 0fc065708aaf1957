"""A part of a file that is a plain table: what each layout makes, and what is then stacked into one."""

from dataclasses import dataclass, field
from typing import NamedTuple

from labmu.tables.cells import Row


class Heading(NamedTuple):
    """`place` is the column's index in the rows. `unit` comes from a row of units."""

    place: int
    name: str
    unit: str = ""


@dataclass
class Grid:
    """`labels` hold for every row, by the name of the column that each becomes."""

    headings: tuple[Heading, ...]
    rows: list[Row]
    labels: dict[str, str] = field(default_factory=dict)

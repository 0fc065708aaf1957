"""Stacking grids by the names of their columns, so that headings may change part of the way down."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from operator import attrgetter

from labmu.tables.cells import Cell, Row
from labmu.tables.header import Header
from labmu.tables.layouts.grid import Grid, Heading
from labmu.tables.layouts.names import DATE
from labmu.tables.limits import check_extent
from labmu.tables.units import unit_in_heading, unit_key, without_unit
from labmu.tables.vocabulary import names_a_quantity

_Key = tuple[str, str, int]


@dataclass
class _Column:
    """`units` has a spelling of each unit that it is in, by `unit_key`."""

    heading: Heading
    units: dict[str, str] = field(default_factory=dict)


def stacked(grids: Sequence[Grid]) -> tuple[Header, list[Row]]:
    """Stack the grids into one table.

    The labels come first. A result whose unit varies gets a column for its unit.
    """
    keys = {headings: _keys(headings) for headings in dict.fromkeys(grid.headings for grid in grids)}
    columns: dict[_Key, _Column] = {}
    for own in keys.values():
        for key, heading in own.items():
            unit = _unit(heading)
            columns.setdefault(key, _Column(heading)).units.setdefault(unit_key(unit), unit)
    labels = list(dict.fromkeys(name for grid in grids for name in grid.labels))
    names, units = list(labels), [""] * len(labels)
    stems = Counter(key[::2] for key in columns)
    for key, column in columns.items():
        _, name, unit = column.heading
        if len(column.units) > 1:
            names += [without_unit(name), f"{without_unit(name)} unit"]
            units += ["", ""]
        else:
            names.append(f"{name} ({unit})" if unit and stems[key[::2]] > 1 else name)
            units.append(unit and f"[{unit}]")
    check_extent(sum(len(grid.rows) for grid in grids), len(names))
    sources = {headings: _sources(own, columns) for headings, own in keys.items()}
    rows = []
    for grid in grids:
        start: list[Cell] = [grid.labels.get(label, "") for label in labels]
        for row in grid.rows:
            cells = (row.cells[at] if isinstance(at, int) else at for at in sources[grid.headings])
            rows.append(Row(row.number, [*start, *cells]))
    rows.sort(key=attrgetter("number"))
    texts = frozenset(index for index, label in enumerate(labels) if label != DATE)
    return Header(names, units, None, 0, texts), rows


def _unit(heading: Heading) -> str:
    return heading.unit or unit_in_heading(heading.name) or ""


def _keys(headings: tuple[Heading, ...]) -> dict[_Key, Heading]:
    """“Conc. (mg/L)” and “Conc. (µg/L)” in two blocks are one column. Lead in two units stays two."""
    keys: dict[_Key, Heading] = {}
    seen: Counter[tuple[str, str]] = Counter()
    for heading in headings:
        stem = without_unit(heading.name).casefold()
        unit = "" if names_a_quantity(stem) else unit_key(_unit(heading))
        seen[stem, unit] += 1
        keys[stem, unit, seen[stem, unit] if stem else heading.place] = heading
    return keys


def _sources(own: dict[_Key, Heading], columns: dict[_Key, _Column]) -> list[int | str]:
    """For each column of the stack, the index of a grid's cell, or the text that stands in every row."""
    sources: list[int | str] = []
    for key, column in columns.items():
        sources.append(own[key].place if key in own else "")
        if len(column.units) > 1:
            sources.append(_unit(own[key]) if key in own else "")
    return sources

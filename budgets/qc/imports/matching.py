"""Telling new rows from those that a series has already.

A row has a `position`, an `external_id`, its `figures`, and a `context` that begins with its date.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import compress
from typing import Any, NamedTuple

from budgets.qc.imports.mapped import Mapped


class Matches(NamedTuple):
    new: list[Any]
    undated: list[Any]  # equal to stored rows, perhaps by chance
    unclaimed: list[Any]  # stored, and not in the table


def by_identifier(rows: Sequence[Any], stored: Sequence[Any], mapped: Mapped) -> tuple[list[Any], list[Any]]:
    """The rows of the table, and the stored ones, that no identifier has paired."""
    known = {row.external_id: row for row in stored if row.external_id}
    seen: dict[str, Any] = {}
    unknown = []
    for row in rows:
        if not (identifier := row.external_id):
            unknown.append(row)
        elif earlier := seen.get(identifier):
            if (earlier.figures, earlier.context) != (row.figures, row.context):
                message = f"“{identifier}” is also in row {mapped.table.row_numbers[earlier.position]}."
                remedy = "Give each result its own, or do not import this column as the LIMS identifier."
                mapped.refuse(row.position, "external_id", f"{message} {remedy}")
        elif identifier not in known:
            unknown.append(seen.setdefault(identifier, row))
        elif known[identifier].figures == row.figures:
            seen[identifier] = row
        else:
            message = f"“{identifier}” is stored as {_shown(known[identifier])}, and is now {_shown(row)}."
            remedy = "An import never overwrites: correct the stored result, or take this row out."
            mapped.refuse(row.position, "external_id", f"{message} {remedy}")
    return unknown, [row for row in stored if row.external_id not in seen]


def _shown(row: Any) -> str:
    return " / ".join(str(figure) for figure in row.figures if figure not in (None, ""))


def by_content(rows: Sequence[Any], stored: Sequence[Any]) -> Matches:
    """As multisets: a stored row accounts for one row of the table, so equal results on one day both stay.

    What only one of the two states, such as the analyst, is not compared. Two identifiers never match here.
    """
    waiting, unclaimed = _by_shape(rows), _by_shape(stored)
    undated = []
    pairs = [(ours, theirs) for ours in waiting for theirs in unclaimed if not (ours[0] and theirs[0])]
    for ours, theirs in sorted(pairs, key=lambda pair: (_shared(*pair), pair[0] == pair[1]), reverse=True):
        shared = _shared(ours, theirs)
        pool = defaultdict(list)
        for row in unclaimed[theirs]:
            pool[_key(row, shared)].append(row)
        unmatched = []
        for row in waiting[ours]:
            if not (equals := pool.get(_key(row, shared))):
                unmatched.append(row)
                continue
            equals.pop()
            if not shared[0]:
                undated.append(row)
        waiting[ours], unclaimed[theirs] = unmatched, _in_order(pool.values())
    return Matches(_in_order(waiting.values()), undated, _in_order(unclaimed.values()))


def _by_shape(rows: Sequence[Any]) -> dict[tuple[bool, ...], list[Any]]:
    """By whether they have an identifier, and each part of the context."""
    shapes = defaultdict(list)
    for row in rows:
        shapes[bool(row.external_id), *map(bool, row.context)].append(row)
    return shapes


def _shared(ours: tuple[bool, ...], theirs: tuple[bool, ...]) -> list[bool]:
    return [a and b for a, b in zip(ours[1:], theirs[1:], strict=True)]


def _key(row: Any, shared: list[bool]) -> str:
    figures = (0.0 if figure == 0 else figure for figure in row.figures)  # SQLite stores -0.0 as 0.0
    return "\0".join(map(str, (*figures, *compress(row.context, shared)))).casefold()


def _in_order(lists: Iterable[list[Any]]) -> list[Any]:
    return sorted((row for rows in lists for row in rows), key=lambda row: row.position)

"""Reading an audit entry's changes row by row, whether the entry is for one row or for many."""

from collections.abc import Iterator
from typing import Any

Changes = dict[str, list[Any]]


def row_ids(changes: Changes) -> list[int]:
    """The ids of the rows in an entry for many rows, in which each old or new value is a list."""
    old, new = changes["id"]
    return list(old or new)


def row_at(changes: Changes, position: int) -> Changes:
    return {
        name: [old and old[position], new and new[position]]
        for name, (old, new) in changes.items()
        if name != "id"
    }


def each_row(record_id: int | None, changes: Changes) -> Iterator[tuple[int, Changes]]:
    if record_id is not None:
        yield record_id, changes
    else:
        for position, pk in enumerate(row_ids(changes)):
            yield pk, row_at(changes, position)

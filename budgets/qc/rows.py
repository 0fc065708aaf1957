"""Replacing the numbered rows of a record, writing only those that differ."""

from collections.abc import Sequence
from typing import TypeVar

from labmu.audit import trail
from labmu.audit.actor import Actor
from labmu.audit.record import Record

R = TypeVar("R", bound=Record)


def replace_rows(old: Sequence[R], new: Sequence[R], fields: Sequence[str], by: Actor) -> None:
    """Make a stored list read like a pasted one, touching only the rows that differ."""

    def content(row: R) -> list[object]:
        return [getattr(row, field) for field in fields]

    surplus = len(old) - len(new)
    old = list(old)
    position = 0
    for wanted in new:
        # A row that was taken out of the middle is deleted, not overwritten by all that follow it.
        ahead = [content(row) for row in old[position : position + max(surplus, 0) + 1]]
        skipped = ahead.index(content(wanted)) if content(wanted) in ahead else 0
        for row in old[position : position + skipped]:
            trail.delete(row, by)
        position, surplus = position + skipped, surplus - skipped
        if position >= len(old):
            break
        if content(old[position]) != content(wanted):
            for field in fields:
                setattr(old[position], field, getattr(wanted, field))
            trail.save(old[position], by)
        position += 1
    for row in old[position:]:
        trail.delete(row, by)
    trail.create_parts(new[len(old) :], by)

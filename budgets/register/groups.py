"""The register by method, so that hundreds of analytes take one row, and each name is said once."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass

from budgets.register.table import Attention, RegisterRow, counts

MOST_LISTED = 5  # analytes of one method that the page lists, if they need attention
# These are steps of ordinary work, which must not push aside what is in force.
_ROUTINE = (Attention.IN_REVIEW, Attention.RETURNED, Attention.NONE_IN_FORCE)


@dataclass(frozen=True)
class MethodGroup:
    rows: list[RegisterRow]

    @property
    def first(self) -> RegisterRow:
        return self.rows[0]

    @property
    def has_analytes(self) -> bool:
        return len({row.method_id for row in self.rows}) > 1

    @property
    def in_force(self) -> int:
        return sum(row.revision_id is not None for row in self.rows)

    @property
    def counts(self) -> list[tuple[Attention, int]]:
        return counts(self.rows)

    @property
    def review_due(self) -> datetime.date | None:
        return min((row.review_due for row in self.rows if row.review_due), default=None)

    @property
    def urgent(self) -> list[RegisterRow]:
        return [row for row in self.rows if any(reason not in _ROUTINE for reason in row.attention)]

    @property
    def listed(self) -> list[RegisterRow]:
        return self.rows if len(self.rows) <= MOST_LISTED else self.urgent[:MOST_LISTED]

    @property
    def has_matrices(self) -> bool:
        return len({row.matrix for row in self.rows}) > 1


def by_method(rows: Sequence[RegisterRow]) -> list[MethodGroup]:
    """First what needs attention, then what is in force, and last what has only drafts."""
    found: dict[object, list[RegisterRow]] = {}
    for row in rows:
        found.setdefault((row.method_name, row.code) if row.method_id else row.budget_id, []).append(row)
    groups = map(MethodGroup, found.values())
    return sorted(groups, key=lambda group: (not group.urgent, not group.in_force))

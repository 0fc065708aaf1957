"""Replicates side by side: a row of the table is one group, and is matched as a whole."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable

from budgets.qc.imports.mapped import Mapped
from budgets.qc.imports.matching import by_content, by_identifier
from budgets.qc.imports.measurements import Row

_UNNAMED = "Sample"
_NUMBERING = re.compile(r"( \(\d+\))+$")


class Group(list[Row]):
    """It looks like one row to `by_content`. Nothing is kept beside the rows, as there may be 100,000."""

    __slots__ = ()

    @property
    def position(self) -> int:
        return self[0].position

    @property
    def external_id(self) -> str:
        return self[0].external_id

    @property
    def figures(self) -> tuple[object, ...]:
        return (str(sorted((row.censored and row.figures[1], row.value or 0.0) for row in self)),)

    @property
    def context(self) -> tuple[object, ...]:
        day, label, *rest = self[0].context
        label = _NUMBERING.sub("", str(label))
        return day, "" if label == _UNNAMED else label, *rest


def new_replicates(
    rows: list[Row], stored: list[Row], mapped: Mapped, add_undated: bool
) -> tuple[list[Row], int]:
    """The rows to add, each with its group's label, and the number that matched without a date."""
    labels = {row.external_id: row.group for row in stored if row.external_id}
    known = {row.position: labels[row.external_id] for row in rows if row.external_id in labels}
    rows, unclaimed = by_identifier(rows, stored, mapped)
    new = [row._replace(group=known[row.position]) for row in rows if row.position in known]
    ours = _groups((row for row in rows if row.position not in known), lambda row: row.position)
    matches = by_content(ours, _groups(unclaimed, lambda row: row.group))
    begun = defaultdict(list)
    for group in matches.unclaimed:
        if group.context[0] and group.context[1]:
            begun[group.context].append(group)
    taken, counts = {row.group for row in stored}, Counter[str]()
    for group in matches.new + (matches.undated if add_undated else []):
        if (missing := _completion(group, begun.get(group.context, []))) is not None:
            new += missing
            continue
        label = name = group[0].group
        while not label or label in taken:
            counts[name] += 1
            label = f"{name} ({counts[name] + 1})" if name else f"{_UNNAMED} ({counts[name]})"
        taken.add(label)
        new += group if label == name else [row._replace(group=label) for row in group]
    return sorted(new, key=lambda row: row.position), sum(len(group) for group in matches.undated)


def _completion(group: Group, begun: list[Group]) -> list[Row] | None:
    """An earlier export may have had this sample of this day before its last replicate was measured."""
    for earlier in begun:
        matches = by_content(*([row._replace(group="") for row in g] for g in (group, earlier)))
        if not matches.unclaimed:
            begun.remove(earlier)
            return [row._replace(group=earlier[0].group) for row in matches.new]
    return None


def _groups(rows: Iterable[Row], key: Callable[[Row], object]) -> list[Group]:
    groups: dict[object, Group] = defaultdict(Group)
    for row in rows:
        groups[key(row)].append(row)
    return list(groups.values())

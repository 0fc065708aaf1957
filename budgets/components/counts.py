"""Colony counts in their ranges: which ranges have data, and which samples no range uses."""

from collections.abc import Sequence
from typing import Any

from budgets.approaches.top_down.kinds import USES
from budgets.components.selection import context_of, samples_of, select
from budgets.models import Range, RangeComponent
from labmu.decimals import as_typed
from labmu.metrology.topdown.bounds import sample_level


def has_counts(range_: Range) -> bool:
    """Each of its tables has a sample that was counted twice. Without one, U would be too small."""
    components = range_.components.all()
    return bool(components) and all(
        any(len(rows) > 1 and component.level_admits(_mean(rows)) for rows in _samples(component))
        for component in components
        if USES[component.kind].data == "groups"
    )


def list_unused(ranges: Sequence[Range], parts: Sequence[dict[str, Any]]) -> None:
    """Ranges share their series. What none of them counts is listed once, with the first."""
    users: dict[object, list[tuple[RangeComponent, dict[str, Any]]]] = {}
    for range_, part in zip(ranges, parts, strict=True):
        for component, data in zip(range_.components.all(), part["components"], strict=True):
            if USES[component.kind].data == "groups":
                key = (*component.all_series(), component.start, component.end)
                users.setdefault(key, []).append((component, data))
    for (first, data), *others in users.values():
        for _, repeated in others:
            repeated.pop("left_out", None)
        components = [first, *(component for component, _ in others)]
        for rows in _samples(first):
            if not any(component.level_admits(_mean(rows)) for component in components):
                text = "; ".join(as_typed(row.value) for row in rows)
                why = "Its mean lies in no range that has a U." if _mean(rows) else "No colonies grew."
                data.setdefault("left_out", []).append({"text": text, "reason": why, **context_of(rows)})


def _samples(component: RangeComponent) -> list[list[Any]]:
    return [
        rows for series in component.all_series() for rows in samples_of(select(component, series).counted)
    ]


def _mean(rows: Sequence[Any]) -> float:
    return sample_level(row.value for row in rows)

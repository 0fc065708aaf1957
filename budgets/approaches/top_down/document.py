"""From a top-down budget's records to its document."""

import datetime
import math
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from django.db.models import prefetch_related_objects

from budgets.approaches.top_down.data import SPIKES, check_series, data_of
from budgets.approaches.top_down.kinds import USES
from budgets.approaches.top_down.selection import context_of, samples_of, select
from budgets.models import Budget, Range, RangeComponent, Series, Source
from budgets.models.parts import stated
from budgets.qc.series.contents import contents_of
from labmu.decimals import as_typed
from labmu.metrology.top_down.bounds import sample_level
from labmu.metrology.unit_spelling import units_differ
from labmu.refusal import Problem, Refusal, within

_FEWEST_LATER_DAYS = 3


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


class Part(NamedTuple):
    """A component with what it refers to. None of it need be stored, so a change can be previewed."""

    component: RangeComponent
    series: Sequence[Series]
    covers: Sequence[Source] = ()


Tree = list[tuple[Range, list[Part]]]


def tree_of(ranges: Iterable[Range]) -> Tree:
    return [
        (range_, [Part(each, each.all_series(), each.covered_sources()) for each in range_.components.all()])
        for range_ in ranges
    ]


def top_down_part(budget: Budget) -> dict[str, Any]:
    every = ranges_with_data(budget)
    stated_ranges = in_document(budget, every)
    if every and not stated_ranges:
        raise Refusal(
            "ranges", "No range has a sample that was counted twice. Add counts, or widen the ranges."
        )
    of_method = list(budget.method.series.select_related("certified_value")) if budget.method else []
    keys = keys_of(budget, tree_of(stated_ranges), of_method)
    if budget.is_of_counts:
        list_unused(stated_ranges, keys["ranges"])
    empty = [range_.bounds_part() for range_ in every if range_ not in stated_ranges]
    sources = [stated(name=source.name, branch=source.branch) for source in budget.sources.all()]
    return keys | stated(empty_ranges=empty, sources=sources)


def keys_of(budget: Budget, tree: Tree, of_method: Sequence[Series]) -> dict[str, Any]:
    """The ranges and the decisions. `of_method` are all the method's series, used or not."""
    used = [series for _, parts in tree for part in parts for series in part.series]
    unused = [series for series in of_method if series not in used]
    ranges, problems = [], list[Problem]()
    for i, (range_, parts) in enumerate(tree):
        components = []
        for j, part in enumerate(parts):
            try:
                with within(f"ranges.{i}.components.{j}"):
                    components.append(component_part(part) | stated(newer_series=_newer(part, unused)))
            except Refusal as refusal:
                problems += refusal.problems
        if not parts:
            problems.append(
                Problem(f"ranges.{i}.components", f"The range {range_} has no component. Add one.")
            )
        ranges.append(range_part(range_) | {"components": components})
    if not ranges:
        raise Refusal("ranges", "The budget has no range yet. Add one, and say what data you have for it.")
    if problems:
        raise Refusal.of(problems)
    return {"ranges": ranges} | _decisions(budget)


def _newer(part: Part, unused: Sequence[Series]) -> dict[str, str] | None:
    """An unused series of the same kind that began later than the component's, and has outlasted them."""

    def sort(series: Series) -> tuple[str, bool]:
        return series.kind, series.certified_value is not None

    def days(series: Series) -> list[datetime.date]:
        return [row.date for row in contents_of(series).results if row.date]

    alike = [series for series in unused if any(sort(own) == sort(series) for own in part.series)]
    if not alike or not (own := [day for series in part.series for day in days(series)]):
        return None
    first, last = min(own), max(own)
    for series in alike:
        theirs = set(days(series))
        if sum(day > last for day in theirs) >= _FEWEST_LATER_DAYS and min(theirs) > first:
            return {"name": series.name, "stopped": last.isoformat()}
    return None


def in_document(budget: Budget, ranges: list[Range]) -> list[Range]:
    """Those that the document has under `ranges`. A count range without data waits, and blocks no other."""
    return [range_ for range_ in ranges if not budget.is_of_counts or has_counts(range_)]


def ranges_with_data(budget: Budget) -> list[Range]:
    """From the lowest to the highest. If the budget's ranges are prefetched, they are loaded only once."""
    ranges = list(budget.ranges.all())
    prefetch_related_objects(
        ranges,
        "components__covers__source",
        "components__data_sets__series__method",
        "components__data_sets__series__certified_value__material",
    )
    return sorted(ranges, key=lambda range_: -math.inf if range_.lower is None else range_.lower)


def _decisions(budget: Budget) -> dict[str, Any]:
    correction = {"corrected": budget.bias_corrected, "reason": budget.bias_reason}
    return stated(
        unit=budget.unit,
        discipline=budget.discipline,
        count_design=budget.count_design,
        organisms=budget.organisms,
        coverage=budget.coverage_part() | {"dof_from": "precision" if budget.dof_from_precision else "all"},
        smooth=budget.smooth,
        target=budget.target and {"U": budget.target, "basis": budget.target_basis},
        bias_correction=None if budget.bias_corrected is None else correction,
        default_U=budget.default_U,
    )


def range_part(range_: Range) -> dict[str, Any]:
    return range_.bounds_part() | stated(
        basis=range_.basis,
        level=range_.level,
        drop_below_third=range_.drop_below_third,
        counted_twice=range_.counted_twice,
    )


def component_part(part: Part) -> dict[str, Any]:
    component, all_series, covers = part
    if USES[component.kind].needs_series and not all_series:
        raise Refusal("series", f"“{component}” has no data yet. Add its results, or choose a stored series.")
    check_series(component, all_series)
    _check_units(component, all_series)
    window = stated(**{"from": component.start, "to": component.end})
    return stated(
        kind=component.kind,
        name=component.name,
        role=component.role,
        basis=component.basis,
        source=component.source or "; ".join(series.name for series in all_series),
        covers=[source.name for source in covers],
        window={key: day.isoformat() for key, day in window.items()} or None,
    ) | data_of(component, all_series)


def _check_units(component: RangeComponent, all_series: Sequence[Series]) -> None:
    """A relative figure has no unit, unless results are pooled or sorted by their level."""
    unit = component.range.budget.unit
    if component.is_relative and len(all_series) == 1 and not component.only_in_range:
        return
    for series in all_series:
        if series.kind not in SPIKES and units_differ(series.results_unit, unit):
            raise Refusal(
                "series",
                f"“{series}” is in {series.results_unit}, and the budget in {unit}. "
                "LabMU does not convert results: correct one of the two units.",
            )

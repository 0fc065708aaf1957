"""The keys of a top-down document, from the records that the budget refers to."""

import math
from typing import Any

from django.db.models import prefetch_related_objects

from budgets.approaches.top_down.kinds import USES
from budgets.components.counts import has_counts, list_unused
from budgets.components.data import SPIKES, check_series, data_of
from budgets.models import Budget, Range, RangeComponent, Series
from budgets.models.parts import stated
from labmu.metrology.unit_spelling import units_differ
from labmu.refusal import Problem, Refusal, within


def top_down_part(budget: Budget) -> dict[str, Any]:
    ranges, problems = [], list[Problem]()
    every = ranges_with_data(budget)
    stated_ranges = in_document(budget, every)
    if every and not stated_ranges:
        raise Refusal(
            "ranges", "No range has a sample that was counted twice. Add counts, or widen the ranges."
        )
    for i, range_ in enumerate(stated_ranges):
        components = []
        for j, component in enumerate(range_.components.all()):
            try:
                with within(f"ranges.{i}.components.{j}"):
                    components.append(_component_part(component))
            except Refusal as refusal:
                problems += refusal.problems
        if not range_.components.all():
            problems.append(
                Problem(f"ranges.{i}.components", f"The range {range_} has no component. Add one.")
            )
        ranges.append(_range_part(range_) | {"components": components})
    if not ranges:
        raise Refusal("ranges", "The budget has no range yet. Add one, and say what data you have for it.")
    if problems:
        raise Refusal.of(problems)
    if budget.is_of_counts:
        list_unused(stated_ranges, ranges)
    empty = [range_.bounds_part() for range_ in every if range_ not in stated_ranges]
    return stated(ranges=ranges, empty_ranges=empty) | _decisions(budget)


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
        sources=[stated(name=source.name, branch=source.branch) for source in budget.sources.all()],
    )


def _range_part(range_: Range) -> dict[str, Any]:
    return range_.bounds_part() | stated(
        basis=range_.basis,
        level=range_.level,
        drop_below_third=range_.drop_below_third,
        counted_twice=range_.counted_twice,
    )


def _component_part(component: RangeComponent) -> dict[str, Any]:
    uses, all_series = USES[component.kind], component.all_series()
    if uses.needs_series and not all_series:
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
        covers=[source.name for source in component.covered_sources()],
        window={key: day.isoformat() for key, day in window.items()} or None,
    ) | data_of(component, all_series)


def _check_units(component: RangeComponent, all_series: list[Series]) -> None:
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

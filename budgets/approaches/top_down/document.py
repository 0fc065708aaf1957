"""From a top-down budget's records to its document, and back."""

import math
from collections.abc import Sequence
from typing import Any

from django.db.models import prefetch_related_objects

from budgets.approaches.model.document import size_fields
from budgets.approaches.top_down.data import SPIKES, check_series, data_of
from budgets.approaches.top_down.kinds import COMPONENT_KINDS, USES
from budgets.approaches.top_down.selection import context_of, samples_of, select
from budgets.approaches.top_down.series_import import SeriesMaker
from budgets.approaches.top_down.services import copy_components, save_component
from budgets.models import Budget, Range, RangeComponent, Series, Source
from budgets.models.parts import stated
from labmu.audit import trail
from labmu.audit.actor import Actor
from labmu.decimals import as_typed
from labmu.metrology import TopDownDocument
from labmu.metrology.sizes import Size
from labmu.metrology.top_down.bounds import holds, sample_level
from labmu.metrology.top_down.kinds import AnyComponent
from labmu.metrology.top_down.kinds.replicates import Repeated
from labmu.metrology.unit_spelling import units_differ
from labmu.refusal import Problem, Refusal, within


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


def import_top_down(document: TopDownDocument, budget: Budget, by: Actor) -> None:
    budget.unit, budget.smooth = document.unit, document.smooth
    budget.dof_from_precision = document.coverage.dof_from == "precision"
    budget.discipline, budget.count_design = document.discipline or "", document.count_design or ""
    budget.organisms = document.organisms
    if target := document.target:
        budget.target, budget.target_basis = target.U, target.basis
    if correction := document.bias_correction:
        budget.bias_corrected, budget.bias_reason = correction.corrected, correction.reason
    trail.save(budget, by)
    with within("sources"):
        sources = {
            s.name: trail.save(Source(budget=budget, name=s.name, branch=s.branch), by)
            for s in document.sources
        }
    maker = SeriesMaker(budget, by)
    waiting = [trail.save(Range(budget=budget, lower=e.start, upper=e.to), by) for e in document.empty_ranges]
    is_sorted = _is_sorted(document)
    for i, part in enumerate(document.ranges):
        options = part.model_dump(include={"basis", "level", "drop_below_third", "counted_twice"})
        range_ = trail.save(Range(budget=budget, lower=part.start, upper=part.to, **options), by)
        for j, given in enumerate(part.components):
            with within(f"ranges.{i}.components.{j}"):
                component = _component(given, range_)
                component.only_in_range = is_sorted and isinstance(given, Repeated)
                series = maker.series_of(given.model_dump(exclude_none=True), component)
                save_component(component, by, series=series, covers=[sources[name] for name in given.covers])
    for empty in waiting if is_sorted else []:
        copy_components(range_, empty, by)


def _is_sorted(document: TopDownDocument) -> bool:
    """Whether every sample is a count within its range, so that later ones can be sorted the same way."""
    starts = {part.start for part in [*document.ranges, *document.empty_ranges]}
    return document.discipline == "colony-counts" and all(
        holds(part.start, part.to, sample_level(group), is_last=part.to not in starts)
        for part in document.ranges
        for component in part.components
        if isinstance(component, Repeated)
        for group in component.groups
    )


def _component(given: AnyComponent, range_: Range) -> RangeComponent:
    options = {field: getattr(given, key) for field, key in COMPONENT_KINDS[given.kind].OPTIONS.items()}
    if options.get("relative_to") == "group":
        options["relative_to"] = RangeComponent.RelativeTo.GROUP
    return RangeComponent(
        range=range_,
        kind=given.kind,
        name=given.name,
        role=given.role or "",
        basis=given.basis or "",
        source=given.source,
        **options,
        **(size_fields(given) if isinstance(given, Size) else {}),
    )

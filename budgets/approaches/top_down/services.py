"""Changes to the parts of a top-down budget."""

import copy
from collections.abc import Iterable, Sequence

from django.db import transaction
from django.db.models import Q, QuerySet

from budgets.approaches.top_down.data import check_series
from budgets.approaches.top_down.kinds import USES
from budgets.models import Budget, Cover, DataSet, Range, RangeComponent, Series, Source
from labmu.audit import trail
from labmu.audit.actor import Actor
from labmu.refusal import Refusal


@transaction.atomic
def save_range(range_: Range, by: Actor) -> Range:
    """A figure that was typed keeps its basis: 0.05 mg/kg never turns into 5 % with its range."""
    stored = Range.objects.filter(pk=range_.pk).first()
    if stored and stored.basis != range_.basis:
        for component in stored.components.filter(basis=""):
            if component.has_typed_figures:
                component.basis = stored.basis
                trail.save(component, by)
    return trail.save(range_, by)


@transaction.atomic
def save_component(
    component: RangeComponent,
    by: Actor,
    *,
    series: Sequence[Series] | None = None,
    covers: Iterable[Source] | None = None,
) -> RangeComponent:
    """`series` and `covers`, where given, replace those that it has."""
    trail.save(component, by)
    if series is not None:
        _link(DataSet, component, "series", series, by)
    check_series(component, [link.series for link in DataSet.objects.filter(component=component)])
    if covers is not None:
        covers = list(covers)
        if strays := [source for source in covers if source.budget_id != component.range.budget_id]:
            raise Refusal(
                "covers", f"“{strays[0]}” is a source of another budget. Choose a source of this budget."
            )
        _link(Cover, component, "source", covers, by)
    return component


@transaction.atomic
def copy_components(model: Range, to: Range, by: Actor) -> None:
    """Each copy takes from the same series the samples that lie in its own range, as does its original."""
    for original in model.components.all():
        series, covers = original.all_series(), original.covered_sources()
        if "only_in_range" in USES[original.kind].filters:
            original.only_in_range = True
            trail.save(original, by)
        twin = copy.copy(original)
        twin.pk, twin.range, twin._state.adding = None, to, True
        if original.has_typed_figures and not original.basis and to.basis != model.basis:
            twin.basis = model.basis
        save_component(twin, by, series=series, covers=covers)


def series_within_reach(budget: Budget) -> QuerySet[Series]:
    """Those to offer for its components: all but those of another method."""
    near = Q(method=budget.method) | Q(method=None) if budget.method else Q()
    return Series.objects.filter(near, pasted_for=None)


@transaction.atomic
def series_to_fill(component: RangeComponent, by: Actor) -> Series:
    """The series into which a component's new results go: its only one, or else a new one."""
    used, uses = component.all_series(), USES[component.kind]
    if len(used) == 1:
        return used[0]
    if not uses.series:
        raise Refusal("series", f"“{component}” takes a figure, not results. Edit it instead.")
    series = new_series(component.range.budget, uses.series[0], by, uses.new_name)
    save_component(component, by, series=[*used, series])
    return series


def new_series(budget: Budget, kind: str, by: Actor, what: str = "") -> Series:
    what = what or _SERIES_NAMES[kind]
    unit = "%" if kind == Series.Kind.RECOVERY else budget.unit
    name = f"{what}: {budget.method or budget}"[:500]
    return trail.save(Series(name=name, kind=kind, method=budget.method, unit=unit), by)


_SERIES_NAMES: dict[str, str] = {
    Series.Kind.CONTROL: "Control sample",
    Series.Kind.REPLICATES: "Replicates",
    Series.Kind.RECOVERY: "Recoveries",
    Series.Kind.SPIKE: "Spikes",
    Series.Kind.PROFICIENCY: "PT results",
}


def _link(
    model: type[DataSet | Cover],
    component: RangeComponent,
    field: str,
    wanted: Iterable[Series | Source],
    by: Actor,
) -> None:
    stored = {getattr(link, f"{field}_id"): link for link in model.objects.filter(component=component)}
    for record in dict.fromkeys(wanted):
        if stored.pop(record.pk, None) is None:
            trail.save(model(component=component, **{field: record}), by)
    for link in stored.values():
        trail.delete(link, by)

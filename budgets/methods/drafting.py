"""One analyte's budget, from its series."""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

from budgets.approaches.top_down.kinds import USES
from budgets.approaches.top_down.services import save_component, save_range
from budgets.methods.choices import FED_BY, Kind, RangeChoice, SetUp
from budgets.methods.overview import analytes_of, top_down_budget_of
from budgets.models import Approach, Basis, Budget, DataSet, Method, Range, RangeComponent, Series
from budgets.qc.imports.rules import SERIES_KIND, Use
from labmu.audit import trail
from labmu.audit.actor import Actor
from labmu.metrology.statistics import mean

_TO_COUNT = "To count it, open the budget and add it to a component."


class Offered(NamedTuple):
    """A series with its use, the sample types that fill it, and whether it has only now become usable."""

    series: Series
    use: str
    types: Sequence[str]
    is_fresh: bool


def draft_budget(
    method: Method, set_up: SetUp, offered: Sequence[Offered], by: Actor
) -> tuple[Budget, bool, list[str]]:
    """The budget, whether it is new, and what its reader must be told.

    A component with no data is made all the same, so that the budget stays unfinished and has no U
    that is too small. A stored budget gains only what is new: what somebody took out stays out.
    """
    fresh = [each for each in offered if each.is_fresh]
    budget = top_down_budget_of(method)
    is_new, notes = budget is None, []
    if budget:
        _extend(budget, set_up, fresh, by)
        stored = {(each.lower, each.upper, each.basis) for each in budget.ranges.all()}
        if set_up.ranges and stored != {(each.lower, each.upper, each.basis) for each in set_up.ranges}:
            notes.append("The budget exists and keeps its own ranges, which differ from these.")
    else:
        budget = Budget(title=str(method)[:300], method=method, approach=Approach.TOP_DOWN, unit=method.unit)
        trail.save(budget, by)
        for choice in sorted(set_up.all_ranges, key=lambda choice: choice.bounds):
            notes += _add_range(budget, set_up, choice, offered, by)
    counted = set(DataSet.objects.filter(component__range__budget=budget).values_list("series", flat=True))
    for each in fresh:
        if each.series.pk not in counted and (each.use != Use.MATERIAL or each.series.certified_value_id):
            notes.append(f"“{each.types[0]}” is stored, but the budget does not count it. {_TO_COUNT}")
    return budget, is_new, notes


def _add_range(
    budget: Budget, set_up: SetUp, choice: RangeChoice, offered: Sequence[Offered], by: Actor
) -> list[str]:
    range_ = Range(budget=budget, basis=choice.basis, lower=choice.lower, upper=choice.upper)
    range_.level = _level_for_relative_bias(choice, offered)
    save_range(range_, by)
    for kind in FED_BY:
        if not set_up.types_for(kind, choice):
            continue
        component = RangeComponent(range=range_, kind=kind)
        component.u_spike = set_up.u_spike if kind == Kind.RECOVERY else None
        component.only_in_range = kind == Kind.REPLICATES and (choice.lower, choice.upper) != (None, None)
        component.basis = Basis.RELATIVE if kind == Kind.MATERIALS and range_.level else ""
        save_component(component, by, series=_usable(kind, choice, offered))
    note = "A reference material lies outside an absolute range, so its bias enters as a relative figure."
    return [note] * bool(range_.level) + _controls_outside(choice, offered)


def _controls_outside(choice: RangeChoice, offered: Sequence[Offered]) -> list[str]:
    low, high = choice.bounds
    controls = [o for o in offered if o.use in FED_BY[Kind.CONTROL] and any(map(choice.counts, o.types))]
    return [
        f"The control “{each.types[0]}” lies outside the range in which it counts. Check the range’s limits."
        for each in controls
        if (values := each.series.stored_values()) and not low <= mean(values) <= high
    ]


def _level_for_relative_bias(choice: RangeChoice, offered: Sequence[Offered]) -> float | None:
    """An absolute bias at 200 µg/L says nothing about results under 2 µg/L. None if there is no need."""
    low, high = choice.bounds
    certified = [
        s.certified_value.value for s in _usable(Kind.MATERIALS, choice, offered) if s.certified_value
    ]
    if choice.basis != Basis.ABSOLUTE or all(low <= value <= high for value in certified):
        return None
    values = [value for series in _usable(Kind.CONTROL, choice, offered) for value in series.stored_values()]
    levels = [*([mean(values)] if values else []), high, low]
    return next((level for level in levels if low <= level <= high and 0 < level < math.inf), None)


def _usable(kind: str, choice: RangeChoice, offered: Sequence[Offered]) -> list[Series]:
    fitting = [o.series for o in offered if o.use in FED_BY[kind] and any(map(choice.counts, o.types))]
    return [series for series in fitting if series.certified_value_id or not USES[kind].needs_certificate]


def _extend(budget: Budget, set_up: SetUp, fresh: Sequence[Offered], by: Actor) -> None:
    for choice in set_up.all_ranges if fresh else ():
        for kind in FED_BY:
            fitting = RangeComponent.objects.filter(range__budget=budget, kind=kind).select_related("range")
            components = [
                each
                for each in fitting
                if len(set_up.ranges) < 2
                or (each.range.lower, each.range.upper) == (choice.lower, choice.upper)
            ]
            used = [each for component in components for each in component.all_series()]
            series = [each for each in _usable(kind, choice, fresh) if each not in used]
            if series and len(components) == 1 and not (USES[kind].how_many == "one" and used):
                component, range_ = components[0], components[0].range
                if kind == Kind.MATERIALS and not used and (level := _level_for_relative_bias(choice, fresh)):
                    range_.level, component.basis = range_.level or level, Basis.RELATIVE
                    save_range(range_, by)
                save_component(component, by, series=[*used, *series])


def earlier_choices(method: Method) -> dict[str, Any]:
    """The set-up that a method's budgets show, to offer it for its next export."""
    earlier: dict[str, Any] = {key: getattr(method, key) for key in ("name", "code", "matrix", "unit")}
    kinds = defaultdict(set)
    links = DataSet.objects.filter(component__range__budget__method__in=analytes_of(method))
    for link in links.select_related("component__range", "series__method"):
        series, component = link.series, link.component
        start = f"{series.method.analyte}, " if series.method else ""
        name = series.name.removeprefix(start).removesuffix(f" ({method.code})")
        kinds[name.casefold(), series.kind].add(component.kind)
        earlier["basis"] = component.range.basis
        if component.u_spike is not None:
            earlier["u_spike"] = component.u_spike
    earlier["sample_types"] = {
        name: use
        for (name, holds), feeds in kinds.items()
        for use in Use.values
        if SERIES_KIND[use] == holds and feeds == {kind for kind in FED_BY if use in FED_BY[kind]}
    }
    return earlier

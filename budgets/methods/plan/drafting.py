"""The budget that a plan gives one analyte. Nothing is stored here, and nothing is read from the database."""

import copy
import hashlib
import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import Any

from budgets.approaches.top_down.document import Part, Tree
from budgets.approaches.top_down.guides.medical import calibrator_component
from budgets.approaches.top_down.kinds import USES
from budgets.approaches.top_down.selection import samples_of
from budgets.methods.analytes import Analyte, Draft, new_budget, put_in_order
from budgets.methods.plan.settings import (
    FED_BY,
    KIND_OF_SERIES,
    Kind,
    RangeChoice,
    names_for,
    ranges_of,
)
from budgets.methods.plan.split_points import propose_splits
from budgets.models import Basis, Plan, PlanRow, Range, RangeComponent, Series
from budgets.models.numbers import numbers_in
from budgets.qc.series.contents import contents_of
from labmu.metrology.statistics import mean
from labmu.metrology.top_down.bounds import sample_level

BIAS_KINDS = (Kind.MATERIALS, Kind.PT, Kind.RECOVERY)
BUDGET_FIELDS = ("target", "target_basis", "default_U")
# Where split points are still to be found, a reference within this factor of the control is at its level.
_SAME_LEVEL = 2
_NOT_SETTINGS = {"id", "created_at", "updated_at", "budget", "range"}
_RELATIVE_BIAS = "A bias that was found outside an absolute range enters it as a relative figure."


@dataclass
class Drafted:
    draft: Draft
    notes: list[str] = field(default_factory=list)


def draft_by_plan(plan: Plan, analyte: Analyte, row: PlanRow, keep: Draft | None = None) -> Drafted:
    """`keep` is the stored budget, if its split points and levels are to stay.

    A component with no data is made too, so that the budget stays unfinished and has no U that is too small.
    """
    builder = _Builder(plan, analyte, row)
    ranges = ranges_for(plan, row.leaves_out)
    kept = [range_ for range_, _ in keep.tree] if keep and len(keep.tree) == len(ranges) else []
    levels = [builder.level_of(each) for each in ranges]
    if kept:
        levels = [old.level or level for old, level in zip(kept, levels, strict=True)]
        bounds = [(old.lower, old.upper) for old in kept]
    else:
        bounds = builder.bounds(ranges, levels)
    tree = [builder.range(*each) for each in zip(ranges, levels, bounds, strict=True)]
    put_in_order(tree)
    return Drafted(Draft(builder.budget, tree), list(dict.fromkeys(builder.notes_on(ranges, tree))))


def ranges_for(plan: Plan, leaves_out: str) -> list[RangeChoice]:
    """An analyte that leaves out a range's control has no such range."""
    left_out = set(map(str.casefold, leaves_out.splitlines()))

    def is_kept(choice: RangeChoice) -> bool:
        names = (
            names_for(plan.uses, kind, choice) for kind in (Kind.CONTROL, Kind.REPLICATES, Kind.RECOVERY)
        )
        return not left_out.issuperset(map(str.casefold, next(filter(None, names), ["?"])))

    return list(filter(is_kept, ranges_of(plan))) or ranges_of(plan)


class _Builder:
    def __init__(self, plan: Plan, analyte: Analyte, row: PlanRow) -> None:
        self.plan, self.row, method = plan, row, analyte.method
        self.loq = method.loq
        title = f"{method} ({method.matrix})" if plan.split_by else str(method)
        self.budget = copy.copy(analyte.draft.budget) if analyte.draft else new_budget(method, title)
        self.budget.target, self.budget.target_basis = row.target or plan.target, Basis.RELATIVE
        self.budget.default_U = plan.default_U
        left_out = set(map(str.casefold, row.leaves_out.splitlines()))
        self.uses = {name: use for name, use in plan.uses.items() if name.casefold() not in left_out}
        self.series = {
            name: analyte.series_called(name, KIND_OF_SERIES[use]) for name, use in self.uses.items()
        }

    def usable(self, kind: str, choice: RangeChoice) -> list[Series]:
        found = filter(None, (self.series[name] for name in names_for(self.uses, kind, choice)))
        once = {id(series): series for series in found}.values()
        return [series for series in once if series.certified_value or not USES[kind].needs_certificate]

    def level_of(self, choice: RangeChoice) -> float | None:
        values = [x for series in self.usable(Kind.CONTROL, choice) for x in contents_of(series).values()]
        low, high = choice.bounds
        own = [float(f"{mean(values):.3g}")] if values and max(map(abs, values)) < 1e100 else []
        return next((x for x in (*own, high, low) if low <= x <= high and 0 < x < math.inf), None)

    def bounds(self, ranges: Sequence[RangeChoice], levels: Sequence[float | None]) -> list[Any]:
        """The analyte's own split points; or else the plan's bounds; or else where the ranges' U meet."""
        splits: Sequence[float] = numbers_in(self.row.splits)
        if len(splits) != len(ranges) - 1 or not splits:
            if len(ranges) == 1 or any(each.is_bounded for each in ranges):
                return [(each.lower, each.upper) for each in ranges]
            bases = [each.basis for each in ranges]
            splits = propose_splits(bases, levels, lambda i, ends: self.range(ranges[i], levels[i], ends))
        return list(pairwise([ranges[0].lower, *splits, ranges[-1].upper]))

    def range(
        self, choice: RangeChoice, level: float | None, bounds: tuple[float | None, float | None]
    ) -> tuple[Range, list[Part]]:
        range_ = Range(budget=self.budget, basis=choice.basis, lower=bounds[0], upper=bounds[1])
        range_.is_last = bounds[1] is None
        parts = self._precision(range_, choice)
        biases = [self._bias(range_, choice, level, k) for k in BIAS_KINDS if names_for(self.uses, k, choice)]
        biases = [part for part in biases if any(map(has_results, part.series))] or biases[:1]
        if len(biases) > 1:
            range_.counted_twice = self.plan.biases
        parts += biases
        if self.plan.calibrator_U:
            parts.append(Part(calibrator_component(range_, self.plan.calibrator_U), []))
        is_mixed = any(
            p.component.basis == Basis.RELATIVE or p.component.kind == Kind.RECOVERY for p in parts
        )
        if choice.basis == Basis.ABSOLUTE and is_mixed:
            range_.level = level or bounds[1]
        return range_, parts

    def _precision(self, range_: Range, choice: RangeChoice) -> list[Part]:
        parts = []
        if names_for(self.uses, Kind.CONTROL, choice):
            parts.append(
                Part(RangeComponent(range=range_, kind=Kind.CONTROL), self.usable(Kind.CONTROL, choice))
            )
        if names_for(self.uses, Kind.REPLICATES, choice):
            is_sorted = (range_.lower, range_.upper) != (None, None)
            component = RangeComponent(range=range_, kind=Kind.REPLICATES, only_in_range=is_sorted)
            series = self.usable(Kind.REPLICATES, choice)
            # Beside a control, a range in which no sample was run twice is complete without duplicates.
            if not (parts and is_sorted) or _has_a_pair(component, series):
                parts.append(Part(component, series))
        name = "Scatter of the recoveries" if names_for(self.uses, Kind.RECOVERY, choice) else ""
        spikes = RangeComponent(range=range_, kind=Kind.CONTROL, name=name)
        return parts or [Part(spikes, self.usable(Kind.RECOVERY, choice))]

    def _bias(self, range_: Range, choice: RangeChoice, level: float | None, kind: str) -> Part:
        component, series = RangeComponent(range=range_, kind=kind), self.usable(kind, choice)
        if kind == Kind.RECOVERY:
            component.u_spike = self.plan.u_spike
        elif choice.basis == Basis.ABSOLUTE:
            # An absolute bias at 200 µg/L says nothing about results under 2 µg/L.
            low, high = choice.bounds
            if len(self.plan.ranges) > 1 and not choice.is_bounded:
                low, high = (level / _SAME_LEVEL, level * _SAME_LEVEL) if level else (0, 0)
            if not all(low <= value <= high for each in series for value in _references(each)):
                component.basis = Basis.RELATIVE
        return Part(component, series)

    def notes_on(self, ranges: Sequence[RangeChoice], tree: Tree) -> list[str]:
        notes = []
        for range_, parts in tree:
            if range_.basis == Basis.ABSOLUTE and any(p.series and p.component.basis for p in parts):
                notes.append(_RELATIVE_BIAS)
        if any(a.upper != b.lower for (a, _), (b, _) in pairwise(tree)):
            notes.append("There is a gap between two ranges. A result in it gets no U.")
        if len(tree) > 1 and (tree[0][0].upper or math.inf) <= (self.loq or 0):
            notes.append("Its lowest range lies wholly below the LOQ. Check the LOQ and the split point.")
        for choice, (range_, _) in zip(ranges, tree, strict=True):
            low, high = replace(choice, lower=range_.lower, upper=range_.upper).bounds
            for series in self.usable(Kind.CONTROL, choice) if choice.is_bounded or self.row.splits else ():
                values = contents_of(series).values()
                if values and not low <= mean(values) <= high:
                    notes.append(
                        f"The control “{series.sample_type or series}” lies outside the range in which it "
                        "counts. Check the range’s limits."
                    )
        return notes


def has_results(series: Series) -> bool:
    contents = contents_of(series)
    return bool(contents.results or contents.pt_results or series.summary_n)


def _references(series: Series) -> list[float]:
    certified = [series.certified_value.value] if series.certified_value else []
    return certified + [result.assigned for result in contents_of(series).pt_results]


def _has_a_pair(component: RangeComponent, all_series: Sequence[Series]) -> bool:
    for series in all_series:
        counted = [
            row for row in contents_of(series).results if row.value is not None and not row.exclusion_reason
        ]
        for rows in samples_of(counted):
            if len(rows) > 1 and component.level_admits(sample_level([row.value for row in rows])):
                return True
    return False


def extended(plan: Plan, analyte: Analyte, draft: Draft, fresh: Sequence[Series]) -> Draft:
    """A budget that the plan does not maintain gains only new series, so what somebody took out stays out."""
    builder, choices = _Builder(plan, analyte, PlanRow()), ranges_of(plan)
    tree = [(copy.copy(range_), list(parts)) for range_, parts in draft.tree]
    for position, choice in enumerate(choices):
        if len(choices) == 1:
            own = tree
        elif choice.is_bounded:
            own = [each for each in tree if (each[0].lower, each[0].upper) == (choice.lower, choice.upper)]
        else:
            own = tree[position : position + 1] if len(tree) == len(choices) else []
        for kind in FED_BY:
            places = [
                (r, parts, i) for r, parts in own for i, p in enumerate(parts) if p.component.kind == kind
            ]
            if len(places) != 1:
                continue
            range_, parts, i = places[0]
            component, used, _ = parts[i]
            series = [each for each in builder.usable(kind, choice) if each in fresh and each not in used]
            if not series or (kind == Kind.CONTROL and used):
                continue
            component, level = copy.copy(component), builder.level_of(choice)
            component.range = range_
            if (
                not used
                and kind in BIAS_KINDS
                and level
                and builder._bias(range_, choice, level, kind).component.basis
            ):
                range_.level, component.basis = range_.level or level, Basis.RELATIVE
            parts[i] = parts[i]._replace(component=component, series=[*used, *series])
    return replace(draft, tree=tree)


def settings_of(record: Range | RangeComponent) -> dict[str, Any]:
    """Its fields that are not at their default."""
    values = vars(record)
    return {name: values[name] for name, default in _DEFAULTS[type(record)] if values[name] != default}


_DEFAULTS = {
    model: [(f.attname, f.get_default()) for f in model._meta.concrete_fields if f.name not in _NOT_SETTINGS]
    for model in (Range, RangeComponent)
}


def fingerprint(draft: Draft) -> str:
    """Of all that a plan decides in a budget. It stays the same when a later release adds a field."""

    def plain(values: dict[str, Any]) -> list[tuple[str, str]]:
        return sorted((k, str(float(v) if type(v) is int else v)) for k, v in values.items())

    ranges = [
        (
            plain(settings_of(range_)),
            sorted(
                (plain(settings_of(c)), sorted(s.pk or 0 for s in used), len(covers))
                for c, used, covers in parts
            ),
        )
        for range_, parts in draft.tree
    ]
    decisions = plain({name: getattr(draft.budget, name) for name in BUDGET_FIELDS})
    return hashlib.sha256(repr((decisions, ranges)).encode()).hexdigest()


def is_edited(analyte: Analyte) -> bool:
    """Whether its budget is not as the plan left it: edited by hand since, or never made by the plan."""
    return bool(analyte.draft and (not analyte.row or analyte.row.applied != fingerprint(analyte.draft)))

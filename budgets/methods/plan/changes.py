"""A change to one analyte, which is worked out first and stored afterwards."""

import copy
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from django.db import models

from budgets.approaches.top_down.document import Part, Tree
from budgets.approaches.top_down.services import save_component
from budgets.methods.analytes import Analyte, Draft
from budgets.methods.figures import Figures, figures_of_draft
from budgets.methods.plan.drafting import (
    BUDGET_FIELDS,
    draft_by_plan,
    extended,
    fingerprint,
    is_edited,
    settings_of,
)
from budgets.models import DataSet, Lot, Method, Plan, PlanRow, Range, RangeComponent, Series
from budgets.qc.imports.measurements import as_result
from budgets.qc.imports.plan import Origin, SeriesPlan
from budgets.qc.imports.proficiency import as_pt_result
from budgets.qc.imports.results import store_results
from budgets.qc.series.contents import Contents, contents_of, hold
from labmu.audit import trail
from labmu.audit.actor import Actor
from labmu.audit.turns import Turns


@dataclass
class Change:
    """`records` are its method and series, where they are new or changed. `after` is the budget to be.

    `fresh` are the series that can be used only from now on. `follows`: the plan maintains the budget.
    """

    analyte: Analyte
    records: list[models.Model] = field(default_factory=list)
    imports: list[tuple[SeriesPlan, Mapping[str, Any]]] = field(default_factory=list)
    lots: list[Lot] = field(default_factory=list)
    removed_lots: list[Lot] = field(default_factory=list)
    fresh: list[Series] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    before: Figures | None = None
    after: Draft | None = None
    follows: bool = False
    is_split: bool = False  # whether the analyte has a budget for each of several matrices

    def __post_init__(self) -> None:
        self.row = copy.copy(self.analyte.row) if self.analyte.row else PlanRow()
        self.is_new, self.was_edited = self.analyte.draft is None, is_edited(self.analyte)

    @property
    def method(self) -> Method:
        return self.analyte.method

    @property
    def row_name(self) -> str:
        return f"{self.method.analyte}, {self.method.matrix}" if self.is_split else self.method.analyte

    @property
    def new(self) -> int:
        return sum(plan.new for plan, _ in self.imports)

    @property
    def present(self) -> int:
        return sum(plan.present for plan, _ in self.imports)

    @property
    def undated(self) -> int:
        return sum(plan.undated for plan, _ in self.imports)

    @cached_property
    def figures(self) -> Figures:
        """Of the budget as it will be."""
        if self.after is None and self.analyte.row:
            return Figures(lacks="Its budget was deleted.")
        if self.after is None:
            return Figures(lacks="It has no results of the chosen sample types.")
        return figures_of_draft(self.after, self.analyte.series)

    @cached_property
    def changes_budget(self) -> bool:
        """Ask only once `after` is final. The answer then stays, also when the change has been stored."""
        stored = self.analyte.draft
        return bool(self.after and (not stored or fingerprint(stored) != fingerprint(self.after)))

    def touch(self, record: models.Model) -> None:
        if record not in self.records:
            self.records.append(record)

    def series_for(self, name: str, kind: str) -> Series:
        """The series of the plan's data of this name. A new one is named as an ordinary import names it."""
        method = self.method
        if not (series := self.analyte.series_called(name, kind)):
            title = str(Origin(self.row_name, name, method.code))
            series = Series(name=title[:500], kind=kind, method=method)
            hold(series, Contents())
            self.analyte.series.append(series)
            self.fresh.append(series)
        self.mark(series, name)
        return series

    def mark(self, series: Series, name: str) -> None:
        """From now on the plan finds the series, even if somebody renames it."""
        if not series.sample_type:
            series.sample_type = name[:200]
            self.touch(series)

    def add(self, plan: SeriesPlan, answers: Mapping[str, Any]) -> None:
        """The series shows the new rows at once, so that the budget to be can be calculated."""
        self.imports.append((plan, answers))
        contents = contents_of(plan.series)
        if plan.series.kind == Series.Kind.PROFICIENCY:
            contents.pt_results += map(as_pt_result, plan.rows)
        else:
            contents.results += map(as_result, plan.rows)

    def follow(self, plan: Plan, *, overwrite: bool = False, keep_splits: bool = False) -> None:
        """Work out the budget by the plan. One that was edited by hand stays, unless it may be
        overwritten."""
        stored = self.analyte.draft
        if self.was_edited and not overwrite and self.analyte.row:
            return self.keep_own(plan)
        if self.analyte.row and not stored and not overwrite:
            return self.notes.append("Its budget was deleted. To get a new one, tick it on the plan’s page.")
        drafted = draft_by_plan(plan, self.analyte, self.row, stored if keep_splits else None)
        if keep_splits and stored and any(series not in stored.series for series in drafted.draft.series):
            drafted = draft_by_plan(plan, self.analyte, self.row)  # new data count, so the U meet elsewhere
        # A budget from before the plan follows it from now on if it is just what the plan would make.
        if stored and self.was_edited and not overwrite and fingerprint(stored) != fingerprint(drafted.draft):
            return self.keep_own(plan)
        self.after, self.follows = drafted.draft, True
        self.after.sources = stored.sources if stored else []
        self.notes += drafted.notes if self.changes_budget else []
        return None

    def keep_own(self, plan: Plan) -> None:
        stored = self.analyte.draft
        assert stored
        self.after = extended(plan, self.analyte, stored, self.fresh) if self.fresh else stored
        self.follows = self.follows or not self.was_edited


def store_all(
    plan: Plan,
    changes: list[Change],
    again: Callable[[Change], Change],
    turns: Turns,
    by: Actor,
    source: str = "",
) -> None:
    """`again` works a change out anew, where somebody else has changed its records in the meantime."""

    def store(position: int) -> None:
        change = changes[position]
        if turns.others_created(Method, Series) or turns.others_changed([plan, *change.analyte.records]):
            change = changes[position] = again(change)
        _store(plan, change, by, source)

    turns.write([i for i, change in enumerate(changes) if change.after or change.records], store)


def _store(plan: Plan, change: Change, by: Actor, source: str) -> None:
    for lot in change.removed_lots:
        trail.delete(lot, by, "Removed on the method’s plan")
    for record in (*change.records, *change.lots):
        _save(record, by, source)
    for each, answers in change.imports:
        store_results(each, by, source, answers)
    stored, after, row = change.analyte.draft, change.after, change.row
    if after is None:
        return
    if not stored or any(
        getattr(stored.budget, name) != getattr(after.budget, name) for name in BUDGET_FIELDS
    ):
        _save(after.budget, by, source)
    if change.changes_budget:
        _store_tree(stored.tree if stored else [], after.tree, by)
    row.plan, row.method, row.budget = plan, change.method, after.budget
    row.applied = fingerprint(after) if change.follows else row.applied
    old = change.analyte.row
    if not old or any(getattr(old, f.attname) != getattr(row, f.attname) for f in row._meta.concrete_fields):
        trail.save(row, by, source)


def _save(record: models.Model, by: Actor, source: str = "") -> None:
    _fill_in_ids(record)
    trail.save(record, by, source)


def _fill_in_ids(record: models.Model) -> None:
    """What it refers to was not stored yet when it was made."""
    for link in record._meta.concrete_fields:
        if isinstance(link, models.ForeignKey) and link.is_cached(record):
            setattr(record, link.name, getattr(record, link.name))


def _store_tree(old: Tree, new: Tree, by: Actor) -> None:
    """Stored ranges and components are reused where they can be, so that their ids and histories last."""
    for range_, _ in old[len(new) :]:
        trail.delete(range_, by)
    for position, (range_, parts) in enumerate(new):
        was, earlier = old[position] if position < len(old) else (None, [])
        _in_place_of(was, range_, by)
        spare = list(earlier)
        for part in parts:
            same = next((each for each in spare if each.component.kind == part.component.kind), None)
            spare = [each for each in spare if each is not same]
            _store_part(same, part, by)
        for part in spare:
            trail.delete(part.component, by)


def _store_part(old: Part | None, new: Part, by: Actor) -> None:
    _in_place_of(old.component if old else None, new.component, by)
    if old is None:
        trail.create_parts([DataSet(component=new.component, series=series) for series in new.series], by)
    elif (list(old.series), list(old.covers)) != (list(new.series), list(new.covers)):
        save_component(new.component, by, series=new.series, covers=new.covers)


def _in_place_of(old: Range | RangeComponent | None, new: Range | RangeComponent, by: Actor) -> None:
    if old:
        new.pk, new.created_at, new._state.adding = old.pk, old.created_at, False
    _fill_in_ids(new)
    if not old or settings_of(old) != settings_of(new):
        trail.save(new, by)


def unused_notes(change: Change, materials: Sequence[str] = ()) -> list[str]:
    """About fresh series that the budget will not count. `materials` that lack a certificate have their
    own note."""
    used = change.after.series if change.after else []
    remedy = (
        "add it to a range of the plan" if change.follows else "open the budget and add it to a component"
    )
    return [
        f"“{series.sample_type}” is stored, but the budget does not count it. To count it, {remedy}."
        for series in change.fresh
        if series not in used and (series.certified_value or series.sample_type not in materials)
    ]

"""From one export to each analyte's method, series and budget. All is checked before anything is stored."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any
from uuid import uuid4

from budgets.methods.analytes import Analyte, load
from budgets.methods.plan.changes import Change, store_all, unused_notes
from budgets.methods.plan.lots import NewLot, Step, check_lots, lots_to_add, new_steps, stored_lots
from budgets.methods.plan.proposal import propose_ranges
from budgets.methods.plan.settings import FED_BY, Kind, check_plan, names_for, ranges_of
from budgets.methods.set_up.certificates import certified_values, certify, pasted_certificates
from budgets.methods.set_up.choices import SetUp, identity_of, is_another_plans, joined, new_plan, stored_plan
from budgets.methods.set_up.export import Export, Exported
from budgets.models import ImportProfile, Method, Plan, Series, SeriesImport
from budgets.qc.imports.analyte_names import all_labels, analyte_names
from budgets.qc.imports.concerns.checks import concerns_about, stopping, warnings_of
from budgets.qc.imports.concerns.concern import Reading, Results, refuse_any
from budgets.qc.imports.concerns.unused import numbers_left_out
from budgets.qc.imports.mapped import Mapped
from budgets.qc.imports.materials import store_materials
from budgets.qc.imports.measurements import measurement_parts
from budgets.qc.imports.plan import Choices, SeriesPlan
from budgets.qc.imports.profiles import save_profile
from budgets.qc.imports.results import answers_of, plan_part
from budgets.qc.imports.roles import SET_UP_ROLES
from budgets.qc.imports.rules import SERIES_KIND, Use
from budgets.qc.series.contents import contents_of
from budgets.rendering.figures import counted
from labmu.audit import trail, validation
from labmu.audit.actor import Actor
from labmu.audit.turns import Turns
from labmu.refusal import Problem, Refusal

_OTHER_RANGES = "The budget exists and keeps its own ranges, which differ from these."


class Prepared:
    """What an export will change. Making one stores nothing, and takes no lock.

    Of the `concerns`, those that are `stopping` must be settled or accepted first. `steps` may be new lots.
    `lot_for` gives the lot that a step is, if it is one.
    """

    def __init__(
        self, export: Export, set_up: SetUp, lot_for: Callable[[Step], NewLot | None] = lambda step: None
    ) -> None:
        self.export, self.set_up, self.key, self.turns = export, set_up, uuid4().hex, Turns()
        self.notes: list[str] = []
        self.results: list[Results] = []
        if set_up.rules:
            export.sort_by(set_up.rules)
        set_up.check()
        if not set_up.rules:
            _check_types(export, set_up)
        export.wanted = set(map(str.casefold, set_up.uses))
        self._find_plan()
        self.materials = names_for(set_up.uses, Kind.MATERIALS)
        self.certificates = pasted_certificates(set_up.certificates, self.materials)
        self.certified = certified_values(self.certificates, self.materials, "certificates")
        self.changes = self._import()
        self._judge()
        analytes = [change.analyte for change in self.changes]
        self.steps = new_steps(self.plan, analytes)
        self.new_lots = [*set_up.new_lots, *filter(None, map(lot_for, self.steps))]
        check_lots(self.plan, self.new_lots, "new_lots")
        if not self.plan.ranges:
            self.plan.ranges = [each.as_json() for each in propose_ranges(self.plan.uses, analytes)]
        self._check_ranges()
        self.changes = [self._named(change, self._draft) for change in self.changes]

    @property
    def series(self) -> list[SeriesPlan]:
        return [plan for change in self.changes for plan, _ in change.imports]

    @property
    def summary(self) -> str:
        budgets = counted(sum(bool(each.is_new and each.after) for each in self.changes), "new budget")
        results = counted(sum(each.new for each in self.changes), "new result")
        return f"{budgets} and {results}, {sum(each.present for each in self.changes):,} already there"

    @property
    def settled(self) -> SetUp:
        """The set-up with the lots that were accepted, so that a job can prepare the same again."""
        return replace(self.set_up, new_lots=self.new_lots)

    @property
    def open_steps(self) -> list[Step]:
        """Those for which no new lot is given."""
        given = {lot.control.casefold() for lot in self.set_up.new_lots}
        return [step for step in self.steps if step.control.casefold() not in given]

    def store(
        self, by: Actor, source: str, profile: tuple[str, Mapping[str, Any]], progress: Any = None
    ) -> None:
        """`profile` has a name to save the answers under, and the answers for reading the file.

        With no name, a profile is saved only for a plan that has none. Storing the same export again is safe.
        """
        refuse_any(self.stopping)
        self.turns.write([profile], lambda each: self._store_plan(by, source, *each))
        store_materials(self.certificates, self.turns, by, "Pasted certified values")
        self.turns.progress = progress
        store_all(self.plan, self.changes, self._again, self.turns, by, source)

    def _store_plan(self, by: Actor, source: str, name: str, answers: Mapping[str, Any]) -> None:
        is_taken = not self.plan.pk and stored_plan(self.set_up.identity)
        if is_taken or (self.plan.pk and _differs_now(self.plan.pk, self.read_as)):
            raise Refusal("", "Somebody has just changed this method’s plan. Nothing is stored: try again.")
        if name and is_another_plans(name, self.plan):
            raise Refusal(
                "save_profile", f"Another method’s plan uses the profile “{name}”. Give a new name."
            )
        if self.plan.profile and is_another_plans(self.plan.profile.name, self.plan):
            self.plan.profile = None
        if name or not self.plan.profile:
            options = {**answers, **self.set_up.remembered()}
            if not self.set_up.rules:
                earlier = self.plan.profile.options.get("sample_types", {}) if self.plan.profile else {}
                others = [
                    name for name in self.export.sample_types() if name.casefold() not in self.export.wanted
                ]
                absent = {name: use for name, use in earlier.items() if name not in others}
                options |= {"sample_types": absent | options["sample_types"], "passed_over": others}
            self.plan.profile = save_profile(
                name or _free_name(self.plan),
                ImportProfile.UsedFor.ANALYTES,
                self.export.cells,
                self.export.mapping,
                self.set_up.rules,
                options,
                by,
            )
        trail.save(self.plan, by, source)

    def _find_plan(self) -> None:
        """`plan` is the method's. `applied` is the one by which this export is set up, and nearly always
        the same."""
        set_up, stored = self.set_up, stored_plan(self.set_up.identity)
        self.read_as = stored and _settings(stored)
        self.every_method = list(Method.objects.select_related("plan_row"))
        alike = [method for method in self.every_method if identity_of(method) == set_up.identity]
        if stored:
            self.plan, self.applied, self.notes = joined(stored, set_up)
            if set_up.split_by not in (None, stored.split_by):
                raise Refusal("split_by", "The method’s plan divides its budgets otherwise. Leave this out.")
            own = [m for m in self.every_method if hasattr(m, "plan_row") and m.plan_row.plan_id == stored.pk]
            self.methods, self.known_lots = list(dict.fromkeys([*own, *alike])), stored_lots(stored)
            return
        has_matrices = len(self.export.entries("matrix")) > 1 and not (alike or set_up.matrix)
        split_by = Plan.SplitBy.MATRIX * has_matrices if set_up.split_by is None else set_up.split_by
        self.plan = self.applied = new_plan(set_up, split_by)
        if alike:  # in their spelling
            self.plan.name, self.plan.code, self.plan.matrix = alike[0].name, alike[0].code, alike[0].matrix
        if problems := list(validation.unstorable_values(self.plan)):
            raise Refusal.of(problems)
        of_any_matrix = [m for m in self.every_method if identity_of(m)[:2] == set_up.identity[:2]]
        self.methods = [m for m in of_any_matrix if not hasattr(m, "plan_row")] if split_by else alike
        self.known_lots = []

    def _matrix_of(self, entry: str) -> str:
        plan = self.plan
        if plan.split_by == Plan.SplitBy.INSTRUMENT:
            return f"{plan.matrix}, instrument {entry}"[:300] if plan.matrix else f"Instrument {entry}"
        groups = {matrix.casefold(): group for matrix, group in plan.matrix_groups.items()}
        return str(groups.get(entry.casefold()) or entry)

    def _import(self) -> list[Change]:
        cells, imports = self.export.cells, SeriesImport.objects.filter(series__method__in=self.methods)
        earlier = imports.order_by("id").values_list("series__method__analyte", "answers")
        cells.analyte_names = analyte_names(all_labels(cells), _lazily(earlier), self.methods)
        exported = self.export.analytes(self.set_up.code, self.plan.split_by, self._matrix_of)
        analytes = load(self.methods)[::-1]
        stored = {self._key(each.method.analyte, each.method.matrix): each for each in analytes}
        wanted = {self._key(each.name, each.matrix) for each in exported}
        for each in analytes:  # a renamed analyte is still found by the export's name for it
            if each.row and self._key(each.method.analyte, each.method.matrix) not in wanted:
                stored.setdefault(self._key(each.row.exported_as, each.method.matrix), each)
        self.taken = {(m.code, m.analyte, m.matrix): m for m in self.every_method if m.code}
        self.exported: dict[int, Exported] = {}
        changes = [self._change(each, stored.get(self._key(each.name, each.matrix))) for each in exported]
        if not any(change.records or change.imports for change in changes):
            if self.set_up.rules:
                raise Refusal(
                    "rules", "These rules match no row that has a result. Check them against the IDs."
                )
            raise Refusal("sample_types", "These sample types have no results to import. Choose others.")
        return changes

    def _key(self, analyte: str, matrix: str) -> tuple[str, str]:
        return analyte.casefold(), matrix.casefold() if self.plan.split_by else ""

    def _change(self, exported: Exported, stored: Analyte | None) -> Change:
        plan = self.plan
        method = Method(
            name=plan.name, code=plan.code, matrix=exported.matrix or plan.matrix, analyte=exported.name
        )
        change = Change(stored or Analyte(method), is_split=bool(plan.split_by))
        self.exported[id(change)], change.row.exported_as = exported, exported.name[:300]
        return self._named(change, self._fill)

    def _named(self, change: Change, step: Callable[[Change], None]) -> Change:
        try:
            step(change)
        except Refusal as refusal:
            raise Refusal.of(
                Problem(p.field, f"{change.method.analyte}: {p.message}") for p in refusal.problems
            ) from None
        return change

    def _again(self, old: Change) -> Change:
        """Under the lock, where somebody else has written since this was prepared."""
        method = old.method
        same = Method.objects.filter(
            name=method.name, code=method.code, matrix=method.matrix, analyte=method.analyte
        )
        found = load((Method.objects.filter(pk=method.pk) if method.pk else same)[:1])
        return self._named(self._change(self.exported[id(old)], found[0] if found else None), self._draft)

    def _fill(self, change: Change) -> None:
        exported, method = self.exported[id(change)], change.method
        parts: dict[tuple[str, str], list[int]] = {}
        for name, use in self.set_up.uses.items():
            if rows := exported.rows.get(name.casefold()):
                key = self.set_up.name_in_plan(name), use
                parts[key] = sorted(parts.get(key, []) + rows)
        if parts and not method.pk:
            measured = [row for (_, use), rows in parts.items() if use != Use.RECOVERIES for row in rows]
            method.unit = self.export.unit(exported, measured) or self.set_up.unit
            if other := self.taken.get((method.code, method.analyte, method.matrix)):
                message = f"The method “{other.name}” has this LIMS code, analyte and matrix already."
                raise Refusal("code", f"{message} Use that method’s name, or another code.")
            if problems := list(validation.unstorable_values(method)):
                raise Refusal.of(problems)
            change.touch(method)
        for (name, use), rows in parts.items():
            series = change.series_for(name, SERIES_KIND[use])
            self._add_rows(change, series, rows)
            if use in FED_BY[Kind.MATERIALS]:
                certify(change, series, self.certified, "certificates", bool(self.certificates.materials))

    def _add_rows(self, change: Change, series: Series, rows: list[int]) -> None:
        exported, set_up, are_replicates = (
            self.exported[id(change)],
            self.set_up,
            series.kind == Series.Kind.REPLICATES,
        )
        by_date = are_replicates and not set_up.rules and self._groups_by_date(series)
        if are_replicates and len(exported.columns) == 1:
            rows = self._replicated(rows, by_date, change)
        if not rows:
            return
        series.unit = unit = series.results_unit
        choices = Choices(
            series.kind,
            series,
            recoveries="percent",
            group_by_date=by_date,
            keep_unreadable=set_up.keep_unreadable,
            add_undated=set_up.add_undated,
            convert_units=set_up.convert_units,
        )
        table, mapping = self.export.part(exported, rows, series.kind)
        mapped = Mapped(table, mapping, series.kind)
        for part in measurement_parts(mapped, choices):
            part.label = exported.label
            plan = plan_part(mapped, part, choices)
            change.add(plan, answers_of(table, mapping, choices, self.key))
            self.results.append(plan.results(rows))
        if series.unit != unit:
            change.touch(series)

    def _groups_by_date(self, series: Series) -> bool:
        """A series keeps its grouping. With other labels, its results would be taken for new ones."""
        for first in contents_of(series).results[:1]:
            return first.date is not None and bool(first.group.endswith(str(first.date)))
        return self.set_up.group_by_date

    def _replicated(self, rows: list[int], by_date: bool, change: Change) -> list[int]:
        samples, days = self.export.samples(rows, by_date), self.export.days()
        if single := sum(len(sample) == 1 for sample in samples):
            change.notes.append(f"Samples with no duplicate are left out: {single:,}.")
        if any(len(s) > 2 and len({str(days[row])[:10] for row in s}) > 1 for s in samples):
            change.notes.append(
                "A sample’s name recurs on several dates, and all its results count as replicates. "
                "If they are different samples, group the duplicates by date."
            )
        return sorted(row for sample in samples if len(sample) > 1 for row in sample)

    def _judge(self) -> None:
        export, accept = self.export, self.set_up.accept
        wanted = sorted({at for results in self.results for at in results.positions})
        reading = Reading(export.table, export.mapping, SET_UP_ROLES, self.results, wanted)
        self.concerns = concerns_about(reading, accept)
        self.stopping = stopping(self.concerns, accept, self.set_up.mapping_is_given)
        self.notes += [
            *(export.sorted_rows.notes() if export.sorted_rows else ()),
            *numbers_left_out(reading),
        ]
        self.warnings = warnings_of(reading, self.concerns, self.stopping, accept)
        self.warnings += export.sorted_rows.warnings() if export.sorted_rows else []

    def _check_ranges(self) -> None:
        set_up = self.set_up
        keys = () if set_up.ranges else ("rules" if set_up.rules else "sample_types", "basis")
        check_plan(self.applied, *keys)

    def _draft(self, change: Change) -> None:
        if not (change.records or change.imports or change.analyte.draft):
            return
        change.lots = lots_to_add(change.analyte, self.new_lots, "new_lots")
        new_series = Analyte(change.method, series=[series for series in change.fresh if not series.pk])
        change.lots += lots_to_add(new_series, self.known_lots, "new_lots")
        if self.applied is self.plan or change.is_new:
            # A request that states the ranges asks for the budget, also if an earlier one was deleted.
            change.follow(
                self.applied, overwrite=change.is_new and bool(self.set_up.given_ranges), keep_splits=True
            )
            change.follows &= self.applied is self.plan
        else:
            change.keep_own(self.applied)
        if (
            not change.is_new
            and change.after
            and self.set_up.ranges
            and _has_other_ranges(self.applied, change)
        ):
            change.notes.append(_OTHER_RANGES)
        change.notes += unused_notes(change, self.materials)


def _has_other_ranges(plan: Plan, change: Change) -> bool:
    assert change.after
    wanted, own = ranges_of(plan), [range_ for range_, _ in change.after.tree]
    if [each.basis for each in wanted] != [each.basis for each in own]:
        return True
    return any(
        a.is_bounded and (a.lower, a.upper) != (b.lower, b.upper) for a, b in zip(wanted, own, strict=True)
    )


def _settings(plan: Plan) -> list[object]:
    return [getattr(plan, field.attname) for field in trail.recorded_fields(Plan)]


def _differs_now(pk: int, settings: object) -> bool:
    now = Plan.objects.filter(pk=pk).first()
    return not now or _settings(now) != settings


def _lazily(rows: Any) -> Any:
    """Earlier imports are read only if the export names masses or wavelengths."""
    yield from rows.iterator()


def _free_name(plan: Plan) -> str:
    details = ", ".join(filter(None, (plan.code, plan.matrix)))
    stem, taken = (f"{plan.name} ({details})" if details else plan.name)[:290], ImportProfile.objects.all()
    names = {profile.name.casefold() for profile in taken.only("name")}
    numbered = (f"{stem} {number}" for number in range(2, len(names) + 3))
    return next(name for name in (stem, *numbered) if " ".join(name.split()).casefold() not in names)


def _check_types(export: Export, set_up: SetUp) -> None:
    types = export.sample_types()
    if unknown := [name for name in set_up.sample_types if name.casefold() not in map(str.casefold, types)]:
        message = f"The export has no sample type “{unknown[0]}”."
        raise Refusal("sample_types", f"{message} Name one of {', '.join(list(types)[:30])}.")
    if len({name.casefold() for name in set_up.sample_types}) < len(set_up.sample_types):
        raise Refusal("sample_types", "A sample type is named twice. Give each one use.")

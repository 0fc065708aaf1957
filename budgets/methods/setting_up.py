"""From one export and one set-up to each analyte's method, series and budget."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from operator import attrgetter
from typing import Any
from uuid import uuid4

from django.db import transaction

from budgets.methods.choices import FED_BY, Kind, SetUp
from budgets.methods.drafting import Offered, draft_budget
from budgets.methods.export import Analyte, Export
from budgets.methods.overview import Figures, draft_figures
from budgets.models import (
    Budget,
    CertifiedValue,
    ImportProfile,
    Method,
    ReferenceMaterial,
    Series,
    SeriesImport,
)
from budgets.qc.imports.analyte_names import all_labels, analyte_names, element_of
from budgets.qc.imports.concerns.checks import concerns_about, stopping, warnings_of
from budgets.qc.imports.concerns.concern import ALL, Concern, Reading, Results, refuse_any
from budgets.qc.imports.concerns.unused import numbers_left_out
from budgets.qc.imports.guessing import guess_mapping
from budgets.qc.imports.materials import import_materials
from budgets.qc.imports.plan import Choices, Origin, SeriesPlan
from budgets.qc.imports.profiles import save_profile
from budgets.qc.imports.results import import_results
from budgets.qc.imports.roles import MATERIALS, SET_UP_ROLES, stated_divisor
from budgets.qc.imports.rules import SERIES_KIND, Use
from labmu.audit import trail
from labmu.audit.actor import Actor
from labmu.refusal import Problem, Refusal
from labmu.tables import Ambiguity, read_table

Certified = dict[tuple[str, str], CertifiedValue]
_NEEDED = {"analyte": "Analyte", "value": "Certified value", "plus_minus": "±", "divisor": "Divisor"}


def certified_values(set_up: SetUp, by: Actor) -> Certified:
    """By sample type and analyte, in lower case: those pasted, or those of a material of the type’s name."""
    types = set_up.types_for(Kind.MATERIALS)
    pasted = _store(set_up.certificates, types, by) if set_up.certificates.strip() else []
    materials = pasted or list(ReferenceMaterial.objects.all())
    found: Certified = {}
    for name in types:
        fitting = [material for material in materials if material.name.casefold() == name.casefold()]
        if len(pasted) == len(types) == 1:
            fitting = pasted
        if len(fitting) == 1:
            found |= {(name.casefold(), v.analyte.casefold()): v for v in fitting[0].certified_values.all()}
        elif pasted:
            message = f"The table must have one material and lot called “{name}”, like the sample type."
            raise Refusal("certificates", f"{message} Correct the column “Material”.")
    return found


def _store(text: str, types: list[str], by: Actor) -> list[ReferenceMaterial]:
    try:
        table = read_table(text)
        mapping = guess_mapping(table, MATERIALS)
        needed = _NEEDED | ({"material": "Material"} if len(types) > 1 else {})
        if any(stated_divisor(c) for c in table.columns if mapping.get(c.name) == "plus_minus"):
            del needed["divisor"]
        if missing := [f"“{label}”" for role, label in needed.items() if role not in mapping.values()]:
            raise Refusal("", f"No column is headed {' or '.join(missing)}. Paste the table with headings.")
        name = types[0] if types and "material" not in mapping.values() else ""
        return import_materials(table, mapping, by, "Pasted certified values", name=name).materials
    except Ambiguity as unclear:
        remedy = "Write numbers like 1.2340 and dates like 2030-01-31, in cells pasted from Excel."
        raise Refusal("certificates", f"{unclear.questions[0].question} {remedy}") from None
    except Refusal as refusal:
        raise Refusal.of(Problem("certificates", p.message) for p in refusal.problems) from None


_IDENTITY = ("name", "code", "matrix")


@dataclass
class Outcome:
    """Of one analyte. With no results to import, it has no method and no budget."""

    analyte: str
    method: Method | None = None
    budget: Budget | None = None
    is_new: bool = False
    new: int = 0
    present: int = 0
    undated: int = 0
    record: SeriesImport | None = None
    figures: Figures = field(default_factory=Figures)
    notes: list[str] = field(default_factory=list)
    series: list[SeriesPlan] = field(default_factory=list)


@dataclass
class Outcomes:
    """Of the `concerns`, those that are `stopping` must be settled or accepted first."""

    analytes: list[Outcome]
    concerns: list[Concern]
    stopping: list[Concern]
    warnings: list[str]
    notes: list[str]

    @property
    def series(self) -> list[SeriesPlan]:
        return [plan for outcome in self.analytes for plan in outcome.series]


@transaction.atomic
def set_up_analytes(
    export: Export, set_up: SetUp, by: Actor, source: str, *, dry_run: bool = False
) -> Outcomes:
    """All or nothing. A dry run does it all and undoes it, so that a preview shows the real figures."""
    if set_up.rules:
        export.sort_by(set_up.rules)
    set_up.check()
    if not set_up.rules:
        _check_types(export, set_up)
    trail.lock()
    run = _Run(export, set_up, certified_values(set_up, by), by, source)
    analytes = [run.set_up_one(analyte) for analyte in export.analytes(set_up.code)]
    if not any(outcome.method for outcome in analytes):
        if set_up.rules:
            raise Refusal("rules", "These rules match no row that has a result. Check them against the IDs.")
        raise Refusal("sample_types", "These sample types have no results to import. Choose others.")
    wanted = sorted({at for results in run.results for at in results.positions})
    reading = Reading(export.table, export.mapping, SET_UP_ROLES, run.results, wanted)
    concerns = concerns_about(reading, set_up.accept)
    stopped = stopping(concerns, set_up.accept, set_up.mapping_is_given)
    if not dry_run:
        refuse_any(stopped)
    transaction.set_rollback(dry_run)
    notes = [*(export.sorted_rows.notes() if export.sorted_rows else ()), *numbers_left_out(reading)]
    warnings = warnings_of(reading, concerns, stopped, set_up.accept)
    warnings += export.sorted_rows.warnings() if export.sorted_rows else []
    return Outcomes(analytes, concerns, stopped, warnings, notes)


def save_set_up(
    name: str, export: Export, set_up: SetUp, answers: Mapping[str, Any], by: Actor
) -> ImportProfile:
    """As a profile, with the `answers` for reading the file."""
    options, used_for = {**answers, **set_up.remembered()}, ImportProfile.UsedFor.ANALYTES
    return save_profile(name, used_for, export.cells, export.mapping, set_up.rules, options, by)


def profile_of(method: Method) -> ImportProfile | None:
    """The one that was last saved for its set-up."""
    for profile in ImportProfile.objects.filter(used_for=ImportProfile.UsedFor.ANALYTES).order_by(
        "-updated_at"
    ):
        if tuple(profile.options.get(key, "").casefold() for key in _IDENTITY) == _identity(method):
            return profile
    return None


def _check_types(export: Export, set_up: SetUp) -> None:
    types = export.sample_types()
    if unknown := [name for name in set_up.sample_types if name.casefold() not in map(str.casefold, types)]:
        message = f"The export has no sample type “{unknown[0]}”."
        raise Refusal("sample_types", f"{message} Name one of {', '.join(list(types)[:30])}.")
    if len({name.casefold() for name in set_up.sample_types}) < len(set_up.sample_types):
        raise Refusal("sample_types", "A sample type is named twice. Give each one use.")


@dataclass
class _Run:
    export: Export
    set_up: SetUp
    certified: Certified
    by: Actor
    source: str

    def __post_init__(self) -> None:
        self.key, wanted = uuid4().hex, _identity(self.set_up)
        self.stored = [method for method in Method.objects.all() if _identity(method) == wanted]
        self.results: list[Results] = []
        cells, imports = self.export.cells, SeriesImport.objects.filter(series__method__in=self.stored)
        earlier = imports.order_by("id").values_list("series__method__analyte", "answers").iterator()
        cells.analyte_names = analyte_names(all_labels(cells), earlier, self.stored)

    def set_up_one(self, analyte: Analyte) -> Outcome:
        outcome, parts = Outcome(analyte.name), self._parts(analyte)
        if not parts:
            outcome.figures = Figures(lacks="It has no results of the chosen sample types.")
            return outcome
        measured = [row for (_, use), rows in parts.items() if use != Use.RECOVERIES for row in rows]
        try:
            outcome.method = method = self._method(analyte.name, self.export.unit(analyte, measured))
            stored, offered = list(method.series.all()), []
            for (name, use), rows in parts.items():
                series, is_new = self._series(method, name, use, stored)
                newly_certified = use in FED_BY[Kind.MATERIALS] and self._certify(series, name, outcome)
                self._fill(series, analyte, rows, outcome, is_new)
                types = [each for each in self.set_up.uses if self._series_name(each) == name]
                offered.append(Offered(series, use, types, is_new or newly_certified))
            outcome.budget, outcome.is_new, notes = draft_budget(method, self.set_up, offered, self.by)
        except Refusal as refusal:
            named = (Problem(p.field, f"{analyte.name}: {p.message}") for p in refusal.problems)
            raise Refusal.of(named) from None
        outcome.notes += notes
        outcome.figures = draft_figures(outcome.budget)
        return outcome

    def _parts(self, analyte: Analyte) -> dict[tuple[str, str], list[int]]:
        """The rows of each series."""
        parts: dict[tuple[str, str], list[int]] = {}
        for name, use in self.set_up.uses.items():
            if rows := analyte.rows.get(name.casefold()):
                key = (self._series_name(name), use)
                parts[key] = sorted(parts.get(key, []) + rows)
        return parts

    def _series_name(self, type_: str) -> str:
        """A sample and its duplicate may be of two types, and are one series."""
        return Use.DUPLICATES.label if self.set_up.sample_types.get(type_) == Use.DUPLICATES else type_

    def _method(self, analyte: str, unit: str) -> Method:
        if known := [method for method in self.stored if method.analyte.casefold() == analyte.casefold()]:
            return known[0]
        like = self.stored[0] if self.stored else self.set_up
        method = Method(name=like.name, code=like.code, matrix=like.matrix, analyte=analyte)
        method.unit = unit or self.set_up.unit
        return trail.save(method, self.by, self.source)

    def _series(self, method: Method, type_: str, use: str, stored: list[Series]) -> tuple[Series, bool]:
        """Named as an ordinary import names it, so that either way finds it again."""
        name, kind = str(Origin(method.analyte, type_, method.code)), SERIES_KIND[use]
        names = (name.casefold(), str(Origin(method.analyte, type_)).casefold())
        if known := [series for series in stored if series.kind == kind and series.name.casefold() in names]:
            return known[0], False
        return trail.save(Series(name=name, kind=kind, method=method), self.by, self.source), True

    def _certify(self, series: Series, type_: str, outcome: Outcome) -> bool:
        """Whether it got its certified value just now."""
        names = (outcome.analyte, element_of(outcome.analyte))
        value = next(
            filter(None, (self.certified.get((type_.casefold(), n.casefold())) for n in names)), None
        )
        if series.certified_value:
            if value and value != series.certified_value and self.set_up.certificates.strip():
                message = f"Its results on “{type_}” are of {series.certified_value.material}."
                raise Refusal("certificates", f"{message} Give another material or lot its own sample type.")
            return False
        if not value:
            outcome.notes.append(f"It has no certified value in “{type_}”.")
            return False
        series.certified_value = value
        trail.save(series, self.by, self.source)
        return True

    def _fill(
        self, series: Series, analyte: Analyte, rows: list[int], outcome: Outcome, is_new: bool
    ) -> None:
        are_replicates = series.kind == Series.Kind.REPLICATES
        by_date = are_replicates and not self.set_up.rules and self._groups_by_date(series)
        if are_replicates and len(analyte.columns) == 1:
            rows = self._replicated(rows, by_date, outcome)
        if not rows:
            return
        choices = Choices(
            series.kind,
            series,
            recoveries="percent",
            group_by_date=by_date,
            keep_unreadable=self.set_up.keep_unreadable,
            add_undated=self.set_up.add_undated,
            convert_units=self.set_up.convert_units,
            accept=[ALL],  # the whole export is judged at the end, with the columns that this part lacks
        )
        table, mapping = self.export.part(analyte, rows, series.kind)
        plan = import_results(
            table, mapping, choices, self.by, self.source, key=self.key, label=analyte.label
        )
        outcome.series += [replace(each, is_new=is_new) for each in plan.series]
        self.results += [each.results(rows) for each in plan.series]
        outcome.record = outcome.record or plan.record
        outcome.new += plan.new
        outcome.present += plan.present
        outcome.undated += plan.undated

    def _groups_by_date(self, series: Series) -> bool:
        """A series keeps its grouping. With other labels, its results would be taken for new ones."""
        if first := series.measurements.first():
            return first.date is not None and first.group.endswith(str(first.date))
        return self.set_up.group_by_date

    def _replicated(self, rows: list[int], by_date: bool, outcome: Outcome) -> list[int]:
        samples, days = self.export.samples(rows, by_date), self.export.days()
        if single := sum(len(sample) == 1 for sample in samples):
            outcome.notes.append(f"Samples with no duplicate are left out: {single:,}.")
        if any(len(s) > 2 and len({str(days[row])[:10] for row in s}) > 1 for s in samples):
            outcome.notes.append(
                "A sample’s name recurs on several dates, and all its results count as replicates. "
                "If they are different samples, group the duplicates by date."
            )
        return sorted(row for sample in samples if len(sample) > 1 for row in sample)


def _identity(method: Method | SetUp) -> tuple[str, ...]:
    return tuple(text.casefold() for text in attrgetter(*_IDENTITY)(method))

"""A certificate, or a PT provider's sheet, added once for all analytes of a method."""

import copy
from collections.abc import Mapping
from dataclasses import replace
from typing import Any
from uuid import uuid4

from budgets.methods.analytes import Analyte, analytes_of, load
from budgets.methods.figures import Figures
from budgets.methods.overview import draft_figures
from budgets.methods.plan.changes import Change, store_all, unused_notes
from budgets.methods.plan.changing import plan_for
from budgets.methods.plan.settings import PT_NAME, PT_USE, Kind, names_for, ranges_of
from budgets.methods.set_up.certificates import certified_values, certify
from budgets.models import Method, Series
from budgets.qc.imports.analyte_names import element_of
from budgets.qc.imports.concerns.checks import concerns_about, stopping, warnings_of
from budgets.qc.imports.concerns.concern import Concern, Reading, Results, listed, refuse_any
from budgets.qc.imports.guessing import guess_mapping
from budgets.qc.imports.mapped import Mapped
from budgets.qc.imports.materials import MaterialPlan, plan_materials, store_materials
from budgets.qc.imports.plan import Choices, Part
from budgets.qc.imports.proficiency import pt_parts
from budgets.qc.imports.results import answers_of, plan_part
from budgets.qc.imports.roles import MATERIALS
from budgets.qc.imports.series_warnings import REPEATED
from budgets.qc.imports.splitting import converted
from budgets.rendering.figures import counted
from labmu.audit import trail
from labmu.audit.actor import Actor
from labmu.audit.turns import Turns
from labmu.metrology.unit_spelling import places_between, units_differ
from labmu.refusal import Problem, Refusal
from labmu.tables import Table

CERTIFICATE, PT = MATERIALS, str(Series.Kind.PROFICIENCY)


def kind_of_sheet(table: Table) -> str:
    """`PT` or `CERTIFICATE` by its headings; or empty, for an export."""
    as_pt = set(guess_mapping(table, PT).values())
    if {"value", "assigned"} <= as_pt and as_pt & {"round", "u_assigned", "U_assigned", "sigma_pt", "s_R"}:
        return PT
    roles = guess_mapping(table, CERTIFICATE)
    says_so = any(role == "value" and "certifi" in name.casefold() for name, role in roles.items())
    is_dated = any(c.type == "date" and roles.get(c.name) != "expiry" for c in table.columns)
    is_short = len(table.columns) <= len(roles) + 1 and "expiry" not in roles.values()
    has_figures = {"analyte", "value", "plus_minus"} <= set(roles.values())
    return CERTIFICATE if has_figures and (says_so or (is_short and not is_dated)) else ""


class Sheet:
    """What a sheet will change. Making one stores nothing.

    `options` may have `accept`; `material`, the plan's name for a certificate's material; and for PT results
    `matrix`, `robust` and `sigma_pt_is_s_R`.
    """

    def __init__(
        self, method: Method, kind: str, table: Table, mapping: Mapping[str, str], options: Mapping[str, Any]
    ) -> None:
        self.turns, self.plan = Turns(), copy.copy(plan_for(method))
        self.kind, self.table, self.mapping, self.options = kind, table, mapping, options
        if not self.plan.pk:
            raise Refusal("", "This method has no plan yet. Add an export, or save its plan, first.")
        self.materials, self.warnings, self.notes = MaterialPlan(), list[str](), list[str]()
        self.concerns: list[Concern] = []
        self.stopping: list[Concern] = []
        analytes = load(analytes_of(method))
        names = self._read_pt(analytes) if kind == PT else self._read_certificate()
        own = {name for each in analytes for name in _names_of(each.method.analyte)}
        strays = [name for name in names if own.isdisjoint(_names_of(name))]
        if len(strays) == len(names):
            message = f"The method has none of these analytes: {listed(strays, 6)}."
            raise Refusal("file", f"{message} Write their names as the method does.")
        self.notes += (
            [f"The method has no such analytes, so they are not used: {listed(strays, 8)}."] if strays else []
        )
        before = draft_figures([each.draft.budget for each in analytes if each.draft])
        self.changes = list(map(self._change, analytes))
        for change in self.changes:
            stored = change.analyte.draft
            change.before = before[stored.budget.pk][0] if stored else Figures(lacks="It has no budget yet.")
        for text in dict.fromkeys(
            w for c in self.changes for plan, _ in c.imports for w in plan.warnings.values()
        ):
            self.warnings.append(text)

    @property
    def new(self) -> int:
        if self.kind == PT:
            return sum(plan.new for change in self.changes for plan, _ in change.imports)
        return sum(len(change.fresh) for change in self.changes)

    @property
    def summary(self) -> str:
        return counted(self.new, "new PT result" if self.kind == PT else "new certified value")

    def _read_certificate(self) -> list[str]:
        self.types = names_for(self.plan.uses, Kind.MATERIALS)
        if not self.types:
            raise Refusal(
                "material", "The plan has no reference material. Add an export with its results first."
            )
        has_names = "material" in self.mapping.values()
        if chosen := self.options.get("material", ""):
            if not (fitting := [name for name in self.types if name.casefold() == chosen.casefold()]):
                raise Refusal(
                    "material", f"The plan has no material “{chosen}”. Name one of {listed(self.types, 9)}."
                )
            self.types = fitting
        elif len(self.types) > 1 and not has_names:
            raise Refusal("material", f"Say which material this certificate is of: {listed(self.types, 9)}.")
        Mapped(self.table, self.mapping, CERTIFICATE).need("analyte")
        self.materials = plan_materials(self.table, self.mapping, name="" if has_names else self.types[0])
        if len(self.types) > 1:  # a certificate need not have them all
            named = {material.name.casefold() for material in self.materials.materials}
            self.types = [name for name in self.types if name.casefold() in named] or self.types
        self.certified = certified_values(self.materials, self.types, "file")
        return [value.analyte for value in self.materials.every_value]

    def _read_pt(self, analytes: list[Analyte]) -> list[str]:
        options, accept = self.options, self.options.get("accept", ())
        matrices = list(dict.fromkeys(each.method.matrix for each in analytes))
        self.matrix = options.get("matrix", "").casefold()
        if (self.matrix or len(matrices) > 1) and self.matrix not in map(str.casefold, matrices):
            raise Refusal("matrix", f"Say which matrix these PT samples count for: {listed(matrices, 20)}.")
        flags = {name: bool(options.get(name)) for name in ("robust", "sigma_pt_is_s_R")}
        self.choices = Choices(
            PT, accept=accept, robust=flags["robust"], sigma_pt_is_s_R=flags["sigma_pt_is_s_R"]
        )
        self.mapped, self.key = Mapped(self.table, self.mapping, PT), uuid4().hex
        only = {each.method.analyte for each in analytes}
        self.mapped.need(*["analyte"] * (len(only) > 1))
        parts = pt_parts(self.mapped, self.choices)
        if not parts:
            raise Refusal("mapping", "The column of results is empty. Choose another one.")
        self.parts = [(part.origin.analyte or min(only), part) for part in parts]
        results = [Results(p.name, PT, p.rows, [row.position for row in p.rows], p.columns) for p in parts]
        reading = Reading(self.table, self.mapping, self.mapped.labels, results)
        self.concerns = concerns_about(reading, accept)
        self.stopping = stopping(self.concerns, accept, bool(options.get("mapping_is_given")))
        self.warnings += warnings_of(reading, self.concerns, self.stopping, accept)
        self.name = next(iter(names_for(self.plan.uses, Kind.PT)), PT_NAME)
        if self.name not in self.plan.uses:
            self.plan.uses = self.plan.uses | {self.name: PT_USE}
            self.plan.ranges = [replace(r, uses=[*r.uses, self.name]).as_json() for r in ranges_of(self.plan)]
        return [name for name, _ in self.parts]

    def _change(self, analyte: Analyte) -> Change:
        change = Change(analyte, is_split=bool(self.plan.split_by))
        try:
            self._add_pt(change) if self.kind == PT else self._certify(change)
        except Refusal as refusal:
            named = (Problem(p.field, f"{analyte.method.analyte}: {p.message}") for p in refusal.problems)
            raise Refusal.of(named) from None
        if analyte.draft:
            change.follow(self.plan, keep_splits=True)
            change.notes += unused_notes(change)
        return change

    def _certify(self, change: Change) -> None:
        for name in self.types:
            if series := change.analyte.series_called(name, Series.Kind.CONTROL):
                change.mark(series, name)
                certify(change, series, self.certified, "file", is_given=True)

    def _add_pt(self, change: Change) -> None:
        method, names = change.method, _names_of(change.method.analyte)
        own = [part for name, part in self.parts if not names.isdisjoint(_names_of(name))]
        exact = [part for part in own if part.origin.analyte.casefold() == method.analyte.casefold()]
        for part in (exact or own) if self.matrix in ("", method.matrix.casefold()) else ():
            earlier = [series for series in change.analyte.series if series.kind == PT]
            if len(earlier) == 1:  # imported before the plan had PT results
                change.mark(earlier[0], self.name)
            series = change.series_for(self.name, PT)
            series.unit = series.results_unit
            choices = replace(self.choices, series=series)
            plan = plan_part(self.mapped, _in_unit(part, series.unit), choices)
            if REPEATED in plan.warnings:
                raise Refusal("file", plan.warnings[REPEATED])
            change.add(plan, answers_of(self.table, self.mapping, choices, self.key))

    def store(self, by: Actor, source: str, progress: Any = None) -> None:
        refuse_any(self.stopping)

        def store_shared(_: None) -> None:
            if self.turns.others_changed([self.plan]):
                raise Refusal(
                    "", "Somebody has just changed this method’s plan. Nothing is stored: try again."
                )
            trail.save(self.plan, by, source)

        self.turns.write([None], store_shared)
        store_materials(self.materials, self.turns, by, source)
        self.turns.progress = progress

        def again(old: Change) -> Change:
            return self._change(load(Method.objects.filter(pk=old.method.pk))[0])

        store_all(self.plan, self.changes, again, self.turns, by, source)


def _names_of(analyte: str) -> set[str]:
    """“Lead”, “Pb” and “208 Pb” are one analyte to a certificate or a PT provider."""
    return {analyte.casefold(), element_of(analyte).casefold()}


def _in_unit(part: Part, unit: str) -> Part:
    """Providers choose their own units. A change of prefix is exact, and each result's remark says so."""
    if units_differ(part.unit, unit) and places_between(part.unit, unit) is not None:
        return replace(part, unit=unit, rows=[converted(row, part.unit, unit) for row in part.rows])
    return part

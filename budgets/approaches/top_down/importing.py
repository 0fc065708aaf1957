"""From a top-down document to records: its ranges, and the series, materials and PT rounds of its data."""

import contextlib
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

from budgets.approaches.model.document import size_fields
from budgets.approaches.top_down.kinds import COMPONENT_KINDS
from budgets.approaches.top_down.selection import CENSORED
from budgets.approaches.top_down.services import copy_components, save_component
from budgets.models import (
    Budget,
    CertifiedValue,
    Lot,
    Measurement,
    PTResult,
    PTRound,
    Range,
    RangeComponent,
    ReferenceMaterial,
    Series,
    Source,
)
from labmu.audit import trail
from labmu.audit.actor import Actor
from labmu.decimals import shift_point
from labmu.metrology import TopDownDocument
from labmu.metrology.sizes import Size
from labmu.metrology.top_down.bounds import holds, sample_level
from labmu.metrology.top_down.kinds import AnyComponent
from labmu.metrology.top_down.kinds.replicates import Repeated
from labmu.metrology.top_down.provenance import CONTEXT_FIELDS
from labmu.refusal import Refusal, within
from labmu.tables import read_number

Data = dict[str, Any]


class SeriesMaker:
    """Results that one document gives twice, as a control sample and as a material, become one series."""

    def __init__(self, budget: Budget, by: Actor) -> None:
        self.budget, self.by = budget, by
        self.controls: list[tuple[Data, Series]] = []

    def series_of(self, data: Data, component: RangeComponent) -> list[Series]:
        """Also sets the component's filters, so that it counts just what the document counted."""
        name = f"{component} in {self.budget}"
        self._set_window(data, component)
        if data.get("lots"):
            return [self._in_lots(data, name)]
        if "values" in data:
            return [self._control(data, name)]
        if "groups" in data:
            return [self._filled(Series.Kind.REPLICATES, name, _grouped(data), data)]
        if "recoveries" in data:
            in_per_cent = [shift_point(recovery, 2) for recovery in data["recoveries"]]
            return [self._filled(Series.Kind.RECOVERY, name, _single(in_per_cent, data), data)]
        if "results" in data:
            component.all_participants = any(result["participant"] for result in data["results"])
            return [self._proficiency(data, name)]
        materials = data.get("materials", [])
        return [
            self._material(material, name, f"Material {number}" if len(materials) > 1 else "Material")
            for number, material in enumerate(materials, 1)
        ]

    def _set_window(self, data: Data, component: RangeComponent) -> None:
        """A document's window only describes; a component's filters. It is kept where it drops nothing."""
        window = data.get("window", {})
        component.start, component.end = window.get("start"), window.get("to")
        parts = data.get("materials") or data.get("lots") or [data]
        rows = [row for part in parts for row in part.get("results") or part["context"] or [{}]]
        if not all(row.get("date") and component.window_admits(row["date"]) for row in rows):
            component.start = component.end = None

    def _new(self, kind: str, name: str, **fields: Any) -> Series:
        unit = "%" if kind == Series.Kind.RECOVERY else self.budget.unit
        return trail.save(
            Series(name=name[:500], kind=kind, method=self.budget.method, unit=unit, **fields), self.by
        )

    def _filled(self, kind: str, name: str, rows: Iterator[Measurement], data: Data) -> Series:
        series = self._new(kind, name)
        measurements = [*rows, *(_left_out(each, data) for each in data["left_out"])]
        for measurement in measurements:
            measurement.series = series
            if kind == Series.Kind.REPLICATES:
                measurement.group = measurement.group or "left out"
        trail.create_parts(measurements, self.by)
        return series

    def _control(self, data: Data, name: str, value: CertifiedValue | None = None) -> Series:
        content = {key: data[key] for key in ("values", "context", "left_out")}
        for known, series in self.controls:
            if known == content and not (value and series.certified_value):
                break
        else:
            series = self._filled(Series.Kind.CONTROL, name, _single(data["values"], data), data)
            self.controls.append((content, series))
        series.certified_value = value or series.certified_value
        return trail.save(series, self.by)

    def _in_lots(self, data: Data, name: str) -> Series:
        """Each result names its lot, so each lot needs a name of its own."""
        names = [lot["name"] or f"Lot {number}" for number, lot in enumerate(data["lots"], 1)]
        if len({each.casefold() for each in names}) < len(names):
            names = [f"{each} ({number})" for number, each in enumerate(names, 1)]
        rows = []
        for lot_name, lot in zip(names, data["lots"], strict=True):
            for row in (*_single(lot["values"], lot), *(_left_out(each, data) for each in lot["left_out"])):
                row.control_lot = lot_name
                rows.append(row)
        series = self._filled(Series.Kind.CONTROL, name, iter(rows), data)
        for lot_name, lot in zip(names, data["lots"], strict=True):
            figures = {key: lot.get(key) for key in ("mean", "s", "n", "target")}
            trail.save(Lot(series=series, name=lot_name, **figures), self.by)
        return series

    def _material(self, data: Data, name: str, unnamed: str) -> Series:
        material = ReferenceMaterial(
            name=data["name"] or f"{unnamed} of {self.budget}"[:300],
            lot=data["lot"],
            expiry=data.get("expiry"),
        )
        value = CertifiedValue(
            material=trail.save(material, self.by),
            analyte=self.budget.method.analyte if self.budget.method else "",
            value=data["certified"],
            unit=self.budget.unit,
            plus_minus=data["U" if "U" in data else "u"],
            divisor=data.get("k", 1.0),
        )
        trail.save(value, self.by)
        if data.get("values"):
            return self._control(data, name, value)
        summary = {"summary_mean": data["mean"], "summary_s": data["s"], "summary_n": data["n"]}
        return self._new(Series.Kind.CONTROL, name, certified_value=value, **summary)

    def _proficiency(self, data: Data, name: str) -> Series:
        series = self._new(Series.Kind.PROFICIENCY, name)
        for given in data["results"]:
            same = {key: given.get(key) for key in ("result", "assigned", "s_R", "participants", "robust")}
            named = {key: given[key] for key in ("sample", "participant")}
            round_ = self._round(given["round"], given.get("date"))
            trail.save(
                PTResult(series=series, round=round_, u_assigned=given.get("u"), **same, **named), self.by
            )
        for given in data["left_out"]:
            trail.save(self._excluded_pt_result(given, series), self.by)
        return series

    def _excluded_pt_result(self, given: Data, series: Series) -> PTResult:
        result, _, assigned = given["text"].partition(" for ")
        try:
            values = {"result": read_number(result), "assigned": read_number(assigned)}
        except Refusal:
            raise Refusal(
                "left_out", f"Write a PT result that is left out as “83 for 81”, not as “{given['text']}”."
            ) from None
        round_ = self._round(given["label"], given.get("date"))
        return PTResult(series=series, round=round_, exclusion_reason=given["reason"] or "Left out", **values)

    def _round(self, name: str, date: Any) -> PTRound | None:
        if not (name or date):
            return None
        name = name or str(date)
        known = next((round_ for round_ in PTRound.objects.filter(date=date) if str(round_) == name), None)
        return known or trail.save(PTRound(name=name, date=date), self.by)


def _measurement(value: float | None, context: Data) -> Measurement:
    about = {key: context[key] for key in ("date", *CONTEXT_FIELDS) if key in context}
    return Measurement(value=value, group=context.get("label", ""), **about)


def _single(values: Sequence[float], data: Data) -> Iterator[Measurement]:
    return map(_measurement, values, data["context"] or [{}] * len(values))


def _grouped(data: Data) -> Iterator[Measurement]:
    """Groups are told apart by their labels, so each gets one of its own."""
    context = data["context"] or [{"label": ""}] * len(data["groups"])
    uses = Counter(about["label"] for about in context)
    distinct = all(label and count == 1 for label, count in uses.items())
    for number, (values, about) in enumerate(zip(data["groups"], context, strict=True), 1):
        label = about["label"] if distinct else f"{about['label']} #{number}".strip()
        analysts = about.get("analysts") or [about.get("analyst", "")] * len(values)
        for value, analyst in zip(values, analysts, strict=True):
            yield _measurement(value, about | {"label": label, "analyst": analyst})


def _left_out(given: Data, of: Data) -> Measurement:
    """A bound that the component `of` counts must not become an excluded result."""
    measurement = _measurement(None, given)
    with contextlib.suppress(Refusal):
        measurement.value = read_number(given["text"])
    if measurement.value is None:
        measurement.censored = given["text"] or "?"
    is_counted = of.get("count_censored") and measurement.censored and not given.get("for_cause")
    if not is_counted and (measurement.value is not None or given["reason"] != CENSORED):
        measurement.exclusion_reason = given["reason"] or "Left out"
    return measurement


def import_top_down(document: TopDownDocument, budget: Budget, by: Actor) -> None:
    budget.unit, budget.smooth = document.unit, document.smooth
    budget.dof_from_precision = document.coverage.dof_from == "precision"
    budget.discipline, budget.count_design = document.discipline or "", document.count_design or ""
    budget.organisms, budget.default_U = document.organisms, document.default_U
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

"""The demo's routine methods. Their QC data are made up, and dated from the day on which they are made."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from random import Random
from statistics import NormalDist
from typing import Any

import typst

from budgets.approaches.documents import import_document
from budgets.demo.clock import day
from budgets.models import Budget, Measurement, ReferenceMaterial, Series
from budgets.qc.materials.services import attach
from labmu.audit import trail
from labmu.audit.actor import Actor
from labmu.metrology import parse_document


def attach_certificate(lot: str, unit: str, by: Actor) -> None:
    material = ReferenceMaterial.objects.get(lot=lot)
    material.producer = "Made-up Standards"
    trail.save(material, by)
    certified = material.certified_values.get()
    rows = [
        ("Material", material.name),
        ("Lot", lot),
        (
            "Certified value",
            f"({certified.value:g} ± {certified.plus_minus:g}) {unit}, k = {certified.divisor:g}",
        ),
        ("Valid until", str(material.expiry)),
    ]
    template = Path(__file__).with_name("certificate.typ")
    pdf = typst.compile(template, sys_inputs={"material": json.dumps(rows)}, ignore_system_fonts=True)
    attach(material, f"certificate-{lot}.pdf", pdf, by)


WEEKS = 30
ANALYSTS = ("Analyst A", "Analyst B", "Analyst C")


@dataclass(frozen=True)
class Routine:
    """It is measured from its LOQ up to `highest`. `level` is that of its control sample.

    `rsd`, `bias` and `target` are relative. `seed` gives data that scatter as the story needs.
    """

    code: str
    name: str
    analyte: str
    symbol: str
    matrix: str
    unit: str
    instrument: str
    loq: float
    highest: float
    level: float
    rsd: float
    bias: float
    target: float
    seed: int

    def results(self, of: str, count: int, mean: float, wider: float = 1) -> list[float]:
        # Of Python's generators, only `random()` gives the same in every version.
        random, scatter = Random(f"{self.symbol} {of} {self.seed}"), NormalDist(mean, mean * self.rsd * wider)
        return [_as_read(scatter.inv_cdf(random.random())) for _ in range(count)]

    @property
    def lot(self) -> str:
        return f"{self.symbol.upper()}-07"


NITRATE = Routine(
    *("NO3", "Nitrate by ion chromatography", "Nitrate", "NO3", "Drinking water", "mg/L", "IC-2"),
    loq=1, highest=100, level=25, rsd=0.024, bias=0.008, target=0.15, seed=1,
)  # fmt: skip
PHOSPHORUS = Routine(
    *("TP", "Total phosphorus by photometry", "Total phosphorus", "TP", "Waste water", "mg/L", "UV-1"),
    loq=0.1, highest=10, level=2, rsd=0.025, bias=-0.01, target=0.2, seed=18,
)  # fmt: skip
LEAD = Routine(
    *("ICP", "Metals by ICP-MS", "Lead", "Pb", "Drinking water", "µg/L", "ICP-1"),
    loq=0.5, highest=100, level=10, rsd=0.035, bias=-0.012, target=0.25, seed=4,
)  # fmt: skip
COPPER = replace(
    LEAD, analyte="Copper", symbol="Cu", loq=5, highest=2500, level=200, rsd=0.03, bias=0.006, seed=9
)


def set_up(routine: Routine, by: Actor, slips: Mapping[int, float] | None = None) -> Budget:
    """A budget from weekly controls, a reference material and PT. `slips` replace some weeks' controls."""
    method = {key: getattr(routine, key) for key in ("code", "name", "analyte", "matrix", "unit", "loq")}
    components = [_controls(routine, slips or {}), _material(routine), _proficiency_tests(routine)]
    range_ = {"from": routine.loq, "to": routine.highest, "basis": "relative", "counted_twice": "larger"}
    document = {
        "format": "labmu-budget/1",
        "title": f"{routine.analyte} in {routine.matrix.lower()}",
        "description": "All data are made up for the demo.",
        "method": method | {"procedure": f"SOP {routine.code}, made up"},
        "approach": "top-down",
        "unit": routine.unit,
        "target": {"U": routine.target, "basis": "relative"},
        "bias_correction": {"corrected": False, "reason": "The bias is small beside its uncertainty."},
        "ranges": [range_ | {"components": components}],
    }
    budget = import_document(parse_document(document), by)
    attach_certificate(routine.lot, routine.unit, by)
    return budget


def controls_of(routine: Routine) -> Series:
    of_method = Series.objects.filter(method__code=routine.code, method__analyte=routine.analyte)
    return of_method.get(kind=Series.Kind.CONTROL, certified_value=None)


def add_controls(routine: Routine, count: int, by: Actor, wider: float = 1) -> None:
    """One a week, up to today, as a LIMS would send them."""
    series, values = controls_of(routine), routine.results("later", count, routine.level, wider)
    rows = [
        Measurement(series=series, value=value, external_id=f"QC-{routine.code}-{WEEKS + n}", **about)
        for n, (value, about) in enumerate(zip(values, _runs(routine, count, 7), strict=True), 1)
    ]
    trail.create_parts(rows, by)


def _as_read(value: float) -> float:
    return float(f"{value:.4g}")


def _runs(routine: Routine, count: int, days_apart: int) -> list[dict[str, Any]]:
    days = [day(1 + days_apart * n) for n in reversed(range(count))]
    return [
        {
            "date": date,
            "analyst": ANALYSTS[n % len(ANALYSTS)],
            "batch": f"B{date:%y%m%d}",
            "instrument": routine.instrument,
        }
        for n, date in enumerate(days)
    ]


def _context(routine: Routine, count: int, days_apart: int) -> list[dict[str, Any]]:
    return [run | {"date": run["date"].isoformat()} for run in _runs(routine, count, days_apart)]


def _controls(routine: Routine, slips: Mapping[int, float]) -> dict[str, Any]:
    values = [slips.get(n, value) for n, value in enumerate(routine.results("control", WEEKS, routine.level))]
    return {
        "kind": "control",
        "name": "Control sample",
        "values": values,
        "context": _context(routine, WEEKS, 7),
    }


def _material(routine: Routine) -> dict[str, Any]:
    certified = _as_read(0.812 * routine.level)
    material = {
        "name": f"Made-up CRM for {routine.analyte.lower()}",
        "lot": routine.lot,
        "expiry": day(-900).isoformat(),
        "certified": certified,
        "U": float(f"{0.02 * certified:.2g}"),
        "k": 2,
        "values": routine.results("material", 10, certified * (1 + routine.bias)),
        "context": _context(routine, 10, 21),
    }
    return {"kind": "reference-materials", "name": "Reference material", "materials": [material]}


def _proficiency_tests(routine: Routine) -> dict[str, Any]:
    results = []
    for n, found in enumerate(routine.results("PT", 8, routine.level * (1 + routine.bias))):
        scale, date = (0.613, 1.48, 0.927, 2.21, 1.17, 0.436, 1.82, 0.704)[n], day(20 + 91 * (3 - n // 2))
        assigned = _as_read(scale * routine.level)
        results.append(
            {"round": f"Made-up water PT {date:%Y-%m}", "sample": "AB"[n % 2], "date": date.isoformat()}
            | {"result": _as_read(scale * found), "assigned": assigned}
            | {"s_R": float(f"{2.4 * routine.rsd * assigned:.2g}"), "participants": 24 + n // 2 * 3}
        )
    return {"kind": "proficiency-tests", "name": "Proficiency tests", "results": results}

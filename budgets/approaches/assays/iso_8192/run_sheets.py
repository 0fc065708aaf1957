"""The sheets that hold a test's settings, its oxygen curves and its runs."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence

from budgets.approaches.assays.formulas import interval_probability
from budgets.rendering.workbook.formulas import Term, dof_figure, stated_coverage
from budgets.rendering.workbook.sheets import (
    INFINITE,
    NONE,
    Book,
    Content,
    Figure,
    Formula,
    Note,
    Page,
    Row,
    Table,
    column_of,
)
from labmu.metrology.assays.iso_8192 import Document, Result
from labmu.metrology.assays.iso_8192.curves import FEWEST_POINTS
from labmu.metrology.assays.iso_8192.document import OxygenReading, RespirationMixture
from labmu.metrology.assays.iso_8192.mixtures import Mixture
from labmu.metrology.assays.iso_8192.result import OxygenCurve

Runs = dict[Mixture, list[Row]]


def label_of(mixture: Mixture) -> str:
    level = f"{mixture.concentration:g} mg/L" if mixture.concentration else "Blank"
    return level + " with ATU" * mixture.atu


def write_runs(page: Page, document: Document, curves: Sequence[Row], setup: Row) -> Runs:
    entered: dict[Mixture, list[tuple[RespirationMixture, Mapping[str, Content]]]] = defaultdict(list)
    for vessel, curve in zip(document.vessels, curves, strict=True):
        entered[Mixture(vessel.concentration, vessel.atu)].append((vessel, vars(curve)))
    for run in document.runs:
        typed = {"rho1": run.rho1, "rho2": run.rho2, "dt": run.dt}
        entered[Mixture(run.concentration, run.atu)].append((run, typed))
    table = Table(
        page,
        "Mixture and vessel",
        rho1="ρ₁ (mg/L)",
        rho2="ρ₂ (mg/L)",
        dt="Δt (min)",
        temperature="Temperature (°C)",
        dT="ΔT from nominal",
        u_fall="u of a fitted fall",
        slope="(ρ₁ − ρ₂) / Δt",
    )
    runs: Runs = defaultdict(list)
    for mixture in sorted(entered):
        for entry, fall in entered[mixture]:
            r = table.next()
            runs[mixture].append(
                table.add(
                    ", ".join(filter(None, (label_of(mixture), entry.vessel))),
                    **fall,
                    temperature=entry.temperature,
                    dT=Formula(
                        f"IF(ISNUMBER({r.temperature}),{r.temperature}-{setup.nominal_temperature},0)"
                    ),
                    slope=Formula(f"({r.rho1}-{r.rho2})/{r.dt}"),
                )
            )
    return dict(runs)


def write_repeatability(page: Page, document: Document, result: Result, runs: Runs) -> Term:
    """The relative standard deviation of one vessel's rate."""
    page.heading("Repeatability of a vessel, as a fraction of its rate")
    label, freedom = "Relative standard deviation", "Degrees of freedom ν"
    if document.repeatability is not None or not result.repeatability:
        how = "No replicates show it" if document.repeatability is None else "As stated"
        return Term(page.step(label, document.repeatability or 0, how), page.step(freedom, math.inf))
    table = Table(page, "Mixture", dof="ν = n − 1", square="Mean slope²", variance="s² of the slopes")
    for mixture, rows in runs.items():
        if len(rows) > 1:
            slopes = column_of(rows, "slope")
            table.add(
                label_of(mixture),
                dof=Formula(f"COUNT({slopes})-1"),
                square=Formula(f"AVERAGE({slopes})^2"),
                variance=Formula(f"VAR({slopes})"),
            )
    dof, square, variance = map(table.span, ("dof", "square", "variance"))
    weight, figures = f"SUMPRODUCT({dof},{square})", result.repeatability
    page.gap()
    page.steps()
    pooled = Formula(f"IF({weight}=0,0,SQRT(SUMPRODUCT({dof},{variance})/{weight}))")
    effective = Formula(f'IF({weight}=0,"{INFINITE}",MAX(1,{weight}^2/SUMPRODUCT({dof},{square}^2)))')
    return Term(
        page.step(label, pooled, "√(Σ ν s² / Σ ν mean²)", Figure(figures.relative_sd)),
        page.step(freedom, effective, "Satterthwaite: (Σ ν mean²)² / Σ ν mean⁴", dof_figure(figures.dof)),
    )


def write_curves(book: Book, document: Document, result: Result, setup: Row) -> list[Row]:
    """For each vessel, the cells `rho1`, `rho2`, `dt` and `u_fall`."""
    if not result.curves:
        return []
    page = book.page("Curves", "From each vessel’s oxygen readings to its fall")
    reasons = {exclusion.identity: exclusion.reason for exclusion in document.exclusions}
    readings = defaultdict(list)
    for reading in sorted(document.readings, key=lambda reading: reading.time):
        readings[reading.vessel].append(reading)
    return [_line(page, curve, readings[curve.vessel], reasons, setup) for curve in result.curves]


def _line(
    page: Page,
    curve: OxygenCurve,
    readings: Sequence[OxygenReading],
    reasons: Mapping[tuple[str, float, float], str],
    setup: Row,
) -> Row:
    page.steps(curve.vessel)
    how = f"Only if fewer than {FEWEST_POINTS} lie within the limits, and none below"
    unlimited = page.step("Are readings above the upper limit used?", None, how)
    slope, intercept = (page.step(label, None, "Least squares") for label in ("Slope", "Intercept"))
    titles = {"time": "Time (min)", "oxygen": "Oxygen (mg/L)", "kept": "Kept (1 or 0)"}
    titles |= {"x": "Time, if used", "y": "Oxygen, if used", "residual": "Residual"}
    page.gap()
    table = Table(page, "Reading", **titles, why=Note("Excluded because"))
    for number, reading in enumerate(readings, 1):
        r, why = table.next(), reasons.get(reading.identity, "")
        within = f'{r.oxygen}>={setup.oxygen_low},OR({r.oxygen}<={setup.oxygen_high},{unlimited}="yes")'
        table.add(
            str(number),
            time=reading.time,
            oxygen=reading.oxygen,
            kept=int(not why),
            x=Formula(f'IF(AND({r.kept}=1,{within}),{r.time},"{NONE}")'),
            y=Formula(f'IF(ISNUMBER({r.x}),{r.oxygen},"{NONE}")'),
            residual=Formula(f'IF(ISNUMBER({r.x}),{r.y}-{intercept}-{slope}*{r.x},"{NONE}")'),
            why=Note(why),
        )
    kept, oxygen, x, y = map(table.span, ("kept", "oxygen", "x", "y"))
    inside = f"SUMPRODUCT({kept}*({oxygen}>={setup.oxygen_low})*({oxygen}<={setup.oxygen_high}))"
    below = f"SUMPRODUCT({kept}*({oxygen}<{setup.oxygen_low}))"
    page.put(unlimited, Formula(f'IF(AND({inside}<{FEWEST_POINTS},{below}=0),"yes","no")'))
    page.put(slope, Formula(f"SLOPE({y},{x})"))
    page.put(intercept, Formula(f"INTERCEPT({y},{x})"))
    page.gap()
    page.steps()
    u_slope = f"SQRT(SUMSQ({table.span('residual')})/(COUNT({x})-2)/DEVSQ({x}))"
    rho1, rho2 = (
        page.step(label, Formula(f"{intercept}+{slope}*{end}({x})"), "On the line", Figure(figure))
        for label, end, figure in (
            ("ρ₁, at the start", "MIN", curve.rho1),
            ("ρ₂, at the end", "MAX", curve.rho2),
        )
    )
    dt = page.step("Δt", Formula(f"MAX({x})-MIN({x})"), "", Figure(curve.dt))
    u_fall = page.step(
        "u of the fall", Formula(f"{u_slope}*{dt}"), "The slope’s u times Δt", Figure(curve.u_fall)
    )
    return Row(rho1=rho1, rho2=rho2, dt=dt, u_fall=u_fall)


SETTINGS = {
    "oxygen_low": "Curves are read from (mg/L)",
    "oxygen_high": "Curves are read up to (mg/L)",
    "nominal_temperature": "Nominal temperature (°C)",
    "alpha": "Temperature coefficient α (per °C)",
    "temperature_tolerance": "The method’s temperature tolerance (± °C)",
    "meter_temperature": "The meter’s temperature tolerance (± °C)",
    "probe_temperature": "The probe’s temperature tolerance (± °C)",
    "meter_oxygen": "The meter’s oxygen tolerance (± mg/L)",
    "probe_oxygen": "The probe’s oxygen tolerance (± fraction)",
    "oxygen_resolution": "Resolution of a reading (mg/L)",
}


def write_setup(page: Page, document: Document) -> Row:
    """The cells by the document's keys, and `coverage`, which is k or else the probability."""
    page.header("Setting", "Value", "", Note("How, and clause"))
    cells = {key: page.row(label, getattr(document, key))[1] for key, label in SETTINGS.items()}
    stated = stated_coverage(page, document.coverage)
    return Row(**cells, coverage=stated, probability=interval_probability(page, document.coverage, stated))

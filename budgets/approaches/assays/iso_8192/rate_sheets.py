"""The budget of one mixture's oxygen consumption rate (Neunteufel and Muschalla, 2025, equation 15)."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from budgets.approaches.model.workbook.budget import write_not_formulas
from budgets.rendering.workbook.formulas import (
    STUDENT,
    WELCH,
    Final,
    Term,
    dof_figure,
    student,
    welch,
    welch_part,
)
from budgets.rendering.workbook.sheets import (
    INFINITE,
    Cell,
    Content,
    Figure,
    Formula,
    Note,
    Page,
    Row,
    Table,
    column_of,
)
from labmu.metrology.assays.iso_8192 import Document
from labmu.metrology.assays.iso_8192.curves import ROUNDING
from labmu.metrology.assays.iso_8192.mixtures import BEYOND_REPEATABILITY, ENOUGH_RUNS, Mixture
from labmu.metrology.assays.iso_8192.result import INHIBITIONS, RespirationOutput

# Sources that are correlated have a joint row too, so each sum is a plain root sum of squares over some rows.

APART = {
    "rho1": "Scatter of ρ₁",
    "rho2": "Scatter of ρ₂",
    "dt": "Scatter of Δt",
    "dT": "Scatter of ΔT",
    "probe1": "Probe, on ρ₁",
    "probe2": "Probe, on ρ₂",
    "meter1": "Meter, on ρ₁",
    "meter2": "Meter, on ρ₂",
}
ALWAYS = {
    "rounding": "Resolution, on the fall",
    "vessel": "Repeatability of a vessel",
    "Tmethod": "Temperature: the method",
    "Tmeter": "Temperature: the meter",
    "Tprobe": "Temperature: the probe",
}
JOINTLY = {"runs": "Jointly: scatter of the runs", "probe": "Jointly: probe", "meter": "Jointly: meter"}
SOURCES = APART | ALWAYS | JOINTLY
MAY_BE_SHARED = {"meter1", "meter2", "meter", "Tmethod", "Tmeter", "Tprobe"}
SUMS = (
    "With correlations, u is the root sum of squares from “Resolution” down. "
    "Without them it is that of all rows but the three joint ones."
)
# By source. Each has `cu`, its signed contribution, and `part`, that to the fourth power over ν.
Budget = dict[str, Row]


class Rate(NamedTuple):
    label: str
    value: Cell
    budget: Budget


class Derived(NamedTuple):
    """A result that is made of rates. `slopes` are the formulas of its derivatives by them."""

    value: Cell
    slopes: dict[Mixture, str]


def write_propagated(
    page: Page, document: Document, result: Derived, rates: Mapping[Mixture, Rate]
) -> Budget:
    """A column for each rate's share of every source."""
    used = {f"rate{i}": mixture for i, mixture in enumerate(result.slopes)}
    page.gap()
    titles = {key: rates[mixture].label for key, mixture in used.items()}
    table = Table(page, "Through the rate of", **titles, cu="Together, c u", part="(c u)⁴ / ν")
    slopes = {key: Formula(result.slopes[mixture]) for key, mixture in used.items()}
    c = vars(table.add("Sensitivity to that rate", **slopes))
    budget = {}
    for source, label in SOURCES.items():
        r, own = vars(table.next()), {key: rates[m].budget[source] for key, m in used.items()}
        cells = ",".join(str(r[key]) for key in own)
        is_shared = document.instrument_terms == "shared" and source in MAY_BE_SHARED
        contents: dict[str, Content] = {key: Formula(f"{c[key]}*{row.cu}") for key, row in own.items()}
        contents["cu"] = Formula(f"SUM({cells})" if is_shared else f"SQRT(SUMSQ({cells}))")
        contents["part"] = Formula("+".join(f"{c[key]}^4*{row.part}" for key, row in own.items()))
        budget[source] = table.add(label + " (shared)" * is_shared, **contents)
    return budget


def pool_vessels(page: Page, budget: Budget, dof: Cell) -> None:
    """All vessel terms rest on one standard deviation, so they count as one term."""
    page.put(budget["vessel"].part, welch_part(budget["vessel"].cu, dof))


def summed(budget: Budget, correlated: bool) -> tuple[Formula, str]:
    """u, and the cells of its parts for Welch–Satterthwaite."""
    rows = [budget[source] for source in (ALWAYS | JOINTLY if correlated else APART | ALWAYS)]
    return Formula(f"SQRT(SUMSQ({column_of(rows, 'cu')}))"), column_of(rows, "part")


def write_expanded(
    page: Page,
    document: Document,
    setup: Row,
    budget: Budget,
    value: Cell,
    output: RespirationOutput,
    name: str,
) -> Iterator[Final]:
    """With correlations and without. The first sheet gets the one that the test has chosen."""
    page.gap()
    page.steps()
    unit = "% inhibition" if output.symbol in INHIBITIONS else output.unit
    yield Final(name, value, output.value, unit, scale=output.u)
    for correlated, words, u_figure, U_figure in (
        (True, "with correlations", output.u_correlated, output.U_correlated),
        (False, "without correlations", output.u_uncorrelated, output.U_uncorrelated),
    ):
        root, parts = summed(budget, correlated)
        is_chosen = correlated == document.correlated
        u = page.step(f"u, {words}", root, "GUM 5.2.2" if correlated else "GUM 5.1.2", Figure(u_figure))
        dof = page.step("Its ν", welch(u, parts), WELCH, dof_figure(output.dof) if is_chosen else None)
        k = setup.coverage
        if not document.coverage.k:
            k = page.step("Its k", student(k, dof), STUDENT, Figure(output.k) if is_chosen else None)
        U = page.step(f"U, {words}", Formula(f"{k}*{u}"), "k u (GUM 6.2.1)", Figure(U_figure))
        if is_chosen:
            yield Final(f"{name}: u", u, output.u, unit)
            yield Final(f"{name}: U", U, output.U, unit)
    write_not_formulas(page, output)


EQUATION = (
    "R = (ρ₁ − ρ₂) (1 + α ΔT) × 60 / Δt, from the means of the runs. A probe’s two errors are taken as fully "
    f"correlated, as are a meter’s. With {ENOUGH_RUNS} runs or more, their own scatter is used; with fewer, "
    "the repeatability of a vessel."
)
MEANS = {"rho1": "Mean ρ₁", "rho2": "Mean ρ₂", "dt": "Mean Δt", "dT": "Mean ΔT"}
# What a size is, the size, its divisor, and its degrees of freedom.
Size = tuple[str, str, str, Content]
NOTHING: Size = ("Not a term here", "0", "1", math.inf)


def write_rate(page: Page, runs: list[Row], setup: Row, vessel: Term, figure: float) -> tuple[Cell, Budget]:
    columns = {key: column_of(runs, key) for key in (*MEANS, "u_fall", "slope")}
    n = page.step("Runs n", Formula(f"COUNT({columns['dt']})"))
    mean = {key: page.step(label, Formula(f"AVERAGE({columns[key]})")) for key, label in MEANS.items()}
    fall, per_oxygen = f"({mean['rho1']}-{mean['rho2']})", f"(1+{setup.alpha}*{mean['dT']})*60/{mean['dt']}"
    rate = page.step("Rate R", Formula(f"{fall}*{per_oxygen}"), "In mg/(L·h)", Figure(figure))
    slopes = dict.fromkeys(("rho1", "probe1", "meter1", "rounding"), per_oxygen)
    slopes |= dict.fromkeys(("rho2", "probe2", "meter2"), f"-{per_oxygen}")
    slopes |= dict.fromkeys(("dT", "Tmethod", "Tmeter", "Tprobe"), f"{fall}*{setup.alpha}*60/{mean['dt']}")
    slopes |= {"dt": f"-{rate}/{mean['dt']}", "vessel": f"{rate}"}
    is_type_a = len(runs) >= ENOUGH_RUNS
    sizes: dict[str, Size]
    if is_type_a:
        sizes = {
            key: ("s of the runs (GUM 4.2.3)", f"STDEV({columns[key]})", f"SQRT({n})", Formula(f"{n}-1"))
            for key in MEANS
        }
    else:
        sizes = _few_runs(page, runs, columns, n, mean["dt"], vessel)
    table, budget = _contributions(page, sizes | _tolerances(setup, mean), slopes)

    together = f"ABS({budget['rho2'].cu})"
    if is_type_a:
        deviations = "+".join(f"{budget[key].c}*({columns[key]}-{mean[key]})" for key in MEANS)
        together = f"SQRT(SUMPRODUCT(({deviations})^2)/({n}*({n}-1)))"
    joint: dict[str, tuple[str, Content, str]] = {
        "runs": (together, budget["rho2"].dof, "The four, read together (GUM 5.2.3, H.2.4)"),
        **{
            key: (f"{budget[f'{key}1'].cu}+{budget[f'{key}2'].cu}", math.inf, "r = 1, so the two add")
            for key in ("probe", "meter")
        },
    }
    for source, (cu, dof, how) in joint.items():
        r = table.next()
        budget[source] = table.add(
            SOURCES[source], cu=Formula(cu), dof=dof, part=welch_part(r.cu, r.dof), how=Note(how)
        )
    return rate, budget


def _few_runs(
    page: Page, runs: Sequence[Row], columns: Mapping[str, str], n: Cell, dt: Cell, vessel: Term
) -> dict[str, Size]:
    fitted = f"SQRT(SUMSQ({columns['u_fall']})/{n})"
    scatter: Size = ("u of the fitted falls, if any", fitted, f"SQRT({n})", math.inf)
    if len(runs) > 1:
        s, allowed = f"STDEV({columns['slope']})", f"{vessel.u}*ABS(AVERAGE({columns['slope']}))"
        beyond = page.step(
            "Is the scatter beyond the repeatability?",
            Formula(f'IF({s}>{BEYOND_REPEATABILITY}*{allowed}+{ROUNDING:.0E},"yes","no")'),
            f"s of the slopes over {BEYOND_REPEATABILITY} times what that allows",
        )
        scatter = (
            "s of the slopes × Δt if beyond; else u of fitted falls",
            f'IF({beyond}="yes",{s}*{dt},{fitted})',
            f"SQRT({n})",
            Formula(f'IF({beyond}="yes",{n}-1,"{INFINITE}")'),
        )
    return {
        "rho2": scatter,
        "vessel": ("Relative, from the sheet Runs", f"{vessel.u}", f"SQRT({n})", vessel.dof),
    }


def _tolerances(setup: Row, mean: Mapping[str, Cell]) -> dict[str, Size]:
    half_widths = {
        "probe1": f"{setup.probe_oxygen}*ABS({mean['rho1']})",
        "probe2": f"{setup.probe_oxygen}*ABS({mean['rho2']})",
        "meter1": setup.meter_oxygen,
        "meter2": setup.meter_oxygen,
        "Tmethod": setup.temperature_tolerance,
        "Tmeter": setup.meter_temperature,
        "Tprobe": setup.probe_temperature,
    }
    return {
        **{key: ("Rectangular (GUM 4.3.7)", f"{a}", "SQRT(3)", math.inf) for key, a in half_widths.items()},
        "rounding": ("Triangular (GUM 4.3.9, F.2.2.1)", f"{setup.oxygen_resolution}", "SQRT(6)", math.inf),
    }


def _contributions(page: Page, sizes: Mapping[str, Size], slopes: Mapping[str, str]) -> tuple[Table, Budget]:
    page.gap()
    titles = {"size": "Size", "divisor": "Divisor", "c": "Sensitivity c", "cu": "c u", "dof": "ν"}
    table, budget = Table(page, "Source", **titles, part="(c u)⁴ / ν", how=Note("How, and clause")), {}
    for source in (source for source in SOURCES if source in slopes):
        r, (how, size, divisor, dof) = table.next(), sizes.get(source, NOTHING)
        budget[source] = table.add(
            SOURCES[source],
            size=Formula(size),
            divisor=Formula(divisor),
            c=Formula(slopes[source]),
            cu=Formula(f"{r.c}*{r.size}/{r.divisor}"),
            dof=dof,
            part=welch_part(r.cu, r.dof),
            how=Note(how),
        )
    return table, budget

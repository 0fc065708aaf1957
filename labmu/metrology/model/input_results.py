"""Building the part of a model result that describes each input."""

import math
from collections.abc import Iterator
from itertools import combinations

from labmu.metrology.coverage import welch_satterthwaite
from labmu.metrology.model.document import Line
from labmu.metrology.model.measurement import Measurement
from labmu.metrology.model.quantities import Error, Quantity
from labmu.metrology.model.result import (
    ComponentResult,
    CorrelationResult,
    InputResult,
    LineResult,
    RowResult,
)
from labmu.metrology.model.sources import Source, common_errors
from labmu.metrology.statistics import fit_line, mean


def input_results(measurement: Measurement) -> list[InputResult]:
    return [
        _scalar(source.whole, source.entry.line) if source.whole else _table(source, measurement.quantities)
        for source in measurement.sources
    ]


def input_correlations(measurement: Measurement) -> Iterator[CorrelationResult]:
    """The correlations of inputs that were observed together, each input taken as a whole (GUM 5.2.3)."""
    place = {source.entry.name: source.own.start for source in measurement.sources}
    for names in measurement.document.simultaneous:
        for a, b in combinations(names, 2):
            yield CorrelationResult(
                between=[a, b], r=float(measurement.correlations.matrix[place[a], place[b]])
            )


def _component(error: Error, u: float, dof: float) -> ComponentResult:
    return ComponentResult(name=error.name, type=error.type, distribution=error.distribution, u=u, dof=dof)


def _scalar(quantity: Quantity, line: Line | None) -> InputResult:
    return InputResult(
        name=quantity.name,
        unit=quantity.unit,
        value=quantity.value,
        u=quantity.u,
        dof=quantity.dof,
        components=[_component(error, error.u, error.dof) for error in quantity.errors],
        line=_line(line) if line else None,
    )


def _line(line: Line) -> LineResult:
    fit = fit_line(line.x, line.y)
    intercept, u_intercept = fit.y_at(0.0)
    return LineResult(
        slope=fit.slope,
        intercept=intercept,
        u_slope=fit.s / fit.x_spread,
        u_intercept=u_intercept,
        r=fit.slope_intercept_correlation,
        s=fit.s,
        residuals=[y - fit.y_at(x)[0] for x, y in zip(line.x, line.y, strict=True)],
    )


def _table(source: Source, quantities: list[Quantity]) -> InputResult:
    entry, rows = source.entry, [quantities[i] for i in source.own]
    value = mean([row.value for row in rows])
    components = list(_components_of_mean(source, rows, common_errors(source, quantities, value)))
    u, dof = _together([(component.u, component.dof or math.inf) for component in components])
    results = []
    for given, row in zip(entry.rows or (), rows, strict=True):
        shared = [(u_i, error.dof) for error, u_i in common_errors(source, quantities, row.value)]
        u_row, dof_row = _together([(row.u, row.dof), *shared])
        results.append(RowResult(label=given.label, value=row.value, u=u_row, dof=dof_row))
    return InputResult(
        name=entry.name, unit=entry.unit, value=value, u=u, dof=dof, components=components, rows=results
    )


def _components_of_mean(
    source: Source, rows: list[Quantity], common: list[tuple[Error, float]]
) -> Iterator[ComponentResult]:
    def averaged(errors: list[Error]) -> ComponentResult:
        return _component(errors[0], *_together([(error.u / len(rows), error.dof) for error in errors]))

    left = sum(not component.common for component in source.entry.components)
    if observed := [row.errors[0] for row in rows if len(row.errors) > left]:
        yield averaged(observed)
    shared = iter(common)
    for component in source.entry.components:
        if component.common:
            error, u = next(shared)
            yield _component(error, u, error.dof)
        else:
            yield averaged([row.errors[-left] for row in rows])
            left -= 1


def _together(terms: list[tuple[float, float]]) -> tuple[float, float]:
    return math.hypot(*(u for u, _ in terms)), welch_satterthwaite(terms)

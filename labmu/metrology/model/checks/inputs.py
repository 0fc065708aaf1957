"""Findings on the inputs of a model budget."""

from collections import Counter
from collections.abc import Iterator
from itertools import combinations

from labmu.metrology.findings import Finding, listed
from labmu.metrology.model.checks.subject import Evaluation
from labmu.metrology.model.document import Line
from labmu.metrology.model.measurement import measurement_of
from labmu.metrology.model.quantities import Quantity
from labmu.metrology.rounding import significant
from labmu.metrology.statistics import fit_line
from labmu.refusal import Refusal


def unused_input(evaluation: Evaluation) -> Iterator[Finding]:
    measurement = evaluation.measurement
    if names := [s.entry.name for s in measurement.sources if s.own.start not in measurement.program.inputs]:
        yield Finding(
            code="unused-input",
            severity="warning",
            message=f"No result depends on {listed(names)}, so the budget leaves that uncertainty out.",
            clause="GUM 4.1.2",
            remedy="Put the input into an equation that leads to a result, or remove it.",
        )


def idle_correlation(evaluation: Evaluation) -> Iterator[Finding]:
    uncertain = {entry.name for entry, quantity in evaluation.used_inputs() if quantity.u}
    idle = [
        f"r({', '.join(c.between)})"
        for c in evaluation.measurement.document.correlations
        if c.r and not uncertain.issuperset(c.between)
    ]
    if idle:
        yield Finding(
            code="idle-correlation",
            severity="warning",
            message=f"{listed(idle)} can have no effect: one of the inputs is exact, or is not used by any "
            "result.",
            clause="GUM 5.2.2",
            remedy="State the correlation between the inputs that the equations use, or remove it.",
        )


def identical_readings(evaluation: Evaluation) -> Iterator[Finding]:
    quantities, names = evaluation.measurement.quantities, []
    for source in evaluation.used_sources():
        if not source.entry.upstream and not any(quantities[i].u for i in source.common):
            given = [row.observations for row in source.entry.rows or ()] or [source.entry.observations]
            own = (quantities[i] for i in source.own)
            flat = [q.name for readings, q in zip(given, own, strict=True) if readings and not q.u]
            names += flat if len(flat) <= 3 else [f"{len(flat)} rows of {source.entry.name}"]
    if names:
        yield Finding(
            code="identical-readings",
            severity="warning",
            message=f"The readings of {listed(names)} are all the same, which gives no uncertainty at all.",
            clause="GUM F.2.2.1",
            remedy="Add the instrument's resolution as a component.",
        )


def relative_of_zero(evaluation: Evaluation) -> Iterator[Finding]:
    quantities = evaluation.measurement.quantities
    for source in evaluation.used_sources():
        entry, own = source.entry, [source.whole] if source.whole else [quantities[i] for i in source.own]
        if not any(quantity.value for quantity in own) and any(
            component.relative for component in entry.components
        ):
            yield Finding(
                code="relative-of-zero",
                severity="warning",
                message=f"{entry.name} is zero, so its relative uncertainty adds nothing.",
                clause="GUM 5.1.6",
                remedy="State that component in the input's own unit.",
            )


def widened_twice(evaluation: Evaluation) -> Iterator[Finding]:
    names = [source.entry.name for source in evaluation.used_sources() if source.entry.type_a == "bayes"]
    if names and evaluation.measurement.document.coverage.k is None:
        yield Finding(
            code="bayes-with-t",
            severity="warning",
            message=f"The few readings of {listed(names)} widen U twice: by the Bayes factor, "
            "and by a k from Student's t.",
            clause="JCGM 101 6.4.9.4, 6.4.9.5",
            remedy="Use the Bayes factor with a stated k, or the plain s/√n with a k from t.",
        )


def _x_of(line: Line, quantity: Quantity) -> float:
    return quantity.value if line.at is None else line.at


def extrapolated_line(evaluation: Evaluation) -> Iterator[Finding]:
    for entry, quantity in evaluation.used_inputs():
        if (line := entry.line) and not min(line.x) <= _x_of(line, quantity) <= max(line.x):
            yield Finding(
                code="extrapolated-line",
                severity="warning",
                message=f"{entry.name} is read at x = {_x_of(line, quantity):.4g}, outside the calibrated "
                f"range of {min(line.x):g} to {max(line.x):g}.",
                clause="Eurachem QUAM E.4",
                remedy="Extend the calibration, or bring the sample into its range.",
            )


def shared_line(evaluation: Evaluation) -> Iterator[Finding]:
    stated = [set(correlation.between) for correlation in evaluation.measurement.document.correlations]
    read = [
        (entry.line, quantity) for entry, quantity in evaluation.used_inputs() if entry.line and quantity.u
    ]
    for (line, a), (other, b) in combinations(read, 2):
        if (line.x, line.y) == (other.x, other.y) and {a.name, b.name} not in stated:
            fit = fit_line(line.x, line.y)
            r = fit.leverage(_x_of(line, a), _x_of(other, b))
            for reading, quantity in ((line, a), (other, b)):
                r *= fit.s / quantity.u * (-1 / fit.slope if reading.responses else 1)
            yield Finding(
                code="shared-line",
                severity="warning",
                message=f"{a.name} and {b.name} come from the same line, but are treated as independent.",
                clause="GUM 5.2.4, H.3",
                remedy=f"State their correlation, which the fit puts at r = {r:.3f}.",
            )


def rows_out_of_order(evaluation: Evaluation) -> Iterator[Finding]:
    first: dict[tuple[str, ...], tuple[str, list[str]]] = {}
    for entry in (source.entry for source in evaluation.used_sources() if source.entry.rows):
        labels = [row.label for row in entry.rows or ()]
        name, order = first.setdefault(tuple(sorted(labels)), (entry.name, labels))
        if labels != order:
            yield Finding(
                code="rows-out-of-order",
                severity="warning",
                message=f"{name} and {entry.name} have the same row labels in a different order, "
                "and equations pair rows by position.",
                clause="GUM 4.1.1",
                remedy="Put the rows of both tables in the same order.",
            )


def shared_upstream(evaluation: Evaluation) -> Iterator[Finding]:
    """Inputs that rest on the very same upstream quantities are correlated, though no r is stated."""
    sources, measurement = evaluation.used_sources(), evaluation.measurement
    users = Counter(i for source in sources for i in set(source.inherited) if measurement.quantities[i].u)
    if not (names := [s.entry.name for s in sources if any(users[i] > 1 for i in s.inherited)]):
        return
    inputs = [
        entry.model_copy(update={"upstream": entry.upstream.model_copy(update={"use": "independent"})})
        if entry.upstream
        else entry
        for entry in measurement.document.inputs
    ]
    output = evaluation.outputs[0]
    try:
        apart = (
            measurement_of(measurement.document.model_copy(update={"inputs": inputs})).spread(output.name).u
        )
    except Refusal:  # the copies would make the model too large
        return
    yield Finding(
        code="shared-upstream",
        severity="warning" if apart > 1.2 * output.u else "info",
        message=f"{listed(names)} rest on the very same item of another budget, so they share its errors. "
        f"U of {output.name} is {significant(output.U, 2)}. If they were separate items of the same kind, it "
        f"would be about {significant(output.k * apart, 2)}.",
        clause="GUM 5.2.4, F.1.2.3",
        remedy="If each is its own solution or instrument, mark it as another of the same kind.",
    )


CHECKS = (
    rows_out_of_order,
    unused_input,
    idle_correlation,
    identical_readings,
    relative_of_zero,
    widened_twice,
    extrapolated_line,
    shared_line,
    shared_upstream,
)

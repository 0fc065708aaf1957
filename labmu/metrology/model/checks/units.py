"""Findings on units that the arithmetic ignores, and on factors that would convert a second time."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass

from labmu.metrology.equations.names import leading_to
from labmu.metrology.equations.program import Apply
from labmu.metrology.equations.tree import Call, Chain, Group, Negation, Node, Number, Power
from labmu.metrology.findings import Finding, listed
from labmu.metrology.model.checks.subject import Evaluation
from labmu.metrology.model.measurement import Measurement
from labmu.metrology.units import Unit, common_unit

MOST_NAMED = 3
# What only looks like units: the sulfur of mg S/L, % m/V, the dry matter of g dm, and 10*9/L for 10⁹/L.
LOOK_ALIKE = re.compile(r"[gl] ?[A-Z]\b|% ?\(?[A-Za-z]| d\.?m\.?$|10\*\d")
CONVERSION_FACTORS = {1e3, 1e6, 1e9, 1e-3, 1e-6, 1e-9, 60, 3600, 86400}


@dataclass(frozen=True)
class _Labelled:
    """A step whose unit follows from the labels of `inputs`. One that `is_plain` is only a sum of them."""

    unit: Unit
    inputs: tuple[str, ...]
    is_plain: bool

    def __str__(self) -> str:
        return self.inputs[0] if self.is_plain else f"the term with {', '.join(self.inputs)}"


# Nothing is known once a number or an unlabelled input is a factor: it may be the formula's own × 1000.
_Step = _Labelled | float | None


def mixed_units(evaluation: Evaluation) -> Iterator[Finding]:
    measurement = evaluation.measurement
    if measurement.document.units == "labels" and (clashes := list(dict.fromkeys(_clashes(measurement)))):
        more = [f"And {len(clashes) - MOST_NAMED} more."] if len(clashes) > MOST_NAMED else []
        yield Finding(
            code="mixed-units",
            severity="serious",
            message=" ".join(
                [*clashes[:MOST_NAMED], *more, "Units are only labels here: none is converted."]
            ),
            clause="GUM 4.1.1",
            remedy="Switch on unit conversion, or write the factor into the equation, or correct the unit.",
        )


def _clashes(measurement: Measurement) -> list[str]:
    sources = {index: source for source in measurement.sources for index in source.own}
    if not any(source.unit for source in measurement.sources):
        return []
    needed = leading_to(measurement.equations, [output.name for output in measurement.outputs])
    found = []

    def load(index: int) -> _Step:
        source = sources[index]
        # A pure number is as good as unlabelled: it may be the factor of 1000.
        unit = None if source.unit.strip() == "1" else _unit_of(source.unit)
        return _Labelled(unit, (f"{source.entry.name} ({source.unit})",), True) if unit else None

    def apply(step: Apply, terms: list[_Step]) -> _Step:
        sign, a, b = step.operation.name, terms[0], terms[-1]
        if sign not in ("+", "-"):
            return _product(sign, a, b)
        known = [term for term in terms if isinstance(term, _Labelled)]
        if len(known) == 2 and step.equation in needed and _disagree(*known):
            name, verb = measurement.equations[step.equation].name, "added" if sign == "+" else "subtracted"
            found.append(f"To get {name}, {a} and {b} are {verb} without conversion.")
            return None
        return known[0] if known else None

    results = measurement.as_written.run(load, lambda number: number, apply).results
    for output in measurement.outputs:
        term, unit = results[output.name], _unit_of(output.unit)
        if not found and isinstance(term, _Labelled) and unit and _differ_in_size(term.unit, unit):
            found.append(
                f"{output.name} is labelled {output.unit}, but from {listed(term.inputs)} this unit needs a "
                f"factor of {term.unit.factor / unit.factor:g}, which is missing from the equations."
            )
    return found


def _unit_of(label: str) -> Unit | None:
    return common_unit(label) if label.strip(" -") and not LOOK_ALIKE.search(label) else None


def _product(sign: str, a: _Step, b: _Step) -> _Step:
    if not isinstance(a, _Labelled):
        return None
    if sign == "*" and b == 1.0:
        return a
    try:
        if sign in ("*", "/") and isinstance(b, _Labelled):
            inputs = tuple(dict.fromkeys(a.inputs + b.inputs))[: 2 * MOST_NAMED]
            return _Labelled(a.unit.times(b.unit, 1 if sign == "*" else -1), inputs, False)
        if sign == "^" and b in (2.0, 3.0):
            return _Labelled(Unit().times(a.unit, b), a.inputs, False)
    except ArithmeticError:
        pass
    return None


def _disagree(a: _Labelled, b: _Labelled) -> bool:
    """Whether two units disagree.

    Labels are loose about dimensions: ppm stands for mg/L, and an absorbance in A has no ampere in it.
    """
    if a.is_plain and b.is_plain and a.unit.dimension and b.unit.dimension != a.unit.dimension:
        return bool(b.unit.dimension)
    return _differ_in_size(a.unit, b.unit)


def _differ_in_size(a: Unit, b: Unit) -> bool:
    return a.dimension == b.dimension and not math.isclose(a.factor, b.factor)


def own_factor(evaluation: Evaluation) -> Iterator[Finding]:
    measurement = evaluation.measurement
    if measurement.document.units != "convert":
        return
    units = [source.unit for source in measurement.sources] + [o.unit for o in measurement.outputs]
    suspects = CONVERSION_FACTORS | ({100, 0.01} if any("%" in unit for unit in units) else set())
    needed = leading_to(measurement.equations, [output.name for output in measurement.outputs])
    found = dict.fromkeys(
        f"{factor:.12g} in {equation.name}"
        for index, equation in enumerate(measurement.equations)
        if index in needed
        for factor in _factors(equation.expression)
        if factor in suspects
    )
    if found:
        yield Finding(
            code="converted-twice",
            severity="warning",
            message=f"Units are converted, and the factor {listed(list(found))} may convert them again.",
            clause="GUM 4.1.1",
            remedy="Remove a factor that only converts units. Enter any other as an input.",
        )


def _factors(node: Node) -> Iterator[float]:
    """The numbers that something is multiplied or divided by, 10^6 among them."""
    match node:
        case Chain(first, rest):
            for part in (first, *(operand for _, operand in rest)):
                match part if rest[0][0] in "*/" else None:
                    case Number(_, value):
                        yield value
                    case Power(Number(_, 10), Number(_, power)) if power < 20:
                        yield 10**power
                    case Power(Number(_, 10), Negation(Number(_, n)) | Group(Negation(Number(_, n)))) if (
                        n < 20
                    ):
                        yield 1 / 10**n
                    case _:
                        yield from _factors(part)
        case Group(inner) | Negation(inner) | Call(_, inner) | Power(inner, _):
            yield from _factors(inner)


CHECKS = (mixed_units, own_factor)

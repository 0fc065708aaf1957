"""A finding on angles in degrees that a function takes as radians."""

from collections.abc import Iterator

from labmu.metrology.equations.names import leading_to
from labmu.metrology.equations.tree import Call, Chain, Group, Name, Negation, Node, Number, Power
from labmu.metrology.findings import Finding, listed
from labmu.metrology.model.checks.subject import Evaluation

DEGREES = {"°", "º", "deg", "degree", "degrees"}
TAKES_AN_ANGLE = {"sin", "cos", "tan"}


def degrees_as_radians(evaluation: Evaluation) -> Iterator[Finding]:
    measurement = evaluation.measurement
    angles = {
        s.entry.name: {s.entry.name} for s in measurement.sources if s.unit.strip().casefold() in DEGREES
    }
    if not angles or measurement.document.units != "labels":
        return
    needed, taken = leading_to(measurement.equations, [each.name for each in measurement.outputs]), set[str]()

    def in_degrees(node: Node) -> set[str]:
        """The inputs that make this an angle in degrees."""
        match node:
            case Name(text):
                return angles.get(text, set())
            case Group(inner) | Negation(inner) | Call("abs" | "sum" | "mean", inner):
                return in_degrees(inner)
            case Call(function, inner):
                found = in_degrees(inner)
                taken.update(found if function in TAKES_AN_ANGLE else ())
            case Power(base, exponent):
                in_degrees(base), in_degrees(exponent)
            case Chain(first, rest):
                terms = [(term, in_degrees(term)) for term in (first, *(term for _, term in rest))]
                # Half an angle is in degrees still. Any other factor may be the formula's own π / 180.
                others = [term for term, found in terms if not found]
                if rest[0][0] in "+-" or all(isinstance(x, Number) and 0.1 <= x.value <= 10 for x in others):
                    return set().union(*(found for _, found in terms))
        return set()

    for equation in (measurement.equations[number] for number in sorted(needed)):
        angles[equation.name] = in_degrees(equation.expression)
    if taken:
        yield Finding(
            code="degrees-as-radians",
            severity="serious",
            message=f"sin, cos and tan take radians, and get {listed(sorted(taken))} in degrees. Units are "
            "only labels here, so the result is wrong.",
            clause="GUM 4.1.1",
            remedy="Switch on unit conversion, or multiply the angle by pi / 180.",
        )


CHECKS = (degrees_as_radians,)

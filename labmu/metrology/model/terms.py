"""What unit conversion knows of each step: its dimension, and whether a temperature is absolute."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from labmu.metrology.equations.program import Apply, Load, Step
from labmu.metrology.units import Unit

TEMPERATURE = {"K": 1}


@dataclass(frozen=True)
class Term:
    """A step's place in the new program, and what is known of it without running it.

    `celsius` and `kelvin` sum the coefficients of its terms in °C and in K: in T1 - T2 they are 0.
    `summed` says that Celsius temperatures were added, and `interval` that its degrees are differences.
    `fixed` holds a value that no uncertainty moves. `like` is the name and unit of the input that it is,
    or that its sum starts with.
    """

    place: int
    dimension: dict[str, float]
    celsius: float = 0
    kelvin: float = 0
    summed: bool = False
    interval: bool = False
    fixed: float | None = None
    like: tuple[str, str] | None = None


def per_degree_products(steps: Sequence[Step], units: Mapping[int, Unit]) -> set[Step]:
    """The steps of each product that has a coefficient per °C among its factors.

    Such a coefficient multiplies a difference or a Celsius reading, never a temperature in kelvin.
    """
    found = {
        place
        for place, step in enumerate(steps)
        if isinstance(step, Load)
        and units[step.input].involves_degrees
        and units[step.input].dimension.get("K", 0) < 0
    }
    products = {
        place: step
        for place, step in enumerate(steps)
        if isinstance(step, Apply) and step.operation.name in ("*", "/", "^")
    }
    for place, step in products.items():
        if found.intersection(step.arguments):
            found.add(place)
    for place, step in reversed(products.items()):
        if place in found:
            found.update(step.arguments)
    return {products[place] for place in found & products.keys()}


def product_of(terms: Sequence[Term], dimension: dict[str, float]) -> Term:
    """A temperature that comes of a product is absolute, unless only intervals went into it."""
    if "K" not in dimension:
        return Term(0, dimension)
    if any(term.kelvin for term in terms):
        return Term(0, dimension, kelvin=1)
    interval = any(term.interval or term.dimension == TEMPERATURE for term in terms)
    return Term(0, dimension, kelvin=dimension == TEMPERATURE and not interval, interval=interval)


def scaled(term: Term, by: float) -> Term:
    like = term.like if term.dimension else None
    return replace(term, celsius=term.celsius * by, kelvin=term.kelvin * by, like=like)


def snapped(weight: float) -> float:
    """The weight without floating-point error, so that three thirds are exactly one."""
    return round(weight, 0) if math.isclose(weight, round(weight, 0), abs_tol=1e-12) else weight

"""A stated component, with its distribution and parameters, in a lab's words."""

from collections.abc import Iterator
from typing import cast

from budgets.rendering import figures
from budgets.rendering.figures import unit_text
from labmu.metrology.distributions import DISTRIBUTIONS, DistributionName
from labmu.metrology.model.document import Component

# The others read well as their keys do.
PROPER_NAMES = {"t": "t", "poisson": "Poisson", "u-shaped": "U-shaped"}


def distribution_name(key: str) -> str:
    return PROPER_NAMES.get(key) or DISTRIBUTIONS[cast(DistributionName, key)].LABEL.lower()


def stated_size(component: Component, unit: str) -> tuple[str, str]:
    """The words, and the divisor that turns the size in them into u. `unit` is the input's."""
    unit = unit_text(component.unit or unit)
    words, divisor = _size(component, unit)
    name = distribution_name(component.distribution)
    is_implied = component.distribution == "normal" or component.resolution is not None
    if component.distribution == "truncated-normal":
        words, divisor = f"{words} before the cut", figures.UNDEFINED
    return ", ".join(
        filter(None, [words, "" if is_implied else name, *_parameters(component, unit)])
    ), divisor


def root_divisor(divisor: float) -> str:
    """Labs know the divisors of limits as roots: √3, not 1.73."""
    return f"√{divisor**2:.4g}"


def _amount(component: Component, unit: str, number: float) -> str:
    if component.relative:
        return f"{figures.stored_percent(number)} of the value"
    return figures.with_unit(figures.stored(number), unit)


def _size(component: Component, unit: str) -> tuple[str, str]:
    if component.U is not None and component.k is not None:
        k = figures.stored(component.k)
        return f"certificate ± {_amount(component, unit, component.U)}, k = {k}", k
    if component.half_width is not None:
        divisor = root_divisor(component.shape.divisor or 1)
        return f"tolerance ± {_amount(component, unit, component.half_width)}", divisor
    if component.resolution is not None:
        divisor = root_divisor(2 * (component.shape.divisor or 1))
        return f"resolution {_amount(component, unit, component.resolution)}", divisor
    if component.sd is not None:
        return f"standard deviation {_amount(component, unit, component.sd)}", "1"
    if component.u is not None:
        return f"standard uncertainty {_amount(component, unit, component.u)}", "1"
    return "", figures.UNDEFINED


def _parameters(component: Component, unit: str) -> Iterator[str]:
    if component.distribution == "poisson":
        yield "u is the root of the count"
    if component.distribution == "exponential":
        yield "u equals the value"
    if component.beta is not None:
        yield f"top over base β = {figures.stored(component.beta)}"
    if component.d is not None:
        yield f"limits known to ± {_amount(component, unit, component.d)}"
    if component.xi is not None:
        yield f"shape ξ = {figures.stored(component.xi)}"
    centre = "the peak" if component.distribution == "asymmetric-triangular" else "the value"
    for side, distance in (("below", component.below), ("above", component.above)):
        if distance is not None:
            yield f"limit {_amount(component, unit, distance)} {side} {centre}"
    if component.samples:
        yield figures.counted(len(component.samples), "sample")
    if component.reliability:
        yield f"reliable to {figures.stored_percent(component.reliability)}"

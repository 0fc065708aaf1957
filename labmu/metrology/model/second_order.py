"""The next terms of the Taylor series (GUM 5.1.2, note), from exact derivatives.

The derivatives are taken with respect to independent variables of unit variance, of which the inputs are
linear combinations. The GUM's formula for independent inputs then holds for correlated ones too.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from labmu.metrology.distributions import Array
from labmu.metrology.equations.operations import FUNCTIONS, Function, power_derivative
from labmu.metrology.equations.program import Apply
from labmu.metrology.model.correlations import square_root
from labmu.metrology.model.measurement import Measurement
from labmu.refusal import Refusal

MOST_UNCERTAIN_INPUTS = 200


class Jet(NamedTuple):
    """f, fᵢ, fᵢⱼ and Σⱼ fᵢⱼⱼ."""

    value: Any
    first: Array
    second: Array
    third: Array

    @property
    def varies(self) -> bool:
        return bool(self.first.any() or self.second.any() or self.third.any())


def second_order_uncertainties(measurement: Measurement) -> list[float | None]:
    """Each output’s second-order u; None where the series does not exist or gives a negative variance."""
    quantities = measurement.quantities
    uncertain = [i for i in sorted(measurement.program.inputs) if quantities[i].u]
    if (n := len(uncertain)) > MOST_UNCERTAIN_INPUTS:
        raise Refusal(
            "second_order",
            f"Second-order terms are limited to {MOST_UNCERTAIN_INPUTS} uncertain inputs, counting "
            "rows and upstream inputs. Use Monte Carlo.",
        )
    root = square_root(measurement.correlations.matrix[np.ix_(uncertain, uncertain)])
    slopes = {i: quantities[i].u * row for i, row in zip(uncertain, root, strict=True)}
    vector, matrix = np.zeros(n), np.zeros((n, n))
    with np.errstate(all="ignore"):
        jets = measurement.program.run(
            lambda i: Jet(np.float64(quantities[i].value), slopes.get(i, vector), matrix, vector),
            lambda constant: Jet(np.float64(constant), vector, matrix, vector),
            _apply,
        )
        variances = [f.first @ f.first + np.sum(f.second**2) / 2 + f.first @ f.third for f in jets]
    return [math.sqrt(variance) if 0 <= variance < math.inf else None for variance in variances]


def _apply(step: Apply, arguments: list[Jet]) -> Jet:
    if isinstance(step.operation, Function):
        return _function(step.operation, *arguments)
    a, b = arguments
    match step.operation.name:
        case "*":
            return _product(a, b)
        case "/":
            return _product(a, _power(b, -1.0))._replace(value=a.value / b.value)
        case "^" if b.varies and (a.value or a.varies):
            return _function(FUNCTIONS["exp"], _product(b, _function(FUNCTIONS["ln"], a)))
        case "^":
            return _power(a, b.value)
    return Jet(*map(step.operation.compute, a, b))


def _function(function: Function, a: Jet) -> Jet:
    value = function.compute(a.value)
    return _chain(a, value, *function.derivatives(a.value, value))


def _power(a: Jet, n: float) -> Jet:
    return _chain(a, *(power_derivative(a.value, n, order) for order in range(4)))


def _chain(a: Jet, value: Any, d1: Any, d2: Any, d3: Any) -> Jet:
    """The chain rule to third order. A fixed argument gives a fixed result, whatever the slope there."""
    if not a.varies:
        return a._replace(value=np.float64(value))
    g, h = a.first, a.second
    third = d1 * a.third + d2 * (g * np.trace(h) + 2 * h @ g) + d3 * g * (g @ g)
    return Jet(np.float64(value), d1 * g, d1 * h + d2 * np.outer(g, g), third)


def _product(a: Jet, b: Jet) -> Jet:
    def half(p: Jet, q: Jet) -> tuple[Array, Array, Array]:
        return (
            p.value * q.first,
            p.value * q.second + np.outer(p.first, q.first),
            p.value * q.third + p.first * np.trace(q.second) + 2 * q.second @ p.first,
        )

    return Jet(a.value * b.value, *map(np.add, half(a, b), half(b, a)))

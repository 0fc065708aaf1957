"""What an equation can do, each operation with its exact derivatives. A new function is one entry here."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special


@dataclass(frozen=True)
class Function:
    """A function of one argument.

    `derivatives(x, y)` gives the first, second and third at x, where the function is y.
    """

    name: str
    compute: np.ufunc
    derivatives: Callable[[Any, Any], tuple[Any, Any, Any]]

    def partials(self, *x_and_y: Any) -> tuple[Any, ...]:
        return self.derivatives(*x_and_y)[:1]


@dataclass(frozen=True)
class Operator:
    """An operator with two arguments. `partials(a, b, y)` gives ∂y/∂a and ∂y/∂b."""

    name: str
    compute: np.ufunc
    partials: Callable[..., tuple[Any, Any]]


Operation = Function | Operator


def power_derivative(x: Any, n: Any, order: int) -> Any:
    """dᵏ(xⁿ)/dxᵏ. One that vanishes everywhere, like the third of x², vanishes at x = 0 too."""
    factor = math.prod(n - i for i in range(order))
    return factor * np.power(x, n - order) if factor else 0.0


def logarithm_derivatives(x: Any, ln_base: float = 1.0) -> tuple[Any, Any, Any]:
    return 1 / (x * ln_base), -1 / (x**2 * ln_base), 2 / (x**3 * ln_base)


def _arcsine_derivatives(x: Any, sign: int) -> tuple[Any, Any, Any]:
    first = sign / np.sqrt(1 - x**2)
    return first, x * first**3, (1 + 2 * x**2) * first**5


def _abs_derivatives(x: Any, _: Any) -> tuple[Any, Any, Any]:
    """At the corner the slope is taken as 0, which a finding reports, and the curvature is undefined."""
    curvature = 0.0 if x else math.nan
    return np.sign(x), curvature, curvature


NEGATE = Function("-", np.negative, lambda x, y: (-1.0, 0.0, 0.0))
FUNCTIONS = {
    function.name: function
    for function in (
        Function("sqrt", np.sqrt, lambda x, y: (1 / (2 * y), -1 / (4 * y**3), 3 / (8 * y**5))),
        Function("exp", np.exp, lambda x, y: (y, y, y)),
        Function("ln", np.log, lambda x, y: logarithm_derivatives(x)),
        Function("log10", np.log10, lambda x, y: logarithm_derivatives(x, math.log(10))),
        Function("abs", np.abs, _abs_derivatives),
        Function("sin", np.sin, lambda x, y: (np.cos(x), -y, -np.cos(x))),
        Function("cos", np.cos, lambda x, y: (-np.sin(x), -y, np.sin(x))),
        Function("tan", np.tan, lambda x, y: (1 + y**2, 2 * y * (1 + y**2), (2 + 6 * y**2) * (1 + y**2))),
        Function("asin", np.arcsin, lambda x, y: _arcsine_derivatives(x, 1)),
        Function("acos", np.arccos, lambda x, y: _arcsine_derivatives(x, -1)),
        Function(
            "atan",
            np.arctan,
            lambda x, y: (1 / (1 + x**2), -2 * x / (1 + x**2) ** 2, (6 * x**2 - 2) / (1 + x**2) ** 3),
        ),
    )
}
OPERATORS = {
    operator.name: operator
    for operator in (
        Operator("+", np.add, lambda a, b, y: (1.0, 1.0)),
        Operator("-", np.subtract, lambda a, b, y: (1.0, -1.0)),
        Operator("*", np.multiply, lambda a, b, y: (b, a)),
        Operator("/", np.divide, lambda a, b, y: (1 / b, -y / b)),
        Operator("^", np.power, lambda a, b, y: (power_derivative(a, b, 1), special.xlogy(y, a))),
    )
}
# These turn the rows of a table into one number. Without a bracket they are ordinary names.
REDUCTIONS = ("sum", "mean")
CONSTANTS = {"pi": math.pi, "π": math.pi}

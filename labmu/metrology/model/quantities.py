"""An input as an estimate plus independent errors, whichever way the document gave it."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from labmu.metrology.coverage import welch_satterthwaite
from labmu.metrology.distributions import Shape, StudentT
from labmu.metrology.model.document import Component, Input, Line
from labmu.metrology.schema import LARGEST
from labmu.metrology.statistics import fit_line, mean, sd
from labmu.refusal import Refusal, within


@dataclass(frozen=True)
class Error:
    """One component. First order uses `u`; Monte Carlo draws `scale` × `shape`."""

    name: str
    type: Literal["A", "B"]
    distribution: str
    u: float
    dof: float
    shape: Shape
    scale: float


@dataclass(frozen=True)
class Quantity:
    """The Type A error, if there is one, is the first."""

    name: str
    unit: str
    value: float
    errors: Sequence[Error]

    @cached_property
    def u(self) -> float:
        return math.hypot(*(error.u for error in self.errors))

    @cached_property
    def dof(self) -> float:
        if len(self.errors) == 1:
            return self.errors[0].dof
        return welch_satterthwaite((error.u, error.dof) for error in self.errors)

    @property
    def moments(self) -> float:
        """The order from which the moments of what is drawn no longer exist (JCGM 101 6.4.9.4)."""
        return min(
            (e.dof for e in self.errors if e.scale and isinstance(e.shape, StudentT)), default=math.inf
        )


def quantity_of(entry: Input, field: str) -> Quantity:
    if entry.observations:
        value, errors = mean(entry.observations), [_from_observations(entry.observations, entry.type_a)]
    elif entry.line:
        value, u = _from_line(entry.line, field)
        dof = len(entry.line.x) - 2
        errors = [Error("calibration line", "A", "t", u, dof, StudentT(dof), u)]
    else:
        value, errors = entry.value or 0.0, []
    separate = {index: c for index, c in enumerate(entry.components) if not c.common}
    return stated_quantity(entry.name, entry.unit, value, errors, separate, field)


def stated_quantity(
    name: str, unit: str, value: float, errors: list[Error], components: Mapping[int, Component], field: str
) -> Quantity:
    """A quantity from its value and its components.

    `components` are by their places in the input at `field`.
    """
    stated = []
    for index, component in components.items():
        with within(f"{field}.components.{index}"):
            stated.append(_from_component(component.at(value), value))
    quantity = Quantity(name, unit, value, errors + stated)
    if not (abs(value) <= LARGEST and quantity.u <= LARGEST):
        raise Refusal(field, f"{name} or its uncertainty is too large to calculate with. Check its data.")
    return quantity


def inherited_error(name: str, u: float, dof: float) -> Error:
    """An upstream result as one line of a budget. It is only shown: its own inputs are what is drawn."""
    return Error(name, "B", "normal" if math.isinf(dof) else "t", u, dof, StudentT(dof), 0.0)


def _from_observations(observations: Sequence[float], type_a: str) -> Error:
    """GUM 4.2.3; the Bayes factor is the standard deviation of t (JCGM 101 6.4.9.4)."""
    n, s = len(observations), sd(observations)
    shape = StudentT(n - 1)
    scale = s if type_a == "single" else s / math.sqrt(n)
    u = scale * shape.sd if type_a == "bayes" else scale
    return Error("observations", "A", "t", u, n - 1, shape, scale)


def _from_line(line: Line, field: str) -> tuple[float, float]:
    fit = fit_line(line.x, line.y)
    if not line.responses:
        return fit.y_at(line.at or 0.0)
    if abs(fit.slope) * fit.x_spread <= 1e-14 * max(map(abs, line.y)):
        raise Refusal(f"{field}.line.y", "The line is flat, so no x can be read from it. Check the y values.")
    return fit.x_for(line.responses)


def _from_component(component: Component, value: float) -> Error:
    factor = abs(value) if component.relative else 1.0
    return Error(
        component.name,
        component.type,
        component.distribution,
        component.standard_uncertainty * factor,
        component.degrees_of_freedom,
        component.shape,
        component.scale * factor,
    )

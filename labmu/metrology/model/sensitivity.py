"""The outputs and their exact first derivatives, by the chain rule carried through every step."""

import math
from collections.abc import Callable, Container, Sequence
from typing import Any, NamedTuple

import numpy as np

from labmu.metrology.distributions import Array
from labmu.metrology.equations.program import Apply, Program
from labmu.metrology.equations.sheet import Sheet, Values
from labmu.metrology.model.quantities import Quantity
from labmu.refusal import Refusal


class Tangent(NamedTuple):
    value: np.float64
    gradient: Array


class Derivatives(NamedTuple):
    """`partials` holds the slopes of each step for its own arguments."""

    tangents: Values[Tangent]
    partials: dict[Apply, tuple[Any, ...]]


def _leaves(point: Sequence[float]) -> tuple[Callable[[int], Tangent], Callable[[float], Tangent]]:
    # Each row of the identity matrix is a window on one short array.
    n = len(point)
    pulse = np.zeros(2 * n + 1)
    pulse[n] = 1
    return (
        lambda i: Tangent(np.float64(point[i]), pulse[n - i : 2 * n - i]),
        lambda constant: Tangent(np.float64(constant), pulse[:n]),
    )


def _chained(step: Apply, arguments: list[Tangent]) -> tuple[Tangent, tuple[Any, ...]]:
    values = [argument.value for argument in arguments]
    value = step.operation.compute(*values)
    partials = step.operation.partials(*values, value)
    # An infinite slope touches only the inputs that move its argument.
    first, *rest = (
        partial * a.gradient if math.isfinite(partial) else np.where(a.gradient, partial * a.gradient, 0)
        for partial, a in zip(partials, arguments, strict=True)
    )
    return Tangent(value, first + rest[0] if rest else first), partials


def tangents(program: Program, point: Sequence[float]) -> list[Tangent]:
    with np.errstate(all="ignore"):
        return program.run(*_leaves(point), lambda step, arguments: _chained(step, arguments)[0])


def derivatives_at_estimates(
    sheet: Sheet, quantities: Sequence[Quantity], equations: Sequence[str], needed: Container[int]
) -> Derivatives:
    """Refuses the first step towards an output that has no value, or no slope for an uncertain input.

    `equations` are the texts of the equations, and `needed` the places of those that lead to an output.
    """
    uncertain = np.array([quantity.u > 0 for quantity in quantities], dtype=bool)
    partials = {}

    def check(step: Apply, arguments: list[Tangent], result: Tangent) -> None:
        if not math.isfinite(result.value):
            fault = f"{_no_value(step, arguments)}. Check the equation and those values"
        elif (steep := uncertain & ~np.isfinite(result.gradient)).any():
            name = quantities[int(steep.argmax())].name
            fault = f"has no finite sensitivity to {name}. Check the value of {name}, or make it exact"
        else:
            return
        text = equations[step.equation].strip()
        text = text if len(text) <= 80 else f"{text[:80]}…"
        row = "" if step.row is None else f" in row {step.row + 1}"
        raise Refusal(f"equations.{step.equation}", f"At the inputs' values{row}, “{text}” {fault}.")

    def apply(step: Apply, arguments: list[Tangent]) -> Tangent:
        result, partials[step] = _chained(step, arguments)
        if step.equation in needed and not math.isfinite(result.value + result.gradient @ result.gradient):
            check(step, arguments, result)
        return result

    with np.errstate(all="ignore"):
        return Derivatives(sheet.run(*_leaves([q.value for q in quantities]), apply), partials)


def _no_value(step: Apply, arguments: list[Tangent]) -> str:
    name, first, last = step.operation.name, arguments[0].value, arguments[-1].value
    if (name == "/" and last == 0) or (name == "^" and first == 0):
        return "has a division by zero"
    if name == "^" and first < 0 and not last.is_integer():
        return f"raises the negative number {first:g} to the fractional power {last:g}"
    if name.isalnum() and name != "exp":
        return f"takes {name} of {first:g}, which is undefined"
    return "gives a number too large to calculate with"

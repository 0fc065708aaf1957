"""Equations as one straight list of steps.

Values, derivatives, units and Monte Carlo trials all walk the same list, so they cannot differ in the model.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate
from typing import Any, TypeVar

import numpy as np

from labmu.metrology.equations.operations import Operation
from labmu.refusal import Refusal

MOST_STEPS = 100_000
Value = TypeVar("Value")


@dataclass(frozen=True)
class Load:
    input: int


@dataclass(frozen=True)
class Constant:
    value: float


@dataclass(frozen=True, eq=False)
class Apply:
    """A step that applies an operation.

    `arguments` are the places of earlier steps; `equation` and `row` are where the step came from.
    """

    operation: Operation
    arguments: tuple[int, ...]
    equation: int
    row: int | None = None


Step = Load | Constant | Apply


class Steps(list[Step]):
    def add(self, step: Step) -> int:
        """Add a step, and return its index."""
        if len(self) == MOST_STEPS:
            raise Refusal(
                "equations",
                f"Written out for every row and upstream budget, the model has over {MOST_STEPS:,} steps. "
                "Use fewer rows or shorter equations.",
            )
        self.append(step)
        return len(self) - 1


@dataclass(frozen=True)
class Program:
    steps: Sequence[Step]
    outputs: Sequence[int]

    def run(
        self,
        load: Callable[[int], Value],
        constant: Callable[[float], Value],
        apply: Callable[[Apply, list[Value]], Value],
    ) -> list[Value]:
        """The outputs, in any kind of arithmetic. A value is dropped after its last use, to spare memory."""
        values: dict[int, Value] = {}
        for place, step, spent in self._plan:
            if isinstance(step, Apply):
                values[place] = apply(step, [values[argument] for argument in step.arguments])
            else:
                values[place] = load(step.input) if isinstance(step, Load) else constant(step.value)
            for argument in spent:
                del values[argument]
        return [values[place] for place in self.outputs]

    def compute(self, load: Callable[[int], Any]) -> list[Any]:
        """The outputs for numbers or arrays. Outside the model's domain they are NaN or infinite."""
        with np.errstate(all="ignore"):
            return self.run(load, np.float64, lambda step, values: step.operation.compute(*values))

    def depth_first(self) -> "Program":
        """The same steps with each just before its first use, so that a sum holds one row at a time."""
        steps, waiting = Steps(), list(reversed(self.outputs))
        moved: dict[int, int] = {}
        while waiting:
            place = waiting.pop()
            step = self.steps[place]
            if place in moved:
                continue
            if not isinstance(step, Apply):
                moved[place] = steps.add(step)
            elif missing := [argument for argument in step.arguments if argument not in moved]:
                waiting += [place, *reversed(missing)]
            else:
                moved[place] = steps.add(replace(step, arguments=tuple(moved[a] for a in step.arguments)))
        return Program(steps, [moved[place] for place in self.outputs])

    @cached_property
    def inputs_by_output(self) -> list[list[int]]:
        """The inputs that each output depends on."""
        found: list[set[int]] = self.run(lambda i: {i}, lambda _: set(), lambda _, sets: set().union(*sets))
        return [sorted(inputs) for inputs in found]

    @cached_property
    def inputs(self) -> set[int]:
        return set().union(*self.inputs_by_output)

    @property
    def most_held(self) -> int:
        """The most values that a run holds at one time."""
        return 1 + max(accumulate(1 - len(spent) for _, _, spent in self._plan))

    @cached_property
    def _plan(self) -> list[tuple[int, Step, set[int]]]:
        """The steps that lead to an output, each with the values that it is the last to use."""
        needed, plan = set(self.outputs), []
        for place, step in reversed(list(enumerate(self.steps))):
            if place in needed:
                spent = set(step.arguments) - needed if isinstance(step, Apply) else set()
                needed |= spent
                plan.append((place, step, spent))
        return plan[::-1]

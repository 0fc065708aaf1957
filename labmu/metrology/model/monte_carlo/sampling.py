"""Drawing the inputs (JCGM 101 6.4) and evaluating the model on one block of trials."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.random import Generator

from labmu.metrology.distributions import Array
from labmu.metrology.model.correlations import Simultaneous, linked_sets, square_root
from labmu.metrology.model.measurement import Measurement
from labmu.metrology.model.monte_carlo.copula import Copula
from labmu.metrology.model.quantities import Error


def _with_errors(start: Any, errors: Sequence[Error], random: Generator, count: int) -> Any:
    """Add drawn errors to an estimate.

    An exact input stays one number, which NumPy spreads over the block for nothing.
    """
    total = start
    for error in errors:
        if error.scale:
            drawn = error.shape.draw(random, count)
            drawn *= error.scale
            drawn += total
            total = drawn
    return total


class ObservedTogether:
    """Type A errors from a multivariate t, so that each alone is the t of JCGM 101 6.4.9."""

    def __init__(self, measurement: Measurement, group: Simultaneous) -> None:
        self.members, self.dof = group.members, group.dof
        self.quantities = [measurement.quantities[i] for i in group.members]
        self.root = square_root(group.matrix)

    def draw(self, random: Generator, count: int) -> list[Array]:
        t = self.root @ random.standard_normal((len(self.members), count))
        t *= np.sqrt(self.dof / random.chisquare(self.dof, count))
        return [
            _with_errors(q.value + q.errors[0].scale * row, q.errors[1:], random, count)
            for q, row in zip(self.quantities, t, strict=True)
        ]


class Sampler:
    def __init__(self, measurement: Measurement) -> None:
        self.program, self.quantities = measurement.program, measurement.quantities
        self.joint = {i: group for group in _joint_draws(measurement) for i in group.members}

    def outputs(self, random: Generator, count: int) -> list[Any]:
        """The outputs for one block of trials.

        An input is drawn only when the model reaches it, so few are in memory at once.
        """
        waiting: dict[int, Array] = {}

        def load(i: int) -> Any:
            if i not in self.joint:
                quantity = self.quantities[i]
                return _with_errors(np.float64(quantity.value), quantity.errors, random, count)
            if i not in waiting:
                waiting.update(zip(self.joint[i].members, self.joint[i].draw(random, count), strict=True))
            return waiting.pop(i)

        return self.program.compute(load)


def _joint_draws(measurement: Measurement) -> list[Copula | ObservedTogether]:
    """Inputs that a stated r links go through the copula, with whatever was observed together with them."""
    correlations = measurement.correlations
    used = np.array([i in measurement.program.inputs for i in range(len(measurement.quantities))])
    links = correlations.matrix * np.outer(used, used)
    for group in correlations.simultaneous:
        moving = [i for i in group.members if used[i] and measurement.quantities[i].u]
        links[np.ix_(moving, moving)] = 1
    draws: list[Copula | ObservedTogether] = []
    for members in linked_sets(links):
        if any(i in members and j in members for i, j in correlations.stated):
            draws.append(Copula(measurement, members))
        else:
            group = next(group for group in correlations.simultaneous if members[0] in group.members)
            draws.append(ObservedTogether(measurement, group))
    return draws

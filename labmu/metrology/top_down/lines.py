"""A range's components as lines of a budget: each named, and all in the range's basis."""

import json
import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from labmu.metrology.schema import LARGEST
from labmu.metrology.top_down.component import BaseComponent, Role
from labmu.metrology.top_down.document import Range
from labmu.metrology.top_down.estimate import Basis, Estimate, KindFigures, conversion
from labmu.refusal import Refusal, within


@dataclass(eq=False)
class Line:
    """`factor` converts to the range's basis. `pooled_u` is set for the members of a pool."""

    component: BaseComponent
    name: str
    basis: Basis
    estimate: Estimate
    factor: float
    why_excluded: str = ""
    negligible: bool = False
    weight: float = 1.0
    pooled_u: float | None = None

    @property
    def role(self) -> Role:
        return self.component.role or self.component.ROLE

    @property
    def u(self) -> float:
        return self.estimate.u * self.factor

    @property
    def details(self) -> dict[str, Any]:
        return self.estimate.details

    @property
    def figures(self) -> KindFigures:
        return self.component.FIGURES.of(self)

    @property
    def included(self) -> bool:
        return not self.why_excluded

    @property
    def counts(self) -> bool:
        """Whether the line covers its sources. It still does when it is dropped as too small."""
        return self.included or self.negligible

    @property
    def contribution(self) -> float:
        return self.u * math.sqrt(self.weight)


def lines_of(part: Range, corrected: bool) -> list[Line]:
    lines = []
    for i, (component, name) in enumerate(zip(part.components, _names(part), strict=True)):
        basis = component.own_basis(part.basis)
        if basis != part.basis and not part.level:
            raise Refusal(
                "level",
                f"“{name}” is {basis} and its range is {part.basis}, so they cannot be added. Give the range "
                "a typical level other than zero at which to convert, or use one basis for both.",
            )
        factor = conversion(basis, part.basis, part.level or 1.0)
        with within(f"components.{i}"):
            lines.append(Line(component, name, basis, _estimate(component, basis, corrected, factor), factor))
    return lines


def _estimate(component: BaseComponent, basis: Basis, corrected: bool, factor: float) -> Estimate:
    try:
        with np.errstate(over="raise", invalid="raise", divide="raise"):
            estimate = component.estimate(basis == "relative", corrected)
        json.dumps(estimate.details, allow_nan=False)
        if estimate.u * factor <= LARGEST:
            return estimate
    except Refusal:
        raise
    except (ArithmeticError, ValueError):  # an infinite figure is a ValueError to json and to fsum
        pass
    raise Refusal("", "These figures differ too much in size to calculate with. Check them and their unit.")


def _names(part: Range) -> list[str]:
    """A unique name for each line.

    A repeated name gets a number. Names that the laboratory gave have priority.
    """
    names: dict[int, str] = {}
    for i, component in sorted(enumerate(part.components), key=lambda entry: not entry[1].name):
        name = stem = component.name or component.TITLE
        number = 1
        while name in names.values():
            name = f"{stem} {(number := number + 1)}"
        names[i] = name
    return [names[i] for i in sorted(names)]

"""A component's standard uncertainty, the figures that led to it, and their basis."""

import math
from dataclasses import dataclass
from typing import Any, Literal, Protocol, Self

from pydantic import BaseModel, ConfigDict

from labmu.metrology.coverage import t_factor, welch_satterthwaite
from labmu.metrology.rounding import percent, significant
from labmu.refusal import Refusal

Basis = Literal["absolute", "relative"]
Term = tuple[float, float]


@dataclass(frozen=True)
class Estimate:
    """A standard uncertainty in its component's own basis, and the JSON of the figures that led to it."""

    u: float
    dof: float
    details: dict[str, Any]

    @classmethod
    def of(cls, terms: list[Term], details: dict[str, Any]) -> Self:
        """The root sum of squares of independent terms (u, degrees of freedom)."""
        return cls(math.hypot(*(u for u, _ in terms)), welch_satterthwaite(terms), details)


class HasDetails(Protocol):
    @property
    def details(self) -> dict[str, Any]: ...


class KindFigures(BaseModel):
    """A component's `details`, with names and types. Code reads them only in this form."""

    model_config = ConfigDict(frozen=True, defer_build=True)

    @classmethod
    def of(cls, source: HasDetails) -> Self:
        """From an estimate, a line of a budget, or a component of a result, whether new or stored."""
        return cls.model_validate(source.details)


def divisor(relative: bool, value: float, field: str, what: str, scatter: float = 0.0) -> float:
    """What a figure is divided by: 1, or the value's magnitude. A mean lost in rounding counts as zero."""
    if not relative:
        return 1.0
    if abs(value) <= 1e-12 * scatter:
        raise Refusal(field, f"{what} is zero, so nothing can be relative to it. Use the absolute basis.")
    return abs(value)


def bias_test(bias: float, terms: list[Term]) -> dict[str, Any]:
    """Whether a bias exceeds its own expanded uncertainty, by Student's t at 95 %."""
    known_to = Estimate.of(terms, {})
    limit = t_factor(0.95, known_to.dof) * known_to.u
    return {"bias_limit": limit, "significant": abs(bias) > limit}


def need_two(count: int, field: str, purpose: str) -> None:
    if count < 2:
        raise Refusal(
            field, f"{purpose} needs at least two results, and there is {count or 'none'}. Add more."
        )


def conversion(given: Basis, wanted: Basis, level: float) -> float:
    """The factor that converts between the relative and the absolute basis at this level."""
    if given == wanted:
        return 1.0
    return abs(level) if wanted == "absolute" else 1 / abs(level)


def written(figure: float, basis: Basis, unit: str = "", digits: int = 2) -> str:
    """A figure as text: in per cent if it is relative, otherwise with its unit."""
    return percent(figure, digits) if basis == "relative" else f"{significant(figure, digits)} {unit}".strip()

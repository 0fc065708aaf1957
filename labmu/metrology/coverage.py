"""From a standard uncertainty and its degrees of freedom to an expanded one."""

import math
from collections.abc import Iterable
from typing import Annotated, Self

from pydantic import Field, field_validator, model_validator
from scipy import special

from labmu.metrology.schema import Number, Part
from labmu.refusal import Refusal


class Coverage(Part):
    """A coverage factor, a coverage probability, or both."""

    k: Annotated[float, Field(strict=True, allow_inf_nan=False, gt=0, le=1000)] | None = None
    probability: Number | None = None

    @field_validator("probability")
    @classmethod
    def _is_a_fraction(cls, probability: float) -> float:
        if not 0 < probability < 1:
            raise Refusal("", "A probability is a fraction between 0 and 1: write 0.95 for 95 %.")
        return probability

    @model_validator(mode="after")
    def _states_something(self) -> Self:
        if self.k is None and self.probability is None:
            raise Refusal("", "State a coverage factor k, a probability, or both.")
        return self

    def factor(self, dof: float) -> float:
        """The k that multiplies u: as stated, or else from Student's t."""
        return self.k or t_factor(self.interval_probability(), dof)

    def interval_probability(self) -> float:
        """The stated probability, or else the one that k has for a normal distribution (GUM G.1.3)."""
        return self.probability or math.erf((self.k or 0) / math.sqrt(2))


def whole_dof(dof: float) -> float:
    """Degrees of freedom rounded down (GUM G.4.1, note 1), but not from 3.9999999999 to 3, nor to 0."""
    return dof if dof < 1 or math.isinf(dof) else math.floor(dof * (1 + 1e-9))


def t_factor(probability: float, dof: float) -> float:
    """Two-sided Student's t at the degrees of freedom rounded down (GUM G.3.2, G.6.4)."""
    tail = (1 - probability) / 2
    return -float(special.ndtri(tail) if dof > 1e15 else special.stdtrit(whole_dof(dof), tail))


# A stated k gets a finding if Student's t is larger by more than this factor.
K_TOO_SMALL = 1.15


def t_coverage(k: float, dof: float) -> float:
    """The probability that ± k u covers, where u has these degrees of freedom."""
    return float(2 * special.stdtr(whole_dof(dof), k) - 1)


def welch_satterthwaite(terms: Iterable[tuple[float, float]], u: float | None = None) -> float:
    """Effective degrees of freedom, u⁴ / Σ(uᵢ⁴ / νᵢ), of terms (uᵢ, νᵢ) (GUM G.4.1).

    `u` is the terms' root sum of squares unless it is given.
    """
    terms = list(terms)
    u = math.hypot(*(u_i for u_i, _ in terms)) if u is None else u
    if u == 0:
        return math.inf
    total = math.fsum((u_i / u) ** 4 / dof_i for u_i, dof_i in terms if math.isfinite(dof_i))
    return 1 / total if total else math.inf

"""A specification's limits, and the rule by which uncertainty is taken into account."""

from enum import StrEnum
from typing import Self

from pydantic import Field, model_validator

from labmu.metrology.schema import Flag, Number, Part
from labmu.refusal import Refusal


class Kind(StrEnum):
    SIMPLE = "simple"
    GUARDED_ACCEPTANCE = "guarded-acceptance"
    GUARDED_REJECTION = "guarded-rejection"
    FOUR_OUTCOMES = "four-outcomes"


NAMES = {
    Kind.SIMPLE: "simple acceptance",
    Kind.GUARDED_ACCEPTANCE: "guarded acceptance",
    Kind.GUARDED_REJECTION: "guarded rejection",
    Kind.FOUR_OUTCOMES: "four outcomes (ILAC-G8)",
}


class Rule(Part):
    """A specification's limits with its decision rule.

    The guard band is `guard_factor` × U, or follows from `risk` at each limit. With neither, it is U.
    """

    lower: Number | None = None
    upper: Number | None = None
    # Whether a result exactly on a limit is within it: “at most”, and not “less than”.
    inclusive: Flag = True
    kind: Kind = Field(default=Kind.SIMPLE, alias="rule")
    guard_factor: Number | None = None
    risk: Number | None = None

    @model_validator(mode="after")
    def _can_decide(self) -> Self:
        if self.lower is None and self.upper is None:
            raise Refusal("upper", "Give an upper limit, a lower limit, or both.")
        if self.lower is not None and self.upper is not None and self.lower >= self.upper:
            raise Refusal("upper", "The upper limit must be above the lower limit. Check both.")
        if self.kind == Kind.SIMPLE and (self.guard_factor, self.risk) != (None, None):
            field = "risk" if self.guard_factor is None else "guard_factor"
            raise Refusal(field, "Simple acceptance has no guard band. Clear this, or choose another rule.")
        if self.guard_factor is not None and self.risk is not None:
            raise Refusal("risk", "Give the guard band as a multiple of U or by a risk, not both.")
        if self.guard_factor is not None and not 0 < self.guard_factor <= 10:
            raise Refusal(
                "guard_factor", "Give a multiple above 0 and up to 10. With 1, the guard band is U."
            )
        if self.risk is not None and not 1e-9 <= self.risk < 0.5:
            raise Refusal(
                "risk", "Give the risk of a wrong decision, above 0 and below 50 %, such as 5 % (0.05)."
            )
        return self

    def describe(self) -> str:
        """
        >>> Rule(upper=2, rule="guarded-rejection", risk=0.05).describe()
        'guarded rejection, guard band for a risk of 5 % at each limit'
        """
        if self.kind == Kind.SIMPLE:
            return f"{NAMES[self.kind]}, no guard band"
        if self.risk:
            return f"{NAMES[self.kind]}, guard band for a risk of {100 * self.risk:.10g} % at each limit"
        times = "" if self.guard_factor in (None, 1) else f"{self.guard_factor:.10g} × "
        return f"{NAMES[self.kind]}, guard band w = {times}U"

    def describe_limits(self) -> str:
        """
        >>> Rule(lower=16, upper=18.5).describe_limits()
        '≥ 16 and ≤ 18.5'
        """
        limits = zip("≥≤" if self.inclusive else "><", (self.lower, self.upper), strict=True)
        return " and ".join(f"{sign} {limit:.15g}" for sign, limit in limits if limit is not None)

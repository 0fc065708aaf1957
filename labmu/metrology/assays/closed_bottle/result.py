"""The result of a closed bottle test. Every figure of degradation, U too, is in % degradation: absolute."""

from typing import Literal

from labmu.metrology.assay import AssayResult
from labmu.metrology.schema import Figures

Verdict = Literal[
    "pass", "fail", "window-missed", "within-uncertainty", "invalid", "unfinished", "no-uncertainty"
]


class DegradationDay(Figures):
    day: int
    mean: float
    bottles: list[float]


class BottleCheck(Figures):
    """One validity criterion. `met` is None if the data for it are missing."""

    name: str
    title: str
    value: float | None
    unit: str
    limit: float
    is_upper_limit: bool
    met: bool | None


class DegradationWindow(Figures):
    """`value` is the most degradation from day `start` to day `end`, or so far if the window is not over.

    It `is_interpolated` where the readings alone do not show on which side of the pass level that lies.
    """

    days: int
    start: float
    end: float
    value: float
    is_over: bool
    is_interpolated: bool


class DegradationUncertainty(Figures):
    """`source_k` is the coverage factor with which the source states it."""

    u: float
    k: float
    U: float
    source: str
    source_k: float


class ClosedBottleResult(AssayResult):
    approach: Literal["closed-bottle"] = "closed-bottle"
    day: int
    value: float
    uncertainty: DegradationUncertainty | None
    pass_level: int
    window: DegradationWindow | None
    verdict: Verdict
    test: list[DegradationDay]
    reference: list[DegradationDay]
    toxicity: list[DegradationDay]
    checks: list[BottleCheck]

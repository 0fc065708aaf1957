"""One sample's result with its uncertainty, as a laboratory reports it."""

from labmu.metrology.rounding import Rounding
from labmu.metrology.sample_estimate import SampleEstimate
from labmu.metrology.schema import Figures
from labmu.metrology.top_down.curve import uncertainty_at
from labmu.metrology.top_down.result import TopDownResult
from labmu.refusal import Refusal

LARGEST = 1e15
USUAL = Rounding()


class SampleResult(Figures):
    """`U`, `k` and `interval` are None where the budget gives no uncertainty. `statement` has no unit."""

    value: float
    dilution: float
    U: float | None = None
    k: float | None = None
    interval: tuple[float, float] | None = None
    statement: str


def estimate_at(result: TopDownResult, value: float, dilution: float) -> SampleEstimate | None:
    """`value` is as reported, with the dilution in it. None where the budget gives no uncertainty."""
    if not (found := uncertainty_at(result, value, dilution)):
        return None
    part = result.ranges[found.range]

    def u_at(level: float) -> float:
        """The u at another level. Outside all ranges, the sample's own range is extended."""
        if there := uncertainty_at(result, level, dilution):
            return there.u
        if result.curve:
            return dilution * result.curve.u_at(level / dilution)
        own = part.u * abs(level) if part.basis == "relative" else found.u
        return max(own, (result.default_U or 0) * abs(level) / part.k)

    return SampleEstimate(
        *(value, found.u, found.k, found.U, part.probability, found.low, found.high),
        as_interval=bool(result.organisms) or found.low != value - found.U,
        dof=part.dof,
        u_at=u_at if result.curve or result.default_U or part.basis == "relative" else None,
    )


def sample_result(
    result: TopDownResult, reading: float, dilution: float = 1.0, rounding: Rounding = USUAL
) -> SampleResult:
    """`reading` is before dilution: the colonies on the filter, or the response (CALA P19-02, A2.9.3)."""
    is_count = result.discipline == "colony-counts"
    if not abs(reading) < LARGEST:
        raise Refusal("reading", "This is too large to be a result. Check it.")
    if is_count and reading < 0:
        raise Refusal("reading", "A count must be 0 or more. Enter the colonies on the filter or plate.")
    if result.organisms and not 0 <= reading <= 100:
        raise Refusal("reading", "A response must be from 0 to 100 %. Enter it in per cent.")
    value = reading * dilution
    if not (found := estimate_at(result, value, dilution)):
        words = f"< {dilution:.6g}" if is_count and not reading else f"{value:.10g}"
        return SampleResult(value=value, dilution=dilution, statement=words)
    return SampleResult(
        value=value,
        dilution=dilution,
        U=found.U,
        k=found.k,
        interval=(found.low, found.high),
        statement=found.statement(rounding),
    )

"""A sample's uncertainty from a top-down budget."""

from budgets.lookup.sample import Status, Unanswered
from labmu.decimals import as_typed
from labmu.metrology.sample_estimate import SampleEstimate
from labmu.metrology.topdown.bounds import holds
from labmu.metrology.topdown.result import TopDownResult
from labmu.metrology.topdown.sample import estimate_at, sample_result


def from_ranges(result: TopDownResult, value: float, dilution: float) -> SampleEstimate:
    found = estimate_at(result, value, dilution)
    if not found or (value < 0 and result.discipline):
        raise _why_not(result, value, dilution)
    return found


def _why_not(result: TopDownResult, value: float, dilution: float) -> Unanswered:
    reading = value / dilution
    stated = sample_result(result, reading, dilution).statement if result.discipline else None
    held = any(holds(part.start, part.to, reading, is_last=False) for part in result.ranges)
    if held and not any(holds(start, to, reading, is_last=False) for start, to in result.empty_ranges):
        return Unanswered(
            Status.NO_UNCERTAINTY,
            "The budget’s U would be zero at this result. Report it without one, or give the budget an "
            "absolute range for low results.",
            stated,
        )
    spans = "; ".join(_span(part.start, part.to) for part in result.ranges)
    what = f"{reading:.10g}" + ("" if dilution == 1 else ", the result before its dilution factor,")
    too_low = all(part.start is not None and reading < part.start for part in result.ranges)
    remedy = "Measure within one, or have a range added."
    if too_low and not result.discipline:
        remedy = (
            "To report such results as “less than”, enter the limit of quantification on the method’s page."
        )
    return Unanswered(
        Status.OUT_OF_RANGE, f"{what} is outside the budget’s ranges ({spans}). {remedy}", stated
    )


def _span(start: float | None, to: float | None) -> str:
    if start is None:
        return "any result" if to is None else f"up to {as_typed(to)}"
    return f"from {as_typed(start)}" if to is None else f"{as_typed(start)} to {as_typed(to)}"

"""Calculating the result of a closed bottle test from its document."""

import math
from collections.abc import Sequence

from labmu.metrology.assays.closed_bottle import checks
from labmu.metrology.assays.closed_bottle.degradation import LAST_DAY, PASS_LEVELS, over_time
from labmu.metrology.assays.closed_bottle.document import ClosedBottleDocument
from labmu.metrology.assays.closed_bottle.result import (
    BottleCheck,
    ClosedBottleResult,
    DegradationDay,
    DegradationUncertainty,
    DegradationWindow,
    Verdict,
)
from labmu.metrology.assays.closed_bottle.window import DAYS, window_of
from labmu.metrology.document import Progress
from labmu.metrology.findings import review
from labmu.metrology.top_down.bounds import holds
from labmu.metrology.top_down.evaluation import evaluate_top_down
from labmu.refusal import Refusal, within


def evaluate(
    document: ClosedBottleDocument,
    *,
    simulate: bool = True,
    progress: Progress | None = None,
    threads: int | None = None,
) -> ClosedBottleResult:
    test = over_time(document, "test")
    reference = over_time(document, "reference")
    if test[0].day > LAST_DAY:
        raise Refusal("readings", f"The test bottles have no reading from day 1 to {LAST_DAY}. Add one.")
    end = [day for day in test if day.day <= LAST_DAY][-1]
    validity, uncertainty = checks.validity(document, end, reference), _uncertainty(document, end.mean)
    level = PASS_LEVELS[document.basis]
    window = window_of(test, DAYS[document.window], level) if document.window in DAYS else None
    result = ClosedBottleResult(
        day=end.day,
        value=end.mean,
        uncertainty=uncertainty,
        pass_level=level,
        window=window,
        verdict=_verdict(end, window, uncertainty, level, validity),
        test=test,
        reference=reference,
        toxicity=over_time(document, "toxicity"),
        checks=validity,
        findings=[],
    )
    found = review(checks.Subject(document, result), checks.CHECKS)
    return result.model_copy(update={"findings": found})


def uncertainty_at(
    document: ClosedBottleDocument, result: ClosedBottleResult, value: float, **sample: object
) -> tuple[float, float, float, float] | None:
    """u, k and the interval of another result in % degradation."""
    found = _uncertainty(document, value)
    return (found.u, found.k, value - found.U, value + found.U) if found else None


def _uncertainty(document: ClosedBottleDocument, value: float) -> DegradationUncertainty | None:
    def expanded(u: float, dof: float | None, source: str, source_k: float) -> DegradationUncertainty | None:
        k = document.coverage.factor(dof or math.inf)
        return DegradationUncertainty(u=u, k=k, U=k * u, source=source, source_k=source_k) if u else None

    if document.stated_U:
        return expanded(
            document.stated_U / document.stated_k, None, document.stated_source, document.stated_k
        )
    if not (budget := document.top_down_budget):
        return None
    with within("top_down_budget.document"):
        result = evaluate_top_down(budget.document)
    source = ", ".join(filter(None, [budget.reference, budget.document.title])) or "a top-down budget"
    for part in result.ranges:
        if holds(part.start, part.to, value, is_last=part is result.ranges[-1]):
            if result.curve:
                return expanded(result.curve.u_at(value), part.dof, source, result.curve.k)
            return expanded(part.u, part.dof, source, part.k)
    return None


def _verdict(
    end: DegradationDay,
    window: DegradationWindow | None,
    uncertainty: DegradationUncertainty | None,
    level: float,
    validity: Sequence[BottleCheck],
) -> Verdict:
    if any(check.met is False or check.value is None for check in validity):
        return "invalid"
    if not uncertainty:
        return "no-uncertainty"
    margin = round(end.mean - level, 9)
    in_window = round(window.value - level, 9) if window else margin
    if min(margin, in_window) > uncertainty.U:
        return "pass"
    if end.day < LAST_DAY:
        return "unfinished"
    if margin < -uncertainty.U:
        return "fail"
    return "window-missed" if in_window < -uncertainty.U else "within-uncertainty"

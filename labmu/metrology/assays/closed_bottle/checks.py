"""The validity criteria and the findings of a closed bottle test."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from labmu.metrology.assays.closed_bottle.degradation import LAST_DAY, PASS_LEVELS, blank_depletions
from labmu.metrology.assays.closed_bottle.document import ClosedBottleDocument
from labmu.metrology.assays.closed_bottle.result import BottleCheck, ClosedBottleResult, DegradationDay
from labmu.metrology.findings import Finding, Severity

CONTROL_DAY, MOST_DIFFERENCE, TOXICITY_LEVEL = 14, 20, 25
UNIT = "% degradation"
NEEDED = {
    "control": f"Add the reference substance’s bottles, read on day {CONTROL_DAY}.",
    "replicates": "Read at least two test bottles on the last day.",
}


class Subject(NamedTuple):
    document: ClosedBottleDocument
    result: ClosedBottleResult


def validity(
    document: ClosedBottleDocument, end: DegradationDay, reference: Sequence[DegradationDay]
) -> list[BottleCheck]:
    control, level = _by_control_day(reference), PASS_LEVELS[document.basis]
    spread = max(end.bottles) - min(end.bottles) if len(end.bottles) > 1 else None
    checks = [
        _check("control", f"Reference substance by day {CONTROL_DAY}", control, UNIT, level, False),
        _check(
            "replicates", f"Difference of replicates on day {end.day}", spread, UNIT, MOST_DIFFERENCE, True
        ),
    ]
    if document.basis == "DOC":
        return checks
    blank = blank_depletions(document)[end.day]
    residual = min(r.value for r in document.readings if r.bottle == "test" and r.day <= end.day)
    return [
        *checks,
        _check(
            "blank",
            f"Blank’s depletion by day {end.day}",
            blank,
            "mg/L",
            document.blank_depletion_limit,
            True,
        ),
        _check(
            "residual",
            "Least oxygen in a test bottle",
            residual,
            "mg/L",
            document.residual_oxygen_limit,
            False,
        ),
    ]


def _by_control_day(days: Sequence[DegradationDay]) -> float | None:
    return max((day.mean for day in days if day.day <= CONTROL_DAY), default=None)


def _check(name: str, title: str, value: float | None, unit: str, limit: float, upper: bool) -> BottleCheck:
    met = None
    if value is not None:
        met = math.isclose(value, limit) or (value < limit) == upper
    return BottleCheck(
        name=name, title=title, value=value, unit=unit, limit=limit, is_upper_limit=upper, met=met
    )


def _finding(code: str, severity: Severity, message: str, remedy: str, clause: str = "OECD 301") -> Finding:
    return Finding(code=code, severity=severity, message=message, remedy=remedy, clause=clause)


def of_validity(subject: Subject) -> Iterator[Finding]:
    for check in subject.result.checks:
        if check.met is False:
            side = "over" if check.is_upper_limit else "under"
            message = f"{check.title} is {check.value:.2f} {check.unit}, {side} the limit of {check.limit:g}."
            yield _finding(
                f"{check.name}-not-met",
                "serious",
                message,
                "Check the readings and the inoculum, and repeat the test.",
            )
        elif check.value is None:
            yield _finding(
                f"{check.name}-not-checked",
                "serious",
                f"{check.title} cannot be checked.",
                NEEDED[check.name],
            )


def of_toxicity(subject: Subject) -> Iterator[Finding]:
    reached = _by_control_day(subject.result.toxicity)
    if subject.document.basis != "DOC" and reached is not None and round(reached, 6) < TOXICITY_LEVEL:
        message = (
            f"The toxicity control reached {reached:.1f} % by day {CONTROL_DAY}, under {TOXICITY_LEVEL} %. "
            "The test substance may inhibit the inoculum, so a low result does not prove that it is not "
            "degradable."
        )
        yield _finding("inhibitory", "serious", message, "Repeat at a lower concentration.")


def of_window(subject: Subject) -> Iterator[Finding]:
    if (window := subject.result.window) and window.is_over and window.is_interpolated:
        message = (
            f"The readings are too far apart to show whether {subject.result.pass_level} % was reached "
            f"within the {window.days}-day window. The answer is based on linear interpolation between the "
            "readings."
        )
        remedy = "Read more often around the window’s start and end."
        yield _finding("window-interpolated", "warning", message, remedy)


def of_course(subject: Subject) -> Iterator[Finding]:
    result = subject.result
    if result.day < LAST_DAY:
        message = f"The result is that of day {result.day}, and the test runs for {LAST_DAY} days."
        yield _finding("ended-early", "warning", message, f"Add the readings of day {LAST_DAY}.")
    if result.test[-1].day > LAST_DAY:
        message = f"Readings after day {LAST_DAY} are shown, but do not count towards the pass level."
        yield _finding("prolonged", "info", message, "Report them as a prolonged test.")
    if not 0 <= round(result.value, 6) <= 100:
        message = f"The degradation, {result.value:.1f} %, lies outside 0 to 100 %."
        remedy = "Check the set-up and the blank, and consider inhibition or nitrification."
        yield _finding("outside-0-to-100", "warning", message, remedy)


def of_uncertainty(subject: Subject) -> Iterator[Finding]:
    result = subject.result
    if not (stated := result.uncertainty):
        remedy = (
            "Choose an approved top-down budget whose ranges hold this result, or state U with its source."
        )
        yield _finding("no-uncertainty", "serious", "The result has no U.", remedy, "ISO/IEC 17025, 7.6.3")
    elif not math.isclose(stated.k, stated.source_k, rel_tol=1e-3):
        message = f"The source’s U has k = {stated.source_k:.3g}. Here it has k = {stated.k:.3g}."
        yield _finding(
            "other-coverage",
            "warning",
            message,
            "Set this test’s coverage to that of the source.",
            "GUM 6.2.1",
        )
    if result.verdict == "within-uncertainty":
        remedy = "Report the result with U, and apply the decision rule agreed with the customer."
        yield _finding(
            "level-within-uncertainty",
            "warning",
            "The pass level lies within U of the result"
            + (", or of the degradation in the window." if result.window else "."),
            remedy,
            "ISO/IEC 17025, 7.8.6",
        )


CHECKS = [of_validity, of_toxicity, of_uncertainty, of_window, of_course]

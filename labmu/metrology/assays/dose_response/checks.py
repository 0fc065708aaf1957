"""The findings of a toxicity test."""

from collections.abc import Iterator, Mapping

from labmu.metrology.assays.dose_response.document import DoseResponseDocument
from labmu.metrology.assays.dose_response.fitted import SIGNIFICANCE
from labmu.metrology.assays.dose_response.result import DoseResponseResult
from labmu.metrology.findings import Finding, Severity, review

VALIDITY = "ISO/IEC 17025, 7.7.1"
REPORTING = "ISO/IEC 17025, 7.8.1.2"
MOST_CONTROL_RESPONSE = 10
REPEAT = "Repeat the test with more replicates, and more concentrations where the effect is partial."
REMEDIES = {
    "no-partial-response": "Report the two concentrations between which the effect sets in (the binomial "
    "method), or repeat the test with concentrations between them.",
    "not-bracketed": "Report the result as beyond the range tested, or repeat the test over a wider range.",
    "not-monotone": "Check the dilutions and the order of the rows. If the pattern is real, report each "
    "concentration’s effect, or use a hormesis model in another program.",
    "control-all-affected": "Find what harmed the control, and repeat the test.",
    "no-scatter": "Enter the responses as they were measured, with their replicates.",
}


def findings(
    document: DoseResponseDocument, result: DoseResponseResult, others: Mapping[str, str]
) -> list[Finding]:
    found = [*_unsupported(result, others), *_control(document, result), *_fit(document, result)]
    return review(found, [iter])


def _finding(code: str, severity: Severity, message: str, remedy: str, clause: str = VALIDITY) -> Finding:
    return Finding(code=code, severity=severity, message=message, remedy=remedy, clause=clause)


def _unsupported(result: DoseResponseResult, others: Mapping[str, str]) -> Iterator[Finding]:
    for estimate in result.estimates:
        if estimate.reason:
            remedy = f"No other method in LabMU gives this estimate. {REMEDIES.get(estimate.reason, REPEAT)}"
            if estimate.name in others:
                remedy = f"Choose {others[estimate.name]}, which gives an {estimate.name} from these data."
            yield _finding(
                estimate.reason,
                "serious",
                f"There is no {estimate.name}: {estimate.explanation}.",
                remedy,
                REPORTING,
            )


def _control(document: DoseResponseDocument, result: DoseResponseResult) -> Iterator[Finding]:
    if all(row.concentration for row in document.counts or document.responses):
        message = "The test has no control, so nothing shows how the organisms respond without the substance."
        yield _finding("no-control", "warning", message, "Add the control’s rows, with the concentration 0.")
    elif result.groups and (control := result.groups[0]).affected:
        seen = f"In the control, {control.affected} of {control.exposed} were affected."
        if result.fit:
            used = (
                f"{seen} Effects are corrected by Abbott’s formula for {result.fit.control_response:.1f} %."
            )
            yield _finding(
                "control-corrected", "info", used, "State the correction with the result.", REPORTING
            )
        if 100 * control.affected > MOST_CONTROL_RESPONSE * control.exposed:
            remedy = "Compare this with your test method’s limit, and repeat the test if it is over it."
            yield _finding(
                "control-response-high", "warning", f"{seen} That is over {MOST_CONTROL_RESPONSE} %.", remedy
            )


def _fit(document: DoseResponseDocument, result: DoseResponseResult) -> Iterator[Finding]:
    if not (fit := result.fit):
        return
    if fit.heterogeneity:
        message = (
            "The counts scatter about the curve by more than random scatter can explain. The limits are "
            f"widened by the heterogeneity factor {fit.heterogeneity:.2f} and by Student’s t."
        )
        yield _finding(
            "heterogeneity", "warning", message, "Look for a disturbed vessel, or use Spearman–Kärber."
        )
    elif fit.lack_of_fit_p is not None and fit.lack_of_fit_p < SIGNIFICANCE:
        message = "The mean responses lie further from the curve than their replicates explain."
        yield _finding("lack-of-fit", "warning", message, "Look at the curve, and try the other plateau.")
    if fit.smoothed:
        message = "The effect did not rise at every step, so neighbouring concentrations were averaged."
        yield _finding("smoothed", "info", message, "Check the counts where the effect falls.")
    if document.responses and document.plateau == "fitted":
        message = (
            "Effects are in per cent of the distance from the control to the fitted plateau, not in per "
            "cent of the control."
        )
        remedy = "If your method defines an effect as a per cent of the control, set the plateau to zero."
        yield _finding("effect-of-span", "info", message, remedy, REPORTING)

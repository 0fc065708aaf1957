"""Calculating the result of a toxicity test from its document."""

from labmu.metrology.assays.dose_response import checks
from labmu.metrology.assays.dose_response.counts import groups, pooled
from labmu.metrology.assays.dose_response.document import DoseResponseDocument
from labmu.metrology.assays.dose_response.fitted import Fitted
from labmu.metrology.assays.dose_response.karber import fit_karber
from labmu.metrology.assays.dose_response.measured import fit_measured
from labmu.metrology.assays.dose_response.quantal import LOGIT, PROBIT, fit_line
from labmu.metrology.assays.dose_response.result import (
    DoseFit,
    DoseResponseResult,
    EffectConcentration,
    Unsupported,
)
from labmu.metrology.document import Progress


def evaluate(
    document: DoseResponseDocument,
    *,
    simulate: bool = True,
    progress: Progress | None = None,
    threads: int | None = None,
) -> DoseResponseResult:
    probability = document.coverage.interval_probability()
    fit, estimates = _estimated(document)
    shown = []
    if document.counts:
        counts = pooled(document.counts)
        shown = groups(counts, (fit.control_response or 0) / 100 if fit else counts.control, probability)
    result = DoseResponseResult(
        probability=probability, estimates=estimates, groups=shown, fit=fit, findings=[]
    )
    others = _other_methods(document) if any(estimate.reason for estimate in estimates) else {}
    return result.model_copy(update={"findings": checks.findings(document, result, others)})


def _fitted(document: DoseResponseDocument) -> Fitted:
    probability = document.coverage.interval_probability()
    if document.responses:
        return fit_measured(document.responses, document.plateau == "fitted", probability)
    if document.fit == "spearman-karber":
        return fit_karber(pooled(document.counts), document.trim, probability)
    return fit_line(pooled(document.counts), PROBIT if document.fit == "probit" else LOGIT, probability)


def _estimated(document: DoseResponseDocument) -> tuple[DoseFit | None, list[EffectConcentration]]:
    def estimate(x: float, **figures: object) -> EffectConcentration:
        return EffectConcentration.model_validate(
            {"name": f"{document.endpoint}{x:g}", "effect": x} | figures
        )

    effects, estimates = list(dict.fromkeys(document.effects)), []
    try:
        fit = _fitted(document)
    except Unsupported as lack:
        return None, [estimate(x, reason=lack.reason, explanation=lack.message) for x in effects]
    for x in effects:
        try:
            at = fit.at(x / 100)
            estimates.append(estimate(x, value=at.value, low=at.low, high=at.high, other_limits=at.other))
        except Unsupported as lack:
            estimates.append(estimate(x, reason=lack.reason, explanation=lack.message))
    return fit.figures if any(e.value for e in estimates) else None, estimates


def _other_methods(document: DoseResponseDocument) -> dict[str, str]:
    """For each estimate, a method that gives it. Each is tried, so that the advice holds."""
    candidates: dict[str, dict[str, object]] = {
        "log-logistic with a plateau of zero": {"plateau": "zero"},
        "log-logistic with a fitted plateau": {"plateau": "fitted"},
    }
    if document.counts:
        candidates = {
            "probit": {"fit": "probit"},
            "trimmed Spearman–Kärber with the trim left empty": {"fit": "spearman-karber", "trim": None},
            "log-logistic": {"fit": "log-logistic"},
        }
    found: dict[str, str] = {}
    for words, change in candidates.items():
        for estimate in _estimated(document.model_copy(update=change))[1]:
            if estimate.value:
                found.setdefault(estimate.name, words)
    return found

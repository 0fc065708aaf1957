"""Presence or absence: the summary statement, and the rates of false results (CALA P19-02, A2.7)."""

from bisect import bisect_left
from collections.abc import Iterator
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, Field
from scipy import special

from labmu.metrology.assay import AssayDocument, AssayResult
from labmu.metrology.confidence import confidence
from labmu.metrology.findings import Finding, listed, review
from labmu.metrology.rounding import percent
from labmu.metrology.schema import WHOLE, Figures, Number, Part, Text
from labmu.refusal import Refusal

CLAUSE = "CALA P19-02, A2.7"
ITEMS = {
    "sources": "Sources of uncertainty",
    "consistency": "Consistency of performance",
    "claims": "Performance claims",
    "strains": "Certificates of test strains",
    "approval": "Approval by technical management",
}
Verdict = Literal["met", "not-met", "too-few", "no-specification", "no-data"]


def _a_rate(limit: float) -> float:
    if not 1e-6 <= limit < 1:
        raise Refusal("", "Give a rate between 0 and 100 % (0.05 in a document). No study can show 0 %.")
    return limit


Limit = Annotated[Number, AfterValidator(_a_rate)]
Tally = Annotated[int, Field(strict=True, ge=0, le=10**7), WHOLE]


class VerificationCounts(Part):
    study: Text = ""
    true_positive: Tally
    false_positive: Tally
    false_negative: Tally
    true_negative: Tally


class QualitativeSettings(Part):
    sources: Text = ""
    consistency: Text = ""
    claims: Text = ""
    strains: Text = ""
    approval: Text = ""
    rates_among: Literal["samples", "results"] = "samples"
    false_positive_limit: Limit | None = None
    false_negative_limit: Limit | None = None
    specification: Text = ""


class QualitativeDocument(QualitativeSettings, AssayDocument):
    approach: Literal["qualitative"]
    verifications: list[VerificationCounts] = []


class FalseRate(Figures):
    """`needed` is the number of samples that would show the limit met, if no more were false."""

    name: str
    false_results: int
    total: int
    rate: float | None = None
    low: float | None = None
    high: float | None = None
    limit: float | None
    verdict: Verdict
    needed: int | None = None


class QualitativeResult(AssayResult):
    approach: Literal["qualitative"] = "qualitative"
    probability: float
    false_positive: FalseRate
    false_negative: FalseRate
    missing: list[str]


Document, Result = QualitativeDocument, QualitativeResult


def evaluate(document: QualitativeDocument, **_: Any) -> QualitativeResult:
    rows, level = document.verifications, confidence(document.coverage)
    tp, fp = sum(row.true_positive for row in rows), sum(row.false_positive for row in rows)
    tn, fn = sum(row.true_negative for row in rows), sum(row.false_negative for row in rows)
    beside_fp, beside_fn = (tn, tp) if document.rates_among == "samples" else (tp, tn)
    result = QualitativeResult(
        probability=level,
        false_positive=_rate("false positive", fp, fp + beside_fp, document.false_positive_limit, level),
        false_negative=_rate("false negative", fn, fn + beside_fn, document.false_negative_limit, level),
        missing=[key for key in ITEMS if not getattr(document, key).strip()],
        findings=[],
    )
    return result.model_copy(update={"findings": review(result, [_missing_items, _rate_findings])})


def exact_interval(x: int, n: int, level: float) -> tuple[float, float]:
    """Clopper and Pearson's two-sided limits for x in n."""
    tail = (1 - level) / 2
    low = special.betaincinv(x, n - x + 1, tail) if x else 0
    high = special.betaincinv(x + 1, n - x, 1 - tail) if x < n else 1
    return float(low), float(high)


def _rate(name: str, false: int, total: int, limit: float | None, level: float) -> FalseRate:
    if not total:
        return FalseRate(name=name, false_results=0, total=0, limit=limit, verdict="no-data")
    low, high = exact_interval(false, total, level)
    verdict: Verdict
    needed = None
    if limit is None:
        verdict = "no-specification"
    elif false / total > limit:
        verdict = "not-met"
    elif high <= limit:
        verdict = "met"
    else:
        verdict, totals = "too-few", range(total, 2 * total + round(1000 / limit))
        needed = total + bisect_left(totals, True, key=lambda n: exact_interval(false, n, level)[1] <= limit)
    return FalseRate(
        name=name,
        false_results=false,
        total=total,
        rate=false / total,
        low=low,
        high=high,
        limit=limit,
        verdict=verdict,
        needed=needed,
    )


def _missing_items(result: QualitativeResult) -> Iterator[Finding]:
    if result.missing:
        titles = listed([f"“{ITEMS[key]}”" for key in result.missing])
        yield Finding(
            code="qualitative-statement-incomplete",
            severity="warning",
            message=f"The statement has nothing under {titles}.",
            clause=CLAUSE,
            remedy="Fill in each item in the set-up.",
        )


def _rate_findings(result: QualitativeResult) -> Iterator[Finding]:
    for rate in (result.false_positive, result.false_negative):
        if rate.verdict != "met":
            message, remedy = _weakness(rate)
            yield Finding(
                code=f"{rate.name.replace(' ', '-')}-{rate.verdict}",
                severity="serious" if rate.verdict == "not-met" else "warning" if rate.total else "info",
                message=message,
                clause=CLAUSE,
                remedy=remedy,
            )


def _weakness(rate: FalseRate) -> tuple[str, str]:
    subject = f"The {rate.name} rate"
    if rate.rate is None or rate.low is None or rate.high is None:
        return (
            f"{subject} is not supported by any verification counts.",
            "Paste counts, or rely on the published rate.",
        )
    if rate.limit is None:
        return f"{subject} has no specification.", "Enter the manufacturer’s or the literature’s rate."
    subject, limit = f"{subject}, {rate.false_results} of {rate.total},", f"{100 * rate.limit:g} %"
    if rate.verdict == "too-few":
        return (
            f"{subject} is within {limit}, but its interval reaches {percent(rate.high)}.",
            f"Test more samples: {rate.needed} in total would show that the limit is met, if no more "
            "results are false.",
        )
    chance = " Its interval includes the specification, so chance may be the cause." * (
        rate.low <= rate.limit
    )
    return (
        f"{subject} exceeds the specified {limit}. That is a non-conformance.{chance}",
        "Record it, find the root cause and correct it.",
    )

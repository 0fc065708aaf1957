"""Most probable numbers with their limits, and the review of unusual combinations (CALA P19-02, A2.6)."""

import math
from collections.abc import Iterator
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from labmu.metrology.assay import AssayDocument, AssayResult
from labmu.metrology.assays.mpn import likelihood
from labmu.metrology.assays.mpn.design import (
    DesignSettings,
    Factor,
    Written,
    combination,
    unit_of,
)
from labmu.metrology.confidence import confidence
from labmu.metrology.findings import Finding, review
from labmu.metrology.rounding import percent
from labmu.metrology.schema import Figures, Part
from labmu.refusal import Refusal, within

CLAUSE = "CALA P19-02, A2.6"
LARGEST_K = 10


class MpnReading(Part):
    sample: Written = ""
    positive: Written
    dilution_factor: Annotated[float, Field(strict=True, ge=1, le=1e12)] = 1


class MpnSettings(DesignSettings):
    per: Factor = 100
    amount_unit: Literal["mL", "g"] = "mL"
    unusual: Literal["category-3", "categories-2-and-3"] = "category-3"


class MpnDocument(MpnSettings, AssayDocument):
    approach: Literal["mpn"]
    results: Annotated[list[MpnReading], Field(min_length=1)]

    @model_validator(mode="after")
    def _results_fit_the_design(self) -> Self:
        levels = self.levels
        if self.coverage.factor(math.inf) > LARGEST_K:
            raise Refusal("coverage", f"MPN limits are meaningless with a k above {LARGEST_K}. Use k = 2.")
        for index, reading in enumerate(self.results):
            with within(f"results.{index}"):
                combination(reading.positive, levels)
        return self


class MpnSample(Figures):
    """With `relation` < or >, `mpn` is the end of the design's range, and one limit is open."""

    name: str
    positive: list[int]
    relation: Literal["=", "<", ">"]
    mpn: float
    u_log10: float | None
    low: float
    high: float | None
    rarity: float
    category: int
    unusual: bool


class MpnResult(AssayResult):
    approach: Literal["mpn"] = "mpn"
    unit: str
    k: float
    probability: float
    samples: list[MpnSample]
    unusual_count: int
    unusual_share: float
    conforms: bool


Document, Result = MpnDocument, MpnResult


def evaluate(document: MpnDocument, **_: Any) -> MpnResult:
    samples = [_sample(document, row, row.sample or f"Row {n}") for n, row in enumerate(document.results, 1)]
    unusual = sum(sample.unusual for sample in samples)
    result = MpnResult(
        unit=unit_of("MPN", document.per, document.amount_unit),
        k=document.coverage.factor(math.inf),
        probability=confidence(document.coverage),
        samples=samples,
        unusual_count=unusual,
        unusual_share=unusual / len(samples),
        conforms=100 * unusual <= len(samples),
        findings=[],
    )
    return result.model_copy(update={"findings": review(result, [_findings])})


def uncertainty_at(
    document: MpnDocument, result: MpnResult, value: float, *, positive: str = "", **_: Any
) -> tuple[float, float, float, float] | None:
    """u in log₁₀ units, k, and the limits of a reported MPN. They depend on its combination of positives."""
    if not positive or value <= 0:
        return None
    found = likelihood.estimate(combination(positive, document.levels), document.levels)
    factor = 10 ** (result.k * found.u_log10)
    return (found.u_log10, result.k, value / factor, value * factor) if found.relation == "=" else None


def _sample(document: MpnDocument, reading: MpnReading, name: str) -> MpnSample:
    design, scale = document.levels, document.per * reading.dilution_factor
    positive = combination(reading.positive, design)
    found, alpha = likelihood.estimate(positive, design), (1 - confidence(document.coverage)) / 2
    if found.relation == "<":
        low, high = 0.0, likelihood.limit_if_all_negative(design, alpha)
    elif found.relation == ">":
        low, high = likelihood.limit_if_all_positive(design, alpha), math.inf
    else:
        factor = 10 ** (document.coverage.factor(math.inf) * found.u_log10)
        low, high = found.mpn / factor, found.mpn * factor
    category = likelihood.category(found.rarity)
    return MpnSample(
        name=name,
        positive=list(positive),
        relation=found.relation,
        mpn=found.mpn * scale,
        u_log10=found.u_log10 if found.relation == "=" else None,
        low=low * scale,
        high=high * scale,
        rarity=found.rarity,
        category=category,
        unusual=category >= (3 if document.unusual == "category-3" else 2),
    )


def _findings(result: MpnResult) -> Iterator[Finding]:
    total = len(result.samples)
    tally = f"Unusual combinations are {result.unusual_count} of {total}, or {percent(result.unusual_share)}"
    if not result.conforms:
        yield Finding(
            code="mpn-unusual-combinations",
            severity="serious",
            message=f"{tally}. More than 1 % is a non-conformance.",
            clause=CLAUSE,
            remedy="Record it, and look for the cause in mixing, dilution, inhibition or reading the tubes.",
        )
    if total < 100:
        yield Finding(
            code="mpn-few-results",
            severity="info",
            message=f"With fewer than 100 results (here {total}), one unusual combination exceeds 1 %.",
            clause=CLAUSE,
            remedy="Paste all MPN results of the period under review.",
        )
    if above := sum(sample.relation == ">" for sample in result.samples):
        yield Finding(
            code="mpn-all-positive",
            severity="info",
            message=f"Every tube is positive in {above} of {total} results, which have only a lower limit.",
            clause=CLAUSE,
            remedy="Dilute such samples further where a figure is needed.",
        )

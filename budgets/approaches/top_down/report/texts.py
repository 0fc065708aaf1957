"""The whole budget: its ranges, and what holds for all of them."""

from dataclasses import dataclass

from budgets.approaches.top_down.report.ranges import RangeView, present_range
from budgets.approaches.top_down.report.sizes import Sizes, range_label
from budgets.rendering import figures
from budgets.rendering.figures import coverage_factor
from budgets.rendering.formulas import Formula, formula
from labmu.metrology import Finding
from labmu.metrology.top_down.document import BiasCorrection, TopDownDocument
from labmu.metrology.top_down.result import Curve, SourceResult, TopDownResult

STATUS_WORDS = {"covered": "Covered", "uncovered": "Not covered", "twice": "Counted twice"}


@dataclass(frozen=True)
class SourceView:
    """A source in one range. `status` is "covered", "uncovered" or "twice"; `verdict` says so in words."""

    name: str
    branch: str
    range: str
    covered_by: str
    status: str
    verdict: str


@dataclass(frozen=True)
class CurvePointView:
    """Bare figures, in the curve's `heading`."""

    level: str
    u: str
    fitted: str


@dataclass(frozen=True)
class CurveView:
    statement: str
    explanation: str
    heading: str
    formulas: tuple[Formula, ...]
    points: tuple[CurvePointView, ...]


@dataclass(frozen=True)
class TopDownView:
    """`target` is empty where there is none. `bias_reason` is the laboratory's own text."""

    unit: str
    ranges: tuple[RangeView, ...]
    sources: tuple[SourceView, ...]
    curve: CurveView | None
    target: str
    bias_decision: str
    bias_reason: str
    findings: tuple[Finding, ...]


def present_top_down(document: TopDownDocument, result: TopDownResult) -> TopDownView:
    """The result must be that of this very document."""
    target, correction = document.target, document.bias_correction
    return TopDownView(
        unit=result.unit,
        ranges=tuple(
            present_range(document, *pair) for pair in zip(document.ranges, result.ranges, strict=True)
        ),
        sources=tuple(_source(source, result) for source in result.sources),
        curve=_curve(document, result, result.curve) if result.curve else None,
        target=f"U of at most {Sizes.of(result.unit, target.basis).stated(target.U)}" if target else "",
        bias_decision="" if document.discipline and not correction else _bias_decision(correction),
        bias_reason=correction.reason if correction else "",
        findings=tuple(result.findings),
    )


def _source(source: SourceResult, result: TopDownResult) -> SourceView:
    return SourceView(
        name=source.name,
        branch=source.branch,
        range=range_label(result.ranges[source.range], result.unit),
        covered_by="; ".join(source.covered_by) or figures.UNDEFINED,
        status=source.status,
        verdict=STATUS_WORDS[source.status],
    )


def _curve(document: TopDownDocument, result: TopDownResult, curve: Curve) -> CurveView:
    sizes = Sizes(result.unit)
    k = coverage_factor(document.coverage, max(result.ranges, key=lambda part: part.k))
    s0, s1 = figures.significant(curve.s0), figures.significant(curve.s1)
    title = "Standard uncertainty of a result x"
    return CurveView(
        statement=figures.with_unit(f"U = {k} × √({s0}² + ({s1} × x)²)", sizes.heading),
        explanation="A result x gets its U from this curve, which is fitted to the ranges at their levels.",
        heading=sizes.heading,
        formulas=(
            formula("Constant part", "s_0", sizes.full(curve.s0), "Eurachem QUAM, E.5"),
            formula(
                "Proportional part",
                "s_1",
                Sizes(result.unit, relative=True).full(curve.s1),
                "Eurachem QUAM, E.5",
            ),
            formula(title, "u = sqrt(s_0^2 + (s_1 * x)^2)", "", "Eurachem QUAM, E.5", s_0=s0, s_1=s1),
        ),
        points=tuple(
            CurvePointView(figures.stored(p.level), sizes.bare(p.u), sizes.bare(p.fitted))
            for p in curve.points
        ),
    )


def _bias_decision(correction: BiasCorrection | None) -> str:
    if correction is None:
        return "No decision on correcting for bias is recorded. The budget takes results as not corrected."
    if correction.corrected:
        return "Results are corrected for bias, so only the uncertainty of the correction enters the budget."
    return "Results are not corrected for bias, so any measured bias enters the budget in full."

"""The few figures of a budget that a table of many analytes shows."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from budgets.approaches.calculations import draft_result
from budgets.approaches.documents import draft_document
from budgets.approaches.reporting_table import headline
from budgets.approaches.top_down.report.sizes import Sizes, range_label
from budgets.methods.analytes import Draft, as_top_down
from budgets.models import Budget, RangeComponent, Series
from budgets.rendering.figures import coverage_factor, stored_percent, with_unit
from labmu.metrology import BudgetDocument, BudgetResult, evaluate
from labmu.refusal import Refusal


class FindingLine(NamedTuple):
    code: str
    severity: str
    message: str


class RangeFigures(NamedTuple):
    """Unrounded. `default` is the default U, if results in this range get it in place of `U`."""

    start: float | None
    to: float | None
    basis: Any
    u_rw: float | None
    u_bias: float | None
    k: float
    U: float
    n: int
    default: float | None
    fit_for_purpose: bool | None
    label: str
    unit: str
    k_text: str
    target: str

    def printed(self, size: float | None, digits: int = 3) -> str:
        return "" if size is None else Sizes.of(self.unit, self.basis).brief(size, digits)

    @property
    def U_text(self) -> str:
        return self.printed(self.U, 2)

    @property
    def default_text(self) -> str:
        return stored_percent(self.default) if self.default else ""


@dataclass(frozen=True)
class Figures:
    """`statement` is U in full. A model has no `ranges`. `has_curve`: results get a curve's U, not a range's.

    Two budgets have the same `digest` only if they have the same document.
    """

    statement: str = ""
    ranges: Sequence[RangeFigures] = ()
    findings: Sequence[FindingLine] = ()
    lacks: str = ""
    has_curve: bool = False
    digest: bytes = b""

    @property
    def n(self) -> int | None:
        return sum(each.n for each in self.ranges) if self.ranges else None

    @property
    def U(self) -> str:
        """As the API's `statement` has it: a single range's U stands without “U = ”."""
        return (
            self.statement.removeprefix("U = ")
            if len(self.ranges) == 1 and not self.has_curve
            else self.statement
        )

    @property
    def shown_ranges(self) -> Sequence[RangeFigures]:
        return () if self.has_curve else self.ranges

    @property
    def serious(self) -> list[FindingLine]:
        return [finding for finding in self.findings if finding.severity == "serious"]


def figures_of_draft(draft: Draft, of_method: Sequence[Series]) -> Figures:
    try:
        document = draft.document(of_method)
        return figures_of(document, evaluate(document, simulate=False))
    except Refusal as refusal:
        if name := _awaits_certificate(draft, of_method):
            return Figures(lacks=f"“{name}” has no certified value yet. Add its certificate.")
        return unfinished(refusal)


def _awaits_certificate(draft: Draft, of_method: Sequence[Series]) -> str:
    """The plan's name for results that are stored, but that a component cannot use without a certificate."""
    empty = [part.component.kind for _, parts in draft.tree for part in parts if not part.series]
    spare = [s for s in of_method if s.kind == Series.Kind.CONTROL and not s.certified_value]
    names = [each.sample_type for each in spare if each not in draft.series]
    return names[0] if RangeComponent.Kind.MATERIALS in empty and len(names) == 1 else ""


def figures_of_budget(budget: Budget) -> Figures:
    """Of any approach, read from the database."""
    try:
        document = draft_document(budget)
        return figures_of(document, draft_result(budget, document))
    except Refusal as refusal:
        return unfinished(refusal)


def unfinished(refusal: Refusal) -> Figures:
    return Figures(lacks=" ".join(dict.fromkeys(problem.message for problem in refusal.problems)))


def figures_of(document: BudgetDocument, result: BudgetResult) -> Figures:
    findings = [FindingLine(each.code, each.severity, each.message) for each in result.findings]
    digest = hashlib.sha256(document.model_dump_json(exclude_defaults=True).encode()).digest()
    if not (top_down := as_top_down(document, result)):
        return Figures(headline(document, result), (), findings, digest=digest)
    document, result = top_down
    target = (
        Sizes.of(document.unit, document.target.basis).brief(document.target.U, 2) if document.target else ""
    )
    ranges = [
        RangeFigures(
            *(part.start, part.to, part.basis, part.u_rw, part.u_bias, part.k, part.U),
            n=sum(c.details.get("n", 0) for c in part.components if c.role == "precision"),
            default=result.default_U if result.uses_default(part) else None,
            fit_for_purpose=part.fit_for_purpose,
            label=range_label(part, document.unit),
            unit=document.unit,
            k_text=coverage_factor(document.coverage, part),
            target=target
            + (f" at {with_unit(f'{part.target_level:g}', document.unit)}" if part.target_level else ""),
        )
        for part in result.ranges
    ]
    return Figures(headline(document, result), ranges, findings, has_curve=bool(result.curve), digest=digest)


def changes_of(now: Figures, before: Figures | None) -> list[float | None]:
    """For each range of `now`, the relative change of its U. None where the ranges cannot be compared."""
    earlier = before.shown_ranges if before else ()
    if [each.basis for each in earlier] != [each.basis for each in now.shown_ranges]:
        return [None] * len(now.shown_ranges)
    return [new.U / old.U - 1 if old.U else None for new, old in zip(now.shown_ranges, earlier, strict=True)]

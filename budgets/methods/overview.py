"""Where each analyte of a method stands."""

from collections.abc import Sequence
from dataclasses import dataclass

from django.db.models import Exists, OuterRef, QuerySet
from django.utils import timezone

from budgets.approaches.calculations import draft_result, says_the_same
from budgets.approaches.documents import draft_document
from budgets.approaches.reporting_table import headline
from budgets.approaches.top_down.report.texts import present_top_down
from budgets.models import Approach, Budget, Method, Revision, State
from labmu.metrology import (
    BudgetDocument,
    BudgetResult,
    Finding,
    TopDownDocument,
    TopDownResult,
    parse_document,
    parse_result,
)
from labmu.refusal import Refusal


@dataclass(frozen=True)
class Figures:
    """As printed. A budget with several ranges, a curve or a model has only `U`, in full."""

    n: int | None = None
    u_rw: str = ""
    u_bias: str = ""
    U: str = ""
    k: str = ""
    findings: Sequence[Finding] = ()
    lacks: str = ""
    document: BudgetDocument | None = None
    result: BudgetResult | None = None

    @property
    def ranges(self) -> Sequence[object]:
        """Unrounded."""
        return self.result.ranges if isinstance(self.result, TopDownResult) else []

    @property
    def serious(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.severity == "serious"]


@dataclass(frozen=True)
class Standing:
    """`figures` are those of the revision in review, which is what would be signed; or else the draft's."""

    method: Method
    budget: Budget | None
    figures: Figures
    latest: Revision | None = None
    approved: Revision | None = None
    draft_changed: bool = False

    @property
    def analyte(self) -> str:
        return self.method.analyte or self.method.name

    @property
    def pending(self) -> Revision | None:
        return self.latest if self.latest and self.latest.is_pending else None

    @property
    def state(self) -> str:
        if self.latest and (self.pending or not self.draft_changed):
            return self.latest.state
        return "unfinished" if self.figures.lacks else "draft"

    @property
    def state_label(self) -> str:
        return self.state.replace("-", " ").capitalize()


def analytes_of(method: Method) -> QuerySet[Method]:
    return Method.objects.filter(name=method.name, code=method.code, matrix=method.matrix)


def budgets_of(method: Method) -> QuerySet[Budget]:
    """The one that has been approved comes first."""
    approved = Exists(Revision.objects.filter(budget=OuterRef("pk"), state=State.APPROVED))
    return method.budgets.order_by(approved.desc(), "id")


def top_down_budget_of(method: Method) -> Budget | None:
    return budgets_of(method).filter(approach=Approach.TOP_DOWN).first()


def standings(method: Method) -> list[Standing]:
    """One for each budget of each analyte, and one for an analyte that has none."""
    rows = []
    for analyte in analytes_of(method):
        found = [_standing(analyte, budget) for budget in budgets_of(analyte)]
        rows += found or [Standing(analyte, None, Figures(lacks="It has no budget yet."))]
    return rows


def draft_figures(budget: Budget) -> Figures:
    try:
        document = draft_document(budget)
        return _figures(document, draft_result(budget, document))
    except Refusal as refusal:
        return Figures(lacks=" ".join(dict.fromkeys(problem.message for problem in refusal.problems)))


def frozen_figures(revision: Revision) -> Figures:
    return _figures(parse_document(revision.document), parse_result(revision.result))


def _standing(method: Method, budget: Budget) -> Standing:
    figures, latest = draft_figures(budget), budget.revisions.first()
    if latest is None:
        return Standing(method, budget, figures)
    changed = figures.document is None or not says_the_same(latest, figures.document)
    if latest.state == State.IN_REVIEW:
        figures = frozen_figures(latest)
    approved = budget.revisions.in_force(timezone.localdate()).first()
    approved = approved or budget.revisions.filter(state=State.APPROVED).first()
    return Standing(method, budget, figures, latest, approved, changed)


def _figures(document: BudgetDocument, result: BudgetResult) -> Figures:
    n = None
    if isinstance(document, TopDownDocument) and isinstance(result, TopDownResult):
        view, n = present_top_down(document, result), _precision_results(document)
        if len(view.ranges) == 1 and not view.curve:
            only = view.ranges[0]
            return Figures(n, only.u_rw, only.u_bias, only.U, only.k, result.findings, "", document, result)
    return Figures(
        n, U=headline(document, result), findings=result.findings, document=document, result=result
    )


def _precision_results(document: TopDownDocument) -> int:
    parts = [component for range_ in document.ranges for component in range_.components]
    return sum(len(getattr(p, "values", ())) + sum(map(len, getattr(p, "groups", ()))) for p in parts)

"""What a person should know before submitting a budget, or before signing its revision."""

from dataclasses import dataclass
from typing import Any

from budgets.approaches.reporting import Gap
from budgets.approaches.reporting_table import reporting_of
from budgets.models import Flag, Justification, Revision, State
from budgets.revisions import flags
from labmu.metrology import BudgetDocument, BudgetResult, Finding


@dataclass(frozen=True)
class Overview:
    """`replaces` is the approved revision of its budget. `flags` are the open ones that it must answer."""

    replaces: Revision | None
    flags: list[Flag]
    targets: list[str]
    findings: list[tuple[Finding, list[Justification]]]
    left_out: int


def overview_of(revision: Revision, document: BudgetDocument, result: BudgetResult) -> Overview:
    approved = revision.budget.revisions.brief().filter(state=State.APPROVED).exclude(pk=revision.pk)
    earlier = flags.watched().filter(budget=revision.budget_id).exclude(pk=revision.pk)
    justifications = list(revision.justifications.all())
    return Overview(
        replaces=approved.first(),
        flags=list(
            Flag.objects.filter(revision__in=earlier.values("pk"), closed_at=None)
            .select_related("revision")
            .defer("revision__document", "revision__result")
        ),
        targets=reporting_of(document).target_verdicts(document, result),
        findings=[
            (finding, [each for each in justifications if each.code == finding.code])
            for finding in result.findings
            if finding.severity != "info"
        ],
        left_out=_left_out(revision.document),
    )


def gaps_in(document: BudgetDocument) -> list[Gap]:
    gaps = []
    if document.method is None:
        gaps.append(Gap("It has no method, so no test report and no LIMS can use it.", "Choose the method"))
    return [*gaps, *reporting_of(document).gaps(document)]


def _left_out(part: dict[str, Any]) -> int:
    inner = (each for key in ("ranges", "components", "materials") for each in part.get(key, ()))
    return len(part.get("left_out", ())) + sum(map(_left_out, inner))

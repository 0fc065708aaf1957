"""The uncertainty register: each method's U in force, with what needs attention first."""

import datetime
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from django.db.models import F, Max, TextChoices

from budgets.models import Budget, Flag, Method, Revision, State

DUE_SOON = datetime.timedelta(days=30)


class Attention(TextChoices):
    """The most urgent first."""

    FAILS = "no-longer-holds", "U no longer holds"
    TWO_IN_FORCE = "two-in-force", "Two in force for one method"
    CHANGED = "changed", "Flagged by a change"
    UPSTREAM = "upstream", "A budget that it uses has a new revision"
    OVERDUE = "review-overdue", "Review overdue"
    DUE = "review-due", "Review due within 30 days"
    IN_REVIEW = "in-review", "In review"
    RETURNED = "returned", "Returned"
    NONE_IN_FORCE = "none-in-force", "None in force"

    @property
    def tone(self) -> str:
        if self in (Attention.FAILS, Attention.TWO_IN_FORCE, Attention.OVERDUE):
            return "serious"
        return {Attention.IN_REVIEW: "info", Attention.NONE_IN_FORCE: ""}.get(self, "warning")


_OF_FLAG = {"data": Attention.FAILS, "change": Attention.CHANGED, "upstream": Attention.UPSTREAM}
_OF_STATE = {
    "computing": Attention.IN_REVIEW,
    "in-review": Attention.IN_REVIEW,
    "returned": Attention.RETURNED,
}
_URGENCY = list(Attention)
_COLUMNS = ("id", "budget_id", "method_id", "number", "state", "title", "statement", "scope", "approver_name")
_DATES = ("effective_from", "review_due", "review_renewed_to")


@dataclass(frozen=True)
class RegisterRow:
    """A revision in force; or a method, or a budget without one, that has none."""

    method_id: int | None
    method: str
    matrix: str
    code: str
    budget_id: int | None
    budget: str
    state: str
    attention: tuple[Attention, ...]
    open_revision_id: int | None
    method_name: str
    analyte: str
    revision_id: int | None = None
    reference: str = ""
    statement: str = ""
    scope: str = ""
    approver_name: str = ""
    has_report: bool = False
    effective_from: datetime.date | None = None
    review_due: datetime.date | None = None

    @property
    def name(self) -> str:
        return self.method or self.budget

    @property
    def repeats_its_name(self) -> bool:
        """Whether the budget's title says no more than its method's name."""
        return self.budget in (self.name, self.method_name, f"{self.name} ({self.matrix})")

    @property
    def why(self) -> str:
        return "; ".join(reason.label for reason in self.attention)

    @property
    def reasons_beside_state(self) -> list[Attention]:
        """Without those that its state already says."""
        return [r for r in self.attention if r != Attention.NONE_IN_FORCE and r.label != self.state]

    def matches(self, search: str) -> bool:
        text = f"{self.method} {self.matrix} {self.code} {self.budget} {self.reference} {self.why}".casefold()
        return all(word in text for word in search.casefold().split())


@dataclass
class _Subject:
    """A method, or a budget without one. `latest` has the last submission of each of its budgets."""

    method: Method | None
    budgets: list[Any]
    in_force: list[Any]
    latest: list[Any]


def register_rows(today: datetime.date) -> list[RegisterRow]:
    """In five queries, none of which reads a document or a result."""
    flags = defaultdict(set)
    for revision_id, kind in Flag.objects.filter(closed_at=None).values_list("revision", "kind"):
        flags[revision_id].add(_OF_FLAG[kind])
    rows = [
        _row(subject, revision, flags[revision.id] if revision else set(), today)
        for subject in _subjects(today)
        for revision in subject.in_force or [None]
    ]
    return sorted(rows, key=_most_urgent_first)


def counts(rows: Sequence[RegisterRow]) -> list[tuple[Attention, int]]:
    counted = [(reason, sum(reason in row.attention for row in rows)) for reason in Attention]
    return [(reason, count) for reason, count in counted if count]


def _subjects(today: datetime.date) -> list[_Subject]:
    methods = {method.pk: _Subject(method, [], [], []) for method in Method.objects.defer("procedure")}
    of_budget, alone = {}, []
    for budget in Budget.objects.values_list("id", "title", "method_id", named=True):
        subject = methods.get(budget.method_id) or _Subject(None, [], [], [])
        subject.budgets.append(budget)
        of_budget[budget.id] = subject
        if subject.method is None:
            alone.append(subject)
    in_force = Revision.objects.in_force(today).annotate(report_pk=F("report__id"))
    for revision in in_force.values_list(*_COLUMNS, *_DATES, "report_pk", named=True):
        if owner := methods.get(revision.method_id) or of_budget.get(revision.budget_id):
            owner.in_force.append(revision)
    last = Revision.objects.order_by().values("budget").annotate(last=Max("id")).values("last")
    for latest in Revision.objects.filter(pk__in=last).values_list(*_COLUMNS, *_DATES, named=True):
        if latest.budget_id in of_budget:
            of_budget[latest.budget_id].latest.append(latest)
    return [*methods.values(), *alone]


def _row(subject: _Subject, revision: Any, flagged: set[Attention], today: datetime.date) -> RegisterRow:
    method, unsettled = subject.method, [r for r in subject.latest if r.state in _OF_STATE]
    reasons = flagged | {_OF_STATE[r.state] for r in unsettled}
    if len(subject.in_force) > 1:
        reasons.add(Attention.TWO_IN_FORCE)
    if revision is None:
        reasons.add(Attention.NONE_IN_FORCE)
    elif (due := revision.review_renewed_to or revision.review_due) and due <= today + DUE_SOON:
        reasons.add(Attention.OVERDUE if due < today else Attention.DUE)
    shared: dict[str, Any] = {
        "method_id": method.pk if method else None,
        "method": str(method or ""),
        "method_name": method.name if method else "",
        "analyte": method.analyte if method else "",
        "matrix": method.matrix if method else "",
        "code": method.code if method else "",
        "attention": tuple(sorted(reasons, key=_URGENCY.index)),
        "open_revision_id": unsettled[0].id if unsettled else None,
    }
    if revision is None:
        return RegisterRow(**shared, **_without_revision(subject))
    return RegisterRow(
        **shared,
        budget_id=revision.budget_id,
        budget=revision.title,
        state="In force",
        revision_id=revision.id,
        reference=Revision(budget_id=revision.budget_id, number=revision.number).reference,
        statement=revision.statement,
        scope=revision.scope,
        approver_name=revision.approver_name,
        has_report=revision.report_pk is not None,
        effective_from=revision.effective_from,
        review_due=revision.review_renewed_to or revision.review_due,
    )


def _without_revision(subject: _Subject) -> dict[str, Any]:
    if subject.latest:
        last = subject.latest[0]
        state = (
            f"In force from {last.effective_from}"
            if last.state == State.APPROVED
            else State(last.state).label
        )
        return {"budget_id": last.budget_id, "budget": last.title, "state": state}
    if subject.budgets:
        return {"budget_id": subject.budgets[0].id, "budget": subject.budgets[0].title, "state": "Draft"}
    return {"budget_id": None, "budget": "", "state": "No budget"}


def _most_urgent_first(row: RegisterRow) -> tuple[int, datetime.date, str]:
    if not row.attention:
        return len(_URGENCY), datetime.date.max, row.name.casefold()
    return _URGENCY.index(row.attention[0]), row.review_due or datetime.date.max, row.name.casefold()

"""What is still open: work that waits for a person, and what to settle before an audit."""

import datetime
from collections.abc import Iterator
from dataclasses import dataclass, replace

from django.db.models import Count, Exists, Min, OuterRef, Q, QuerySet
from django.urls import reverse

from budgets.models import ArrivedFile, Flag, Revision, State
from budgets.models.customer_report import ReportState, ReportSubmission
from budgets.models.revision import PENDING
from budgets.models.selftest import Selftest
from budgets.register.table import Attention, RegisterRow, counts, register_rows
from budgets.revisions.flags import watched
from labmu.accounts.models import Laboratory, User

Submitted = Revision | ReportSubmission
_MOST_SINGLY = 3


@dataclass(frozen=True)
class Task:
    """`person` submitted or returned it, `since` then."""

    name: str
    url: str
    is_returned: bool
    person: str
    since: datetime.datetime
    method: tuple[int, str, str] | None = None  # the id, name and code of a revision's method

    @property
    def verb(self) -> str:
        return "returned" if self.is_returned else "submitted" if self.person else "arrived"


def waiting_for(user: User) -> list[Task]:
    """The oldest first, in six queries at most. Many analytes of one method are one task."""
    tasks = _returned_to(user) if user.may_edit else []
    if user.may_approve:
        tasks += in_review(but_by=user if Laboratory.current().second_person else None)
    return sorted([*_by_method(tasks), *(_files() if user.may_edit else ())], key=lambda task: task.since)


def _by_method(tasks: list[Task]) -> Iterator[Task]:
    found: dict[object, list[Task]] = {}
    for task in tasks:
        found.setdefault((task.method[1:], task.is_returned) if task.method else task, []).append(task)
    for own in found.values():
        first = min(own, key=lambda task: task.since)
        if len(own) <= _MOST_SINGLY or not first.method:
            yield from own
        else:
            state = "returned" if first.is_returned else "in-review"
            url = f"{reverse('analytes', args=[first.method[0]])}?show={state}"
            yield replace(first, name=f"{len(own):,} revisions of {first.method[1]}", url=url)


def _files() -> Iterator[Task]:
    waiting = ArrivedFile.objects.filter(state=ArrivedFile.State.WAITING).annotate(
        method=Min("plan__rows__method")
    )
    for name, plan, method, since in waiting.values_list("filename", "plan__name", "method", "created_at"):
        if method:
            yield Task(f"The file {name} for {plan}", reverse("analytes", args=[method]), False, "", since)


def in_review(but_by: User | None = None) -> list[Task]:
    revisions = Revision.objects.brief().filter(state=State.IN_REVIEW).select_related("method")
    reports = _submissions().filter(report__state=ReportState.IN_REVIEW, closed_at=None)
    submitted: list[Submitted] = [*revisions, *reports]
    return [
        _task(each, False, each.author_name, each.created_at)
        for each in submitted
        if not (but_by and each.author_id == but_by.pk)
    ]


def _returned_to(user: User) -> list[Task]:
    """Until it is submitted again."""
    later = Revision.objects.filter(budget=OuterRef("budget"), pk__gt=OuterRef("pk"))
    revisions = Revision.objects.brief().filter(~Exists(later), state=State.RETURNED, author=user)
    revisions = revisions.select_related("method")
    again = ReportSubmission.objects.filter(report=OuterRef("report"), pk__gt=OuterRef("pk"))
    reports = _submissions().filter(~Exists(again), report__state=ReportState.DRAFT, author=user)
    returned: list[Submitted] = [*revisions, *reports]
    return [_task(each, True, each.closed_by_name, each.closed_at or each.created_at) for each in returned]


def _submissions() -> QuerySet[ReportSubmission]:
    return ReportSubmission.objects.select_related("report").defer("content", "pdf")


def _task(record: Submitted, is_returned: bool, person: str, since: datetime.datetime) -> Task:
    if isinstance(record, Revision):
        method = (record.method.pk, record.method.name, record.method.code) if record.method else None
        return Task(f"Revision {record}", record.get_absolute_url(), is_returned, person, since, method)
    return Task(f"Test report {record.report}", record.report.get_absolute_url(), is_returned, person, since)


@dataclass(frozen=True)
class Readiness:
    """Each of `flags` has the number of issued test reports that cite its revision as `citing`."""

    register: list[RegisterRow]
    flags: list[Flag]
    in_review: list[Task]
    selftest: Selftest | None

    @property
    def needs_attention(self) -> list[RegisterRow]:
        return [row for row in self.register if row.attention]

    @property
    def counts(self) -> list[tuple[Attention, int]]:
        return counts(self.register)


def readiness(today: datetime.date) -> Readiness:
    return Readiness(register_rows(today), list(_open_flags()), in_review(), last_selftest())


def last_selftest() -> Selftest | None:
    return Selftest.objects.defer("pdf").first()


def _open_flags() -> QuerySet[Flag]:
    """Also of a revision that ended with its flag open, if test reports rest on it."""
    flags = Flag.objects.filter(closed_at=None).annotate(citing=Count("revision__citations"))
    matters = Q(revision__in=watched().values("pk")) | Q(revision__state__in=PENDING) | Q(citing__gt=0)
    return (
        flags.filter(matters)
        .select_related("revision")
        .defer("revision__document", "revision__result")
        .order_by("-id")
    )

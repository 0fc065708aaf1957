"""What is still open: work that waits for a person, and what to settle before an audit."""

import datetime
from dataclasses import dataclass

from django.db.models import Count, Exists, OuterRef, Q, QuerySet

from budgets.models import Flag, Revision, State
from budgets.models.customer_report import ReportState, ReportSubmission
from budgets.models.revision import PENDING
from budgets.models.selftest import Selftest
from budgets.register.table import Attention, RegisterRow, counts, register_rows
from budgets.revisions.flags import watched
from labmu.accounts.models import Laboratory, User

Submitted = Revision | ReportSubmission


@dataclass(frozen=True)
class Task:
    """`person` submitted or returned it, `since` then."""

    name: str
    url: str
    is_returned: bool
    person: str
    since: datetime.datetime


def waiting_for(user: User) -> list[Task]:
    """The oldest first, in five queries at most."""
    tasks = _returned_to(user) if user.may_edit else []
    if user.may_approve:
        tasks += in_review(but_by=user if Laboratory.current().second_person else None)
    return sorted(tasks, key=lambda task: task.since)


def in_review(but_by: User | None = None) -> list[Task]:
    revisions = Revision.objects.brief().filter(state=State.IN_REVIEW)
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
    again = ReportSubmission.objects.filter(report=OuterRef("report"), pk__gt=OuterRef("pk"))
    reports = _submissions().filter(~Exists(again), report__state=ReportState.DRAFT, author=user)
    returned: list[Submitted] = [*revisions, *reports]
    return [_task(each, True, each.closed_by_name, each.closed_at or each.created_at) for each in returned]


def _submissions() -> QuerySet[ReportSubmission]:
    return ReportSubmission.objects.select_related("report").defer("content", "pdf")


def _task(record: Submitted, is_returned: bool, person: str, since: datetime.datetime) -> Task:
    if isinstance(record, Revision):
        name, url = f"Revision {record}", record.get_absolute_url()
    else:
        name, url = f"Test report {record.report}", record.report.get_absolute_url()
    return Task(name, url, is_returned, person, since)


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

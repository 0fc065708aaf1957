"""Raising and closing flags, which say that a revision's U may no longer hold."""

from collections.abc import Iterable

from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils import timezone

from budgets.jobs import JobRequest, Kind, place
from budgets.models import Check, Flag, MethodChange, Revision, State
from budgets.models.revision import PENDING
from budgets.models.upstream import key_of, revisions_within
from labmu.accounts.access import check_role
from labmu.accounts.models import Role
from labmu.audit import trail
from labmu.audit.actor import Actor
from labmu.refusal import Refusal


def watched() -> QuerySet[Revision]:
    """The revisions that are in force, or approved for a day still to come."""
    not_ended = Q(ended_on=None) | Q(ended_on__gt=timezone.localdate())
    return Revision.objects.brief().filter(not_ended, approved_at__isnull=False)


def flaggable() -> QuerySet[Revision]:
    """One that is in review too, since its data are older than the news."""
    return watched() | Revision.objects.brief().filter(state__in=PENDING)


def raise_flag(
    revision: Revision, kind: Flag.Kind, message: str, by: Actor, change: MethodChange | None = None
) -> Flag:
    return trail.save(Flag(revision=revision, kind=kind, message=message, change=change), by)


@transaction.atomic
def record_change(change: MethodChange, by: Actor) -> MethodChange:
    trail.save(change, by)
    of_method = Q(method=change.method) | Q(method=None, budget__method=change.method)
    for revision in flaggable().filter(of_method):
        raise_flag(revision, Flag.Kind.CHANGE, f"Change {change}: {change.description}", by, change)
    return change


@transaction.atomic
def check_again(revision: Revision, by: Actor) -> int:
    """Checks run by themselves. This is for when the job of one failed or was cancelled."""
    if not watched().filter(pk=revision.pk).exists():
        raise Refusal(
            "state", f"Revision {revision.number} is not in force, so new data are not compared with it."
        )
    return place(JobRequest(revision.budget, Kind.CHECK, by, revision=revision))


def follow(check: Check, by: Actor) -> None:
    """Too few results neither raise a flag nor clear one."""
    flag = _open_data_flag(check.revision)
    if check.verdict == Check.Verdict.FAILS and not flag:
        raise_flag(check.revision, Flag.Kind.DATA, check.summary, by)
    elif flag and _clears(check):
        flag.closed_at, flag.reason = timezone.now(), "A later check passed."
        trail.save(flag, by)


def leaves_a_flag_open(check: Check) -> bool:
    """Whether it passes its own tests, but cannot repeat the one that raised the open flag."""
    return (
        check.verdict == Check.Verdict.HOLDS and bool(_open_data_flag(check.revision)) and not _clears(check)
    )


def _open_data_flag(revision: Revision) -> Flag | None:
    return revision.flags.filter(kind=Flag.Kind.DATA, closed_at=None).first()


def _clears(check: Check) -> bool:
    """A test that no longer has enough results has not passed. Some tests have an outcome only if they
    fail."""
    failed = check.revision.checks.filter(verdict=Check.Verdict.FAILS).order_by("-as_of").first()
    failures = [test for test in (failed.tests if failed else []) if test["verdict"] == "fails"]
    if check.verdict != Check.Verdict.HOLDS:
        was_recent = {test["test"] for test in failures} == {"recent-change"}
        return check.verdict == Check.Verdict.TOO_FEW and was_recent
    passed = {(test["subject"], test["test"]) for test in check.tests if test["verdict"] == "holds"}
    return all(
        (test["subject"], test["test"]) in passed
        for test in failures
        if test["test"] not in ("recalculation", "recent-change")
    )


@transaction.atomic
def dismiss(flag: Flag, by: Actor, reason: str) -> Flag:
    assert by.user
    check_role(by.user, Role.APPROVER)
    trail.lock()
    flag = Flag.objects.get(pk=flag.pk)
    if flag.closed_at:
        raise Refusal("", f"This flag is already closed: {flag.reason}")
    if not reason.strip():
        raise Refusal("reason", "Say why U still holds. The reason is kept with the revision.")
    flag.closed_at, flag.dismissed_by_name, flag.reason = timezone.now(), str(by.user), reason
    return trail.save(flag, by, reason)


def flag_dependants(ended: Iterable[Revision], news: str, by: Actor) -> None:
    """A document holds its upstream documents in full, so a key in it also shows an indirect use."""
    for old in ended:
        for revision in flaggable().filter(document__contains=key_of(old)):
            _flag(revision, old, news, by)


def flag_if_outdated(revision: Revision, by: Actor) -> None:
    """It can be submitted after the news: on a revision in its last days, or through a third budget."""
    for old in dict.fromkeys(revisions_within(revision.document)):
        if old.state != State.APPROVED:
            _flag(revision, old, f"That revision is {old.get_state_display().lower()}.", by)


def _flag(revision: Revision, old: Revision, news: str, by: Actor) -> None:
    message = f"It builds on {old.reference} (“{old.title}”). {news} Check whether U still holds."
    raise_flag(revision, Flag.Kind.UPSTREAM, message, by)

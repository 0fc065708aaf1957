"""What a reviewer does with a revision: approve it, return it, or withdraw it."""

import calendar
import datetime
from collections.abc import Iterable, Mapping

from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils import timezone

from budgets.jobs import JobRequest, Kind, place
from budgets.models import Revision, State
from budgets.revisions.flags import flag_dependants
from budgets.revisions.signers import check_signer, person
from budgets.revisions.submitting import expect_state, justify, locked, unjustified
from labmu.accounts.access import check_role
from labmu.accounts.attempts import TooManyAttempts
from labmu.accounts.models import Laboratory, Role, User
from labmu.accounts.signing import confirm_password
from labmu.audit import trail
from labmu.audit.actor import Actor
from labmu.refusal import Problem, Refusal


def approve(
    revision: Revision,
    by: Actor,
    password: str,
    *,
    effective_from: datetime.date | None = None,
    review_due: datetime.date | None = None,
    justifications: Mapping[str, str] | None = None,
    also_supersedes: Iterable[Revision] = (),
    note: str = "",
) -> Revision:
    """Sign a revision. Call it outside a transaction, or a wrong password would not be counted."""
    check_signer(revision.author_id, person(by))
    try:
        confirm_password(person(by), password)
    except TooManyAttempts:
        raise
    except Refusal as wrong:
        raise Refusal.of([*_date_problems(revision, effective_from, review_due), *wrong.problems]) from None
    return sign(revision, by, effective_from, review_due, justifications, also_supersedes, note)


@transaction.atomic
def sign(
    revision: Revision,
    by: Actor,
    effective_from: datetime.date | None,
    review_due: datetime.date | None,
    justifications: Mapping[str, str] | None,
    also_supersedes: Iterable[Revision] = (),
    note: str = "",
) -> Revision:
    """The approval itself, for a caller who has passed `check_signer` and `confirm_password`."""
    revision = locked(revision)
    expect_state(revision, State.IN_REVIEW, "approved")
    if justifications:
        justify(revision, justifications, by)
    _require_justifications(revision)
    replaced = _replaced_by(revision, also_supersedes)
    revision.effective_from, revision.review_due = settled_dates(effective_from, review_due, replaced)
    revision.state, revision.approved_at = State.APPROVED, timezone.now()
    revision.approver, revision.approver_name = person(by), str(person(by))
    revision.approver_note = note
    trail.save(revision, by)
    for old in replaced:
        old.state, old.superseded_by, old.ended_on = State.SUPERSEDED, revision, revision.effective_from
        trail.save(old, by)
    earlier = Revision.objects.filter(
        budget=revision.budget_id, number__lt=revision.number, approved_at__isnull=False
    )
    news = f"{revision.reference} is approved in its place, from {revision.effective_from}."
    flag_dependants(dict.fromkeys([*earlier, *replaced]), news, by)
    place(JobRequest(revision.budget, Kind.REPORT, by, revision=revision))
    return revision


@transaction.atomic
def send_back(revision: Revision, by: Actor, comment: str) -> Revision:
    check_role(person(by), Role.APPROVER)
    revision = locked(revision)
    expect_state(revision, State.IN_REVIEW, "returned")
    if not comment.strip():
        raise Refusal("comment", "Say what the author should change.")
    return _close(revision, State.RETURNED, comment, by)


@transaction.atomic
def withdraw(revision: Revision, by: Actor, reason: str) -> Revision:
    """From today it is not in force. The revision that it superseded does not come back."""
    revision = locked(revision)
    check_role(person(by), role_to_withdraw(revision, person(by)))
    today = timezone.localdate()
    if not (revision.is_pending or revision.is_in_force(today)):
        expect_state(revision, State.APPROVED, "withdrawn")
    if not reason.strip():
        raise Refusal("reason", "Say why it is withdrawn. The reason stays with the revision.")
    if revision.approved_at:
        revision.ended_on = today
        flag_dependants([revision], "That revision is withdrawn.", by)
    return _close(revision, State.WITHDRAWN, reason, by)


def role_to_withdraw(revision: Revision, user: User) -> Role:
    """Authors can take back their own submissions."""
    return Role.ANALYST if revision.is_pending and revision.author_id == user.pk else Role.APPROVER


def rivals(revision: Revision) -> QuerySet[Revision]:
    """Approved revisions of the method's other budgets. A LIMS cannot choose between two."""
    others = Revision.objects.brief().filter(state=State.APPROVED).exclude(budget=revision.budget_id)
    return others.filter(method=revision.method_id) if revision.method_id else others.none()


def usual_review_date(start: datetime.date) -> datetime.date:
    years, month = divmod(start.month - 1 + Laboratory.current().review_months, 12)
    year = start.year + years
    return datetime.date(year, month + 1, min(start.day, calendar.monthrange(year, month + 1)[1]))


def _require_justifications(revision: Revision) -> None:
    if findings := unjustified(revision):
        raise Refusal.of(
            Problem(
                f"justifications.{f['code']}",
                f"A serious finding needs a written justification: {f['message']}",
            )
            for f in findings
        )


def _replaced_by(revision: Revision, others: Iterable[Revision]) -> list[Revision]:
    wanted = {other.pk for other in others}
    if wanted and wanted - set(rivals(revision).values_list("pk", flat=True)):
        raise Refusal("also_supersedes", "Name only approved revisions of this method’s other budgets.")
    return list(
        Revision.objects.filter(Q(budget=revision.budget_id) | Q(pk__in=wanted), state=State.APPROVED)
    )


def settled_dates(
    start: datetime.date | None, review_due: datetime.date | None, replaced: list[Revision]
) -> tuple[datetime.date, datetime.date]:
    """Never in the past: results that have left the laboratory were given the U of their day."""
    today = timezone.localdate()
    start = start or today
    earliest = max([today, *(old.effective_from or today for old in replaced)])
    if start < earliest:
        why = "today" if earliest == today else "the revision that it replaces"
        raise Refusal("effective_from", f"It cannot take effect before {why}. Choose {earliest} or later.")
    if start.year > today.year + 10:
        raise Refusal("effective_from", "This is over ten years ahead. Check the year.")
    review_due = review_due or usual_review_date(start)
    if review_due <= start:
        raise Refusal(
            "review_due", f"The next review comes after the day of effect. Choose a day after {start}."
        )
    return start, review_due


def _date_problems(
    revision: Revision, start: datetime.date | None, review_due: datetime.date | None
) -> tuple[Problem, ...]:
    try:
        settled_dates(start, review_due, _replaced_by(revision, ()))
    except Refusal as refusal:
        return refusal.problems
    return ()


def _close(revision: Revision, state: State, comment: str, by: Actor) -> Revision:
    revision.state, revision.comment = state, comment
    revision.closed_by_name, revision.closed_at = str(person(by)), timezone.now()
    return trail.save(revision, by, comment)

"""Signing that a revision in force has been reviewed, and needs no change."""

import datetime

from django.db import transaction
from django.utils import timezone

from budgets.models import PeriodicReview, Revision, State
from budgets.revisions.review import settled_dates
from budgets.revisions.signers import person
from budgets.revisions.submitting import expect_state
from labmu.audit import trail
from labmu.audit.actor import Actor
from labmu.refusal import Refusal


@transaction.atomic
def sign_review(
    revision: Revision, by: Actor, current: str, next_review: datetime.date | None, note: str
) -> PeriodicReview:
    """For a caller who has confirmed an approver's password. `current` is the U that today's data give."""
    trail.lock()
    revision = Revision.objects.get(pk=revision.pk)
    expect_state(revision, State.APPROVED, "reviewed")
    if not revision.is_in_force(timezone.localdate()):
        raise Refusal("", f"Revision {revision.number} is not in force yet, so it needs no review.")
    if revision.flags.filter(closed_at=None).exists():
        raise Refusal("", "It has an open flag. Dismiss the flag, or submit a new revision.")
    _, revision.review_renewed_to = settled_dates(None, next_review, [])
    review = PeriodicReview(revision=revision, reviewer=person(by), reviewer_name=str(person(by)), note=note)
    review.current_statement, review.next_review = current, revision.review_renewed_to
    trail.save(revision, by)
    return trail.save(review, by)

"""Submitting, approving and dismissing flags for many analytes at once, each under the rules for one."""

import datetime
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import Q, QuerySet

from budgets.methods.overview import analytes_of, draft_figures
from budgets.models import Budget, Flag, Revision
from budgets.revisions import flags, review, signers, submitting
from labmu.accounts.access import check_role
from labmu.accounts.models import Role
from labmu.accounts.signing import confirm_password
from labmu.audit import trail
from labmu.audit.actor import Actor
from labmu.refusal import Refusal


@dataclass(frozen=True)
class LeftOut:
    budget: Budget
    reason: str

    @property
    def analyte(self) -> str:
        return analyte_of(self.budget)


@dataclass
class Batch:
    done: list[Revision] = field(default_factory=list)
    left_out: list[LeftOut] = field(default_factory=list)

    def leave_out(self, budget: Budget, refusal: Refusal) -> None:
        self.left_out.append(LeftOut(budget, " ".join(problem.message for problem in refusal.problems)))


def analyte_of(budget: Budget) -> str:
    return (budget.method and budget.method.analyte) or budget.title


@transaction.atomic
def submit_together(
    budgets: Sequence[Budget], by: Actor, note: str = "", justifications: Mapping[str, str] | None = None
) -> Batch:
    """A justification is given by a finding's code, and goes to each budget that has that finding."""
    trail.lock()
    batch = Batch()
    for budget in dict.fromkeys(budgets):
        try:
            serious = draft_figures(budget).serious
            texts = _answers((finding.code for finding in serious), justifications)
            if unanswered := [finding.message for finding in serious if finding.code not in texts]:
                raise Refusal("", f"A serious finding needs a written justification: {' '.join(unanswered)}")
            batch.done.append(submitting.submit(budget, by, note, texts))
        except Refusal as refusal:
            batch.leave_out(budget, refusal)
    return batch


def approve_together(
    chosen: Sequence[Revision],
    by: Actor,
    password: str,
    *,
    effective_from: datetime.date | None = None,
    review_due: datetime.date | None = None,
    justifications: Mapping[str, str] | None = None,
) -> Batch:
    """Call it outside a transaction, or a wrong password would not be counted."""
    signer, batch = signers.person(by), Batch()
    check_role(signer, Role.APPROVER)
    review.settled_dates(effective_from, review_due, [])
    confirm_password(signer, password)
    with transaction.atomic():
        trail.lock()
        for revision in dict.fromkeys(chosen):
            try:
                signers.check_signer(revision.author_id, signer)
                if review.rivals(revision).exists():
                    message = "Another budget of this analyte is approved."
                    raise Refusal("", f"{message} Approve this one on its own, to say which is in force.")
                texts = _answers((f["code"] for f in submitting.unjustified(revision)), justifications)
                batch.done.append(review.sign(revision, by, effective_from, review_due, texts))
            except PermissionDenied as denied:
                batch.left_out.append(LeftOut(revision.budget, str(denied)))
            except Refusal as refusal:
                batch.leave_out(revision.budget, refusal)
    return batch


def like_flags(flag: Flag) -> QuerySet[Flag]:
    """The other open flags of its method's analytes that tell the same news, or that failed checks raised."""
    if not (method := flag.revision.method or flag.revision.budget.method):
        return Flag.objects.none()
    analytes = analytes_of(method)
    # One that has ended needs another answer: what was done about its results.
    ended = flag.revision.ended_on is not None
    among = Revision.objects.all() if ended else flags.flaggable()
    among = among.filter(Q(method__in=analytes) | Q(method=None, budget__method__in=analytes))
    among = among.filter(ended_on__isnull=not ended)
    like = Flag.objects.filter(revision__in=among.values("pk"), kind=flag.kind, closed_at=None)
    if flag.kind != Flag.Kind.DATA:
        like = like.filter(message=flag.message)
    like = like.select_related("revision__budget__method").defer("revision__document", "revision__result")
    return like.exclude(pk=flag.pk).order_by("revision__budget__method__analyte", "id")


@transaction.atomic
def dismiss_together(flag: Flag, others: Iterable[Flag], by: Actor, reason: str) -> Flag:
    """All or none. The others are named, so that none is dismissed unseen."""
    dismissed = flags.dismiss(flag, by, reason)
    like = set(like_flags(flag))
    for other in dict.fromkeys(others):
        if other not in like:
            message = f"Flag {other.pk} is not an open flag like this one, on an analyte of the same method."
            raise Refusal("also_dismisses", f"{message} Leave it out.")
        flags.dismiss(other, by, reason)
    return dismissed


def _answers(codes: Iterable[str], justifications: Mapping[str, str] | None) -> dict[str, str]:
    return {code: text for code in codes if (text := (justifications or {}).get(code, "")).strip()}

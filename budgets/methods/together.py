"""Submitting, approving, reviewing and dismissing flags for many analytes, each under the rules for one."""

import datetime
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import NamedTuple

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import Q, QuerySet

from budgets.approaches.top_down.approach import drawn_by
from budgets.methods.analytes import Analyte, analytes_of, load
from budgets.methods.figures import Figures, changes_of, figures_of, figures_of_budget
from budgets.methods.overview import draft_figures, frozen_figures, remember_frozen
from budgets.models import Budget, Flag, Method, Revision
from budgets.revisions import flags, review, signers, submitting
from budgets.revisions.periodic_review import sign_review
from labmu.accounts.access import check_role
from labmu.accounts.models import Role
from labmu.accounts.signing import confirm_password
from labmu.audit.actor import Actor
from labmu.audit.turns import Turns
from labmu.metrology import evaluate
from labmu.metrology.document import Progress
from labmu.metrology.top_down.findings.stability import MISLEADS
from labmu.refusal import Refusal

_AT_ONCE = 50  # budgets whose documents are in memory together


@dataclass(frozen=True)
class LeftOut:
    budget: Budget
    reason: str

    @property
    def analyte(self) -> str:
        return analyte_of(self.budget)


@dataclass
class Batch:
    """Each of `done` has only its id, its budget's id and its state, since documents are large."""

    done: list[Revision] = field(default_factory=list)
    left_out: list[LeftOut] = field(default_factory=list)

    def leave_out(self, budget: Budget, refusal: Refusal) -> None:
        self.left_out.append(LeftOut(budget, " ".join(problem.message for problem in refusal.problems)))


def analyte_of(budget: Budget) -> str:
    method = budget.method
    if method and method.analyte and method.matrix and budget.title.endswith(f"({method.matrix})"):
        return f"{method.analyte}, {method.matrix}"
    return (method and method.analyte) or budget.title


def submit_together(
    budgets: Sequence[Budget],
    by: Actor,
    note: str = "",
    justifications: Mapping[str, str] | None = None,
    progress: Progress | None = None,
) -> Batch:
    """A justification is given by a finding's code, and goes to each budget that has that finding."""
    batch, budgets = Batch(), list(dict.fromkeys(budgets))

    def submit(turns: Turns, budget: Budget, ready: _Ready | None) -> None:
        if ready and turns.others_changed(ready.analyte.records):
            ready = None
        figures = ready.figures if ready else figures_of_budget(Budget.objects.get(pk=budget.pk))
        texts = _answers((finding.code for finding in figures.serious), justifications)
        try:
            if unanswered := [finding.message for finding in figures.serious if finding.code not in texts]:
                raise Refusal("", f"A serious finding needs a written justification: {' '.join(unanswered)}")
            with transaction.atomic():
                if ready:
                    number = submitting.next_number(ready.budget)
                    revision = submitting.freeze(ready.budget, number, ready.calculated, by, note, texts)
                    remember_frozen(revision, figures)
                else:
                    revision = submitting.submit(budget, by, note, texts)
            batch.done.append(Revision(pk=revision.pk, budget_id=budget.pk, state=revision.state))
        except Refusal as refusal:
            batch.leave_out(budget, refusal)

    for start in range(0, len(budgets), _AT_ONCE):
        turns, some = Turns(), budgets[start : start + _AT_ONCE]
        calculated = _calculated(some)
        turns.write(some, lambda budget: submit(turns, budget, calculated.get(budget.pk)))  # noqa: B023
        if progress:
            progress((start + len(some)) / len(budgets))
    return batch


class _Ready(NamedTuple):
    analyte: Analyte
    budget: Budget
    calculated: submitting.Calculated
    figures: Figures


def _calculated(budgets: Sequence[Budget]) -> dict[int, _Ready]:
    """Before the lock is taken. A budget that is missing here is calculated under the lock."""
    found, wanted = {}, {budget.pk for budget in budgets}
    for analyte in load(Method.objects.filter(budgets__in=wanted).distinct()):
        for draft in (
            each for each in analyte.drafts if each.budget.pk in wanted and not each.budget.is_of_counts
        ):
            with suppress(Refusal):
                document = draft.document(analyte.series)
                result = evaluate(document)
                calculated = submitting.Calculated(document, result, drawn_by(draft.tree))
                found[draft.budget.pk] = _Ready(
                    analyte, draft.budget, calculated, figures_of(document, result)
                )
    return found


def confirm_signer(
    by: Actor, password: str, effective_from: datetime.date | None, review_due: datetime.date | None
) -> None:
    """Call it outside a transaction, or a wrong password would not be counted."""
    check_role(signers.person(by), Role.APPROVER)
    review.settled_dates(effective_from, review_due, [])
    confirm_password(signers.person(by), password)


def approve_together(
    chosen: Sequence[Revision],
    by: Actor,
    *,
    effective_from: datetime.date | None = None,
    review_due: datetime.date | None = None,
    justifications: Mapping[str, str] | None = None,
    note: str = "",
    progress: Progress | None = None,
) -> Batch:
    """For a caller who has passed `confirm_signer`."""
    batch = Batch()

    def approve(revision: Revision) -> None:
        try:
            signers.check_signer(revision.author_id, signers.person(by))
            if review.rivals(revision).exists():
                message = "Another budget of this analyte is approved."
                raise Refusal("", f"{message} Approve this one on its own, to say which is in force.")
            codes = (
                [finding.code for finding in figures[revision.pk].serious] if revision.pk in figures else []
            )
            answered = {each.code for each in revision.justifications.all()} if codes else set()
            texts = _answers((code for code in codes if code not in answered), justifications)
            signed = review.sign(revision, by, effective_from, review_due, texts, note=note)
            batch.done.append(Revision(pk=signed.pk, budget_id=signed.budget_id, state=signed.state))
        except PermissionDenied as denied:
            batch.left_out.append(LeftOut(revision.budget, str(denied)))
        except Refusal as refusal:
            batch.leave_out(revision.budget, refusal)

    figures = frozen_figures(chosen)
    Turns(progress).write(list(dict.fromkeys(chosen)), approve)
    return batch


def review_together(
    chosen: Sequence[Revision],
    by: Actor,
    *,
    review_due: datetime.date | None = None,
    note: str = "",
    progress: Progress | None = None,
) -> Batch:
    """Sign a periodic review that changes nothing. For a caller who has passed `confirm_signer`."""
    batch, approved = Batch(), frozen_figures(chosen)
    current = draft_figures(
        list(Budget.objects.filter(revisions__in=chosen).select_related("method").distinct())
    )

    def sign(revision: Revision) -> None:
        now, then = current[revision.budget_id][0], approved.get(revision.pk, Figures())
        try:
            if any(change is not None and change > MISLEADS - 1 for change in changes_of(now, then)):
                raise Refusal("", "Today’s data give a U that is over a fifth larger. Submit a new revision.")
            sign_review(revision, by, now.statement, review_due, note)
            batch.done.append(revision)
        except Refusal as refusal:
            batch.leave_out(revision.budget, refusal)

    Turns(progress).write(list(dict.fromkeys(chosen)), sign)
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

"""From a draft to a revision that is ready for review."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from django.db import transaction

from budgets.approaches.calculations import (
    current_simulation,
    request_draft_work,
    says_the_same,
    with_settled_simulation,
)
from budgets.approaches.documents import draft_document
from budgets.approaches.reporting_table import headline, reporting_of
from budgets.approaches.table import approach_of
from budgets.jobs import JobRequest, Kind, Outcome, place
from budgets.models import Budget, DrawnSeries, Justification, Revision, State
from budgets.models.revision import PENDING
from budgets.revisions.data_used import record_use
from budgets.revisions.signers import person
from labmu import __version__
from labmu.audit import trail
from labmu.audit.actor import Actor
from labmu.metrology import BudgetDocument, BudgetResult, evaluate, parse_document, parse_result
from labmu.metrology.document import Progress
from labmu.refusal import Refusal


@transaction.atomic
def submit(
    budget: Budget, by: Actor, note: str = "", justifications: Mapping[str, str] | None = None
) -> Revision:
    """Freeze the draft. If it asks for a simulation and has no current one, a worker runs it first."""
    trail.lock()
    budget = Budget.objects.select_related("method").get(pk=budget.pk)
    number = next_number(budget)
    document = with_settled_simulation(budget, draft_document(budget))
    simulation = current_simulation(budget, document)
    result = parse_result(simulation.result) if simulation else evaluate(document, simulate=False)
    if not simulation:
        approach_of(budget).check_simulation(document, result)
    calculated = Calculated(document, result, list(approach_of(budget).series_used(budget)), bool(simulation))
    return freeze(budget, number, calculated, by, note, justifications)


class Calculated(NamedTuple):
    """A draft's document and result, with the series that it uses."""

    document: BudgetDocument
    result: BudgetResult
    uses: list[DrawnSeries]
    is_simulated: bool = False


def next_number(budget: Budget) -> int:
    """That of its next revision. It refuses while another is in review."""
    earlier = list(Revision.objects.filter(budget=budget).values_list("number", "state", "approved_at"))
    if pending := [number for number, state, _ in earlier if state in PENDING]:
        raise Refusal(
            "", f"Revision {pending[0]} is still in review. Have it approved or returned, or withdraw it."
        )
    return sum(approved is not None for *_, approved in earlier) + 1


def freeze(
    budget: Budget,
    number: int,
    calculated: Calculated,
    by: Actor,
    note: str,
    justifications: Mapping[str, str] | None,
) -> Revision:
    """The caller holds the lock, and knows that the draft has not changed since it was calculated."""
    document, result, uses, is_simulated = calculated
    revision = Revision(
        budget=budget,
        method=budget.method,
        number=number,
        state=State.COMPUTING,
        title=budget.title,
        document=document.as_json(),
        author=person(by),
        author_name=str(person(by)),
        note=note,
    )
    if is_simulated or document.monte_carlo is None:
        _complete(revision, document, result)
    trail.save(revision, by)
    record_use(revision, uses, by)
    _add_justifications(revision, result, justifications or {}, by)
    if revision.state == State.COMPUTING:
        place(JobRequest(budget, Kind.MONTE_CARLO, by, revision=revision))
    return revision


def compute(revision: Revision, progress: Progress) -> Outcome:
    document = parse_document(revision.document)
    result = evaluate(document, progress=progress)

    def keep(by: Actor) -> None:
        if (current := locked(revision)).state == State.COMPUTING:  # it may have been withdrawn meanwhile
            _complete(current, document, result)
            trail.save(current, by)

    return Outcome(keep)


@transaction.atomic
def resume(revision: Revision, by: Actor) -> int:
    """Ask again for the simulation or the report of a revision, after its job failed or was cancelled."""
    if revision.state != State.COMPUTING and not revision.approved_at:
        raise Refusal("", f"Revision {revision.number} is not waiting for a simulation or a report.")
    kind = Kind.REPORT if revision.approved_at else Kind.MONTE_CARLO
    return place(JobRequest(revision.budget, kind, by, revision=revision))


@transaction.atomic
def justify(revision: Revision, justifications: Mapping[str, str], by: Actor) -> None:
    """`justifications` gives, for a finding's code, why it is acceptable."""
    revision = locked(revision)
    expect_state(revision, State.IN_REVIEW, "given a justification")
    _add_justifications(revision, parse_result(revision.result), justifications, by)


def frozen_result(revision: Revision) -> dict[str, Any]:
    if revision.result is None:
        raise Refusal("state", "This revision has no result, as its simulation has not run.")
    return dict(revision.result)


def unjustified(revision: Revision) -> list[dict[str, Any]]:
    """The serious findings that nobody has answered."""
    serious = [f for f in (revision.result or {}).get("findings", ()) if f["severity"] == "serious"]
    answered = {justification.code for justification in revision.justifications.all()} if serious else set()
    return [finding for finding in serious if finding["code"] not in answered]


def approved_as(budget: Budget, draft: BudgetDocument) -> Revision | None:
    """The approved revision, if the draft has not changed since."""
    revision = budget.revisions.brief().filter(state=State.APPROVED).first()
    return revision if revision and says_the_same(revision, draft) else None


def locked(revision: Revision) -> Revision:
    """As it is now, and will stay until the transaction ends."""
    trail.lock()
    return Revision.objects.get(pk=revision.pk)


def expect_state(revision: Revision, state: State, action: str) -> None:
    if revision.state == state:
        return
    if revision.state == State.COMPUTING:
        raise Refusal(
            "state", f"Revision {revision.number} is still computing. Wait for its simulation to end."
        )
    now = revision.get_state_display().lower()
    raise Refusal("state", f"Revision {revision.number} is already {now}, so it cannot be {action}.")


def _complete(revision: Revision, document: BudgetDocument, result: BudgetResult) -> None:
    revision.state, revision.software_version = State.IN_REVIEW, __version__
    revision.result, revision.statement = result.as_json(), headline(document, result)
    revision.scope = reporting_of(document).scope(document, result)


def _add_justifications(
    revision: Revision, result: BudgetResult, texts: Mapping[str, str], by: Actor
) -> None:
    codes = list(dict.fromkeys(finding.code for finding in result.findings))
    for code, text in texts.items():
        if code not in codes:
            known = f"Its codes are {', '.join(codes)}." if codes else "It has none."
            raise Refusal(f"justifications.{code}", f"The revision has no finding “{code}”. {known}")
        if text.strip():
            trail.save(
                Justification(revision=revision, code=code, text=text, author_name=str(person(by))), by
            )


@transaction.atomic
def request_work(budget: Budget, kind: Kind, by: Actor) -> int:
    """Queue a job on the draft. If it is approved and unchanged, its report is the revision's."""
    if kind == Kind.MONTE_CARLO and not budget.can_be_simulated:
        raise Refusal("kind", "This budget has no model to simulate. Ask for “evaluate” or “report”.")
    document = draft_document(budget)
    if kind == Kind.REPORT and (approved := approved_as(budget, document)):
        return place(JobRequest(budget, kind, by, revision=approved))
    return request_draft_work(budget, document, kind, by)

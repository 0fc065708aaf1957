"""Drafting the revision that follows an approved one."""

from django.db import transaction

from budgets.approaches.calculations import draft_result, says_the_same
from budgets.approaches.documents import draft_document
from budgets.approaches.reporting_table import headline
from budgets.models import Budget, RangeComponent, State
from budgets.revisions.data_changes import changed_data
from labmu.audit import trail
from labmu.audit.actor import Actor
from labmu.refusal import Refusal


def draft_next(budget: Budget, by: Actor) -> str:
    """Let the draft take the newest results, and say how it then differs from what is approved."""
    opened = [f"“{name}” now takes results after {end} too." for name, end in _open_windows(budget, by)]
    return " ".join([*opened, _beside_the_approved(budget)])


@transaction.atomic
def _open_windows(budget: Budget, by: Actor) -> list[tuple[str, str]]:
    trail.lock()
    opened = []
    for component in RangeComponent.objects.filter(range__budget=budget, end__isnull=False):
        opened.append((str(component), str(component.end)))
        component.end = None
        trail.save(component, by, "To draft the next revision on current data.")
    return opened


def _beside_the_approved(budget: Budget) -> str:
    try:
        draft = draft_document(budget)
        now = headline(draft, draft_result(budget, draft))
    except Refusal as refusal:
        return f"The draft cannot be calculated yet. {refusal.problems[0].message}"
    if not (approved := budget.revisions.filter(state=State.APPROVED).first()):
        return f"The draft gives {now}. Check it, then submit it."
    if says_the_same(approved, draft):
        return (
            f"Nothing has changed since revision {approved.number}. If the budget still describes the "
            "method, submit it as it is: its approval records the review and sets the next date."
        )
    data = "; ".join(
        f"{each.name}: {each.tally}" for each in changed_data(approved.document, draft.as_json())
    )
    return (
        f"{f'Changes in the data: {data}.' if data else 'The data are the same.'} "
        f"Revision {approved.number} has {approved.statement}, and this draft {now}. "
        "Check it, then submit it."
    )

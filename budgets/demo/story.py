"""Fourteen months of a made-up laboratory, through the same changes that its pages would make."""

from contextlib import ExitStack

from budgets import library
from budgets.approaches.documents import import_document
from budgets.demo import routine
from budgets.demo.clock import days_ago
from budgets.demo.customer import issue_test_report, submit_test_report
from budgets.demo.routine import COPPER, LEAD, NITRATE, PHOSPHORUS
from budgets.demo.staff import Staff, staff
from budgets.jobs import Kind
from budgets.models import Budget, Revision
from budgets.register import checks
from budgets.revisions import review, submitting
from budgets.revisions.submitting import request_work
from labmu.accounts.models import Laboratory
from labmu.audit import trail
from labmu.audit.actor import COMMAND_LINE

OVERDUE = "naoh-standardisation"
APPROVED = (
    *("calibration-line", "ammonium", "coliform-duplicates", "daphnia"),
    *("log-counts", "mpn", "presence-absence-made-up"),
)
DRAFTS = ("lead-made-up", "trimmed-spearman-karber", "respiration-made-up", "closed-bottle-made-up")
SIMULATED = "ph-two-point"


def play() -> None:
    """Call it in a transaction. It leaves the budgets' reports and the simulation to the worker."""
    with ExitStack() as employed:
        with days_ago(421, "08:40"):
            people = employed.enter_context(staff())
            _name_the_laboratory()
            first = _submit(_from_library(OVERDUE, people), people)
        with days_ago(420, "14:15"):
            _approve(first, people)
        with days_ago(252, "09:20"):
            waiting = [_submit(_from_library(slug, people), people) for slug in APPROVED]
        with days_ago(250, "15:35"):
            for revision in waiting:
                _approve(revision, people)
        watched = _routine_methods(people)
        issue_test_report(people)
        with days_ago(2, "11:10"):
            _new_controls(watched, people)
            _submit(routine.set_up(COPPER, people.analyst), people)
        with days_ago(1, "15:45"):
            submit_test_report(people)
        for slug in DRAFTS:
            _from_library(slug, people)
        request_work(_from_library(SIMULATED, people), Kind.MONTE_CARLO, people.analyst)


def _name_the_laboratory() -> None:
    laboratory = Laboratory.current()
    laboratory.name = "Demo laboratory (made up)"
    laboratory.address = "No address: this laboratory and its history are made up."
    trail.save(laboratory, COMMAND_LINE)


def _from_library(slug: str, people: Staff) -> Budget:
    return import_document(library.example(slug).document, people.analyst)


def _submit(budget: Budget, people: Staff, note: str = "The first estimate.") -> Revision:
    return submitting.submit(budget, people.analyst, note)


def _approve(revision: Revision, people: Staff) -> Revision:
    reason = "Accepted for the demo, which takes the example’s data as they are."
    reasons = {finding["code"]: reason for finding in submitting.unjustified(revision)}
    return review.approve(revision, people.manager, people.password, justifications=reasons)


def _routine_methods(people: Staff) -> list[Revision]:
    """Nitrate is first submitted with a typing error and a spoilt run, which the manager notices."""
    with days_ago(153, "10:25"):
        nitrate = routine.set_up(NITRATE, people.analyst, slips={11: 52.31, 22: 21.07})
        results = list(routine.controls_of(NITRATE).measurements.all())
        mistyped, spoilt = results[11], results[22]
        first = _submit(nitrate, people)
        phosphorus = _submit(routine.set_up(PHOSPHORUS, people.analyst), people)
        lead = _submit(routine.set_up(LEAD, people.analyst), people)
    with days_ago(152, "13:50"):
        comment = f"The controls of {mistyped.date} and {spoilt.date} are far out. Look for the causes."
        review.send_back(first, people.manager, comment)
    with days_ago(151, "09:05"):
        mistyped.value = 25.31
        trail.save(mistyped, people.analyst, "Two digits were swapped. Checked against the chromatogram.")
        spoilt.exclusion_reason = "Air in the eluent line. The batch was measured again."
        trail.save(spoilt, people.analyst)
        second = _submit(nitrate, people, "One typing error is corrected, and one spoilt run excluded.")
    with days_ago(150, "14:30"):
        watched = [_approve(second, people), _approve(phosphorus, people)]
        _approve(lead, people)
    return watched


def _new_controls(watched: list[Revision], people: Staff) -> None:
    """Nitrate goes on as before, and phosphorus scatters more. Checked now, so the first page shows it."""
    routine.add_controls(NITRATE, 20, people.analyst)
    routine.add_controls(PHOSPHORUS, 20, people.analyst, wider=2.6)
    for revision in watched:
        checks.check(revision, lambda done: None).keep(people.analyst)

"""Converting a request of `budgets.jobs` to a job's row, and back."""

from functools import partial
from typing import Any

from django.db import transaction

from budgets.approaches.calculations import current_simulation
from budgets.jobs import JobRequest, Kind, MethodWork
from labmu.audit import trail
from labmu.audit.actor import Actor, Channel
from labmu.metrology import parse_document
from labmu.refusal import Refusal
from simulations.messages import offer_soon
from simulations.models import Job, Status

MOST_QUEUED = 1000
_QUICK_TRIALS = 10**6


def accept(order: JobRequest | MethodWork, **signal: Any) -> int:
    """Queue a job for the order.

    This is the receiver of `work_requested`. A check that is still queued will see the newest data too.
    """
    if isinstance(order, MethodWork):
        _check_room(order.by)
        return _queue(Job(kind=order.name, document=order.arguments, requested_by=order.by.user), order.by)
    if order.kind == Kind.CHECK:
        queued = Job.objects.filter(revision=order.revision, kind=order.kind.value, status=Status.QUEUED)
        for waiting in queued.order_by().values_list("pk", flat=True):
            return waiting
    if order.revision is None:  # a revision cannot do without its simulation, report and checks
        _check_room(order.by)
    job = Job(
        budget=order.budget,
        kind=order.kind.value,
        document=order.document.as_json() if order.document else None,
        revision=order.revision,
        requested_by=order.by.user,
        lengthy=_is_lengthy(order),
    )
    return _queue(job, order.by)


def _queue(job: Job, by: Actor) -> int:
    trail.save(job, by)
    transaction.on_commit(partial(offer_soon, job.pk), robust=True)
    return job.pk


def order_of(job: Job) -> JobRequest | MethodWork:
    if job.budget is None:  # it does what the page would have done, so the trail names the page
        return MethodWork(job.kind, job.document, Actor(job.requested_by, Channel.PAGE))
    document = parse_document(job.document) if job.document else None
    return JobRequest(job.budget, Kind(job.kind), on_behalf(job), document, job.revision)


def on_behalf(job: Job) -> Actor:
    return Actor(job.requested_by, Channel.WORKER)


def _check_room(by: Actor) -> None:
    trail.lock()  # or two requests could each take the last place
    if Job.objects.filter(requested_by=by.user, revision=None, status=Status.QUEUED).count() >= MOST_QUEUED:
        raise Refusal(
            "",
            f"You have {MOST_QUEUED:,} jobs waiting, which is the most for one user. "
            "Wait until some have run, or cancel some.",
        )


def _is_lengthy(order: JobRequest) -> bool:
    if order.revision and order.kind != Kind.MONTE_CARLO:
        return False
    document = parse_document(order.revision.document) if order.revision else order.document
    assert document
    simulation = document.monte_carlo
    if simulation is None or (isinstance(simulation.trials, int) and simulation.trials <= _QUICK_TRIALS):
        return False
    return order.kind == Kind.MONTE_CARLO or current_simulation(order.budget, document) is None

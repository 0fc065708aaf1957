"""Every change of a job's status. Each is a conditional UPDATE, so that of two rivals only one succeeds."""

from typing import Any

from django.db import IntegrityError, transaction
from django.db.models import F, QuerySet
from django.db.models.functions import Now
from django.utils import timezone

from budgets.jobs import Outcome
from labmu.audit import trail
from labmu.audit.actor import Actor
from labmu.refusal import Refusal
from simulations.models import ACTIVE, Job, Status
from simulations.queueing import on_behalf


def claim(job_id: int, worker: str) -> Job | None:
    """Claim the job for this worker.

    Returns None if the job is not queued, or if it is a long job and the worker already runs a long one.
    """
    try:
        with transaction.atomic():
            claimed = Job.objects.filter(pk=job_id, status=Status.QUEUED).update(
                status=Status.RUNNING, worker=worker, attempts=F("attempts") + 1, heartbeat_at=Now()
            )
            return Job.objects.select_related("budget", "requested_by").get(pk=job_id) if claimed else None
    except IntegrityError:
        return None


def held(job: Job) -> QuerySet[Job]:
    """The job's row, for as long as this attempt at it is the one that counts."""
    return Job.objects.filter(pk=job.pk, status=Status.RUNNING, worker=job.worker, attempts=job.attempts)


def requeue(rows: QuerySet[Job], **more: Any) -> int:
    return rows.update(status=Status.QUEUED, worker="", progress=0.0, **more)


def hand_back(worker: str) -> None:
    """Put a stopping worker's jobs back in the queue.

    The jobs did not cause the stop, so the attempt does not count.
    """
    requeue(Job.objects.filter(status=Status.RUNNING, worker=worker), attempts=F("attempts") - 1)


@transaction.atomic
def finish(job: Job, outcome: Outcome) -> None:
    if row := _take(held(job)):
        outcome.keep(on_behalf(job))
        row.calculation, row.report, row.progress = outcome.calculation, outcome.report, 1.0
        row.told = outcome.told
        _end(row, Status.DONE, on_behalf(job))


@transaction.atomic
def fail(job: Job, refusal: Refusal) -> bool:
    if row := _take(held(job)):
        row.errors = refusal.as_json()["errors"]
        _end(row, Status.FAILED, on_behalf(job), reason=str(refusal))
    return row is not None


@transaction.atomic
def cancel(job: Job, by: Actor) -> None:
    """Cancel the job. A job that has already ended is not changed."""
    if row := _take(Job.objects.filter(pk=job.pk, status__in=ACTIVE)):
        _end(row, Status.CANCELLED, by)


def _take(rows: QuerySet[Job]) -> Job | None:
    """Lock and return the one job in `rows`, if there is one. The lock lasts until the transaction ends."""
    trail.lock()
    return rows.get() if rows.update(heartbeat_at=Now()) else None


def _end(row: Job, status: Status, by: Actor, reason: str = "") -> None:
    row.status, row.ended_at = status, timezone.now()
    if row.budget_id is None:  # its arguments may hold a whole file
        row.document = None
    trail.save(row, by, reason)

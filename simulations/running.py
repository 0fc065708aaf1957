"""Running one attempt at one job."""

import logging
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from threading import Event, Thread

from django.conf import settings
from django.db import InterfaceError, OperationalError, connection
from django.db.models.functions import Now

from budgets import work
from labmu.refusal import Refusal
from simulations.messages import offer
from simulations.models import SILENCE, Job, Status
from simulations.queueing import order_of
from simulations.transitions import claim, fail, finish, held

HEARTBEAT_SECONDS = SILENCE.total_seconds() / 5
PROGRESS_SECONDS = 0.3
OUTAGE = (OperationalError, InterfaceError)

log = logging.getLogger(__name__)


class Withdrawn(Exception):
    """The job was cancelled, deleted with its budget, or given to another worker."""


def run_job(job_id: int, worker: str) -> None:
    try:
        if job := claim(job_id, worker):
            log.info("Job %s (%s) begins attempt %s", job.pk, job.kind, job.attempts)
            with _heartbeat(job):
                _attempt(job)
            log.info("Job %s has left the worker", job.pk)
            if job.lengthy:
                waiting = Job.objects.filter(status=Status.QUEUED, lengthy=True).order_by("id")
                offer(waiting.values_list("id", flat=True)[:1])
    except OUTAGE as error:
        log.warning("Job %s will be tried again, as the database does not answer: %s", job_id, error)


def _attempt(job: Job) -> None:
    try:
        finish(job, work.perform(order_of(job), _Progress(job)))
    except Withdrawn:
        pass
    except OUTAGE:
        raise
    except Refusal as refusal:
        fail(job, refusal)
    except MemoryError:
        fail(job, Refusal("", "The worker ran out of memory. Ask for fewer trials or fewer outputs."))
    except Exception:
        message = f"A fault in LabMU stopped this job. The worker’s log has the details, under job {job.pk}."
        if fail(job, Refusal("", message)):
            log.exception("Job %s failed", job.pk)


class _Progress:
    """The progress callback.

    It is called between blocks of work, the only place where a thread can be stopped.
    """

    def __init__(self, job: Job) -> None:
        self.job = job
        self.started = self.stored = time.monotonic()

    def __call__(self, fraction: float) -> None:
        now, minutes = time.monotonic(), settings.JOB_MINUTES
        if now - self.started > 60 * minutes:
            raise Refusal(
                "",
                f"This job was stopped at the time limit of {minutes:g} minutes. Ask for fewer trials, or "
                "ask your admin to raise LABMU_JOB_MINUTES.",
            )
        if now - self.stored >= PROGRESS_SECONDS:
            self.stored = now
            with _through_an_outage():
                if not held(self.job).update(progress=min(max(fraction, 0.0), 1.0), heartbeat_at=Now()):
                    raise Withdrawn


@contextmanager
def _heartbeat(job: Job) -> Iterator[None]:
    """Send the job's heartbeat from a separate thread, because sorting and typesetting report no progress."""
    ended = Event()

    def beat() -> None:
        while not ended.wait(HEARTBEAT_SECONDS):
            with _through_an_outage():
                held(job).update(heartbeat_at=Now())
        connection.close()

    Thread(target=beat, name="labmu-heartbeat", daemon=True).start()
    try:
        yield
    finally:
        ended.set()


@contextmanager
def _through_an_outage() -> Iterator[None]:
    """Let the work continue while the database restarts. The next query opens a new connection."""
    try:
        yield
    except OUTAGE:
        with suppress(*OUTAGE):
            connection.close()

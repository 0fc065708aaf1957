"""The sweep, which every worker runs: it finds jobs whose worker died or whose message was lost."""

import logging
import socket
from threading import Event

from django.db import Error as DatabaseError
from django.db import connection, transaction
from django.db.models.functions import Now

from labmu.heartbeat import announce
from labmu.refusal import Refusal
from simulations.messages import offer
from simulations.models import SILENCE, Job, Status
from simulations.transitions import fail, held, requeue

MOST_ATTEMPTS = 3
SWEEP_SECONDS = SILENCE.total_seconds() / 10
OFFER_AGAIN_AFTER = SILENCE / 4

log = logging.getLogger(__name__)


def keep_sweeping(stopping: Event) -> None:
    while not stopping.is_set():
        try:
            sweep()
            announce(socket.gethostname())
        except DatabaseError as error:
            log.warning("Jobs wait for the database, which does not answer: %s", error)
        except Exception:  # without this thread nothing would ever be recovered
            log.exception("The sweep of jobs failed")
        connection.close()  # the worker may fork, and the database may restart
        stopping.wait(SWEEP_SECONDS)


def sweep() -> None:
    # The database's clock is the one that all workers share.
    for job in Job.objects.filter(status=Status.RUNNING, heartbeat_at__lt=Now() - SILENCE).defer("document"):
        _recover(job)
    waiting = Job.objects.filter(status=Status.QUEUED, heartbeat_at__lt=Now() - OFFER_AGAIN_AFTER)
    job_ids = list(waiting.order_by("id").values_list("id", flat=True))
    if job_ids and offer(job_ids):
        waiting.filter(id__in=job_ids).update(heartbeat_at=Now())


@transaction.atomic
def _recover(job: Job) -> None:
    still_silent = held(job).filter(heartbeat_at__lt=Now() - SILENCE)
    if job.attempts < MOST_ATTEMPTS:
        if requeue(still_silent):
            log.warning("Job %s is queued again, as its worker %s has gone", job.pk, job.worker)
    elif still_silent.exists():
        message = (
            f"The worker stopped {job.attempts} times while it ran this job, perhaps for lack of memory. "
            "Ask for fewer trials or fewer outputs, or look in the worker’s log."
        )
        if fail(job, Refusal("", message)):
            log.error("Job %s has failed, as its worker stopped %s times", job.pk, job.attempts)

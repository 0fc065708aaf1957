"""Sending messages that tell the workers about a job.

A message may be lost or sent twice. The sweep finds a lost job, and the claim stops a job from running twice.
"""

import logging
import time
from collections.abc import Iterable
from threading import Lock, Thread

from kombu.exceptions import OperationalError

from labmu.celery import app, broker_connection

TASK = "simulations.run_job"
_BURST_SECONDS = 0.01
_waiting: list[int] = []
_waiting_lock = Lock()

log = logging.getLogger(__name__)


def offer(job_ids: Iterable[int]) -> bool:
    """Send a message for each job, and return whether the broker accepted the messages."""
    with broker_connection() as broker:
        try:
            for job_id in job_ids:
                app.send_task(TASK, args=[job_id], connection=broker, retry=False, ignore_result=True)
        except (OperationalError, *broker.connection_errors, *broker.channel_errors) as error:
            log.warning("Jobs wait for the broker, which does not answer: %s", error)
            return False
    return True


def offer_soon(job_id: int) -> None:
    """Offer the job in the background, so that a request does not wait for a broker that may be down."""
    with _waiting_lock:
        _waiting.append(job_id)
        if len(_waiting) == 1:
            Thread(target=_offer_waiting, name="labmu-offer", daemon=True).start()


def _offer_waiting() -> None:
    """The jobs of one transaction come in a burst, and can share a thread and a connection."""
    time.sleep(_BURST_SECONDS)
    with _waiting_lock:
        job_ids = _waiting.copy()
        _waiting.clear()
    offer(job_ids)

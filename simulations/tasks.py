"""What a Celery worker does, embedded or not."""

import secrets
import socket
from contextlib import suppress
from threading import Event, Thread
from typing import Any

from celery import signals

from labmu.celery import app
from simulations.mail import keep_mailing
from simulations.messages import TASK
from simulations.recovery import keep_sweeping
from simulations.running import OUTAGE, run_job
from simulations.transitions import hand_back

# A pool's processes inherit this name. Celery's own is the same for two workers on one machine.
WORKER = f"{socket.gethostname()}-{secrets.token_hex(4)}"

stopping = Event()


@app.task(name=TASK)
def run(job_id: int) -> None:
    if not stopping.is_set():
        run_job(job_id, WORKER)


@signals.worker_ready.connect
def start_sweeping(**signal: Any) -> None:
    Thread(target=keep_sweeping, args=[stopping], name="labmu-sweep", daemon=True).start()
    Thread(target=keep_mailing, args=[stopping], name="labmu-mail", daemon=True).start()


@signals.worker_shutting_down.connect
def stop_working(**signal: Any) -> None:
    """Stop the worker's jobs at once.

    Celery would wait for a simulation to end, and a container is killed long before that.
    """
    stopping.set()
    with suppress(*OUTAGE):  # then a sweep finds the jobs
        hand_back(WORKER)

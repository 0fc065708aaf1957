"""The worker that `labmu serve` runs in its own process where there is no Redis."""

import logging
import socket
from collections.abc import Iterator
from contextlib import contextmanager
from threading import Thread

from celery import signals

from labmu.celery import app
from labmu.heartbeat import announce
from simulations import tasks
from simulations.transitions import hand_back


@contextmanager
def embedded_worker() -> Iterator[None]:
    # Unlike app.Worker, the controller leaves the process's signals and logging alone.
    app.set_default()
    worker = app.WorkController(
        pool_cls="threads",
        without_heartbeat=True,
        without_mingle=True,
        without_gossip=True,
        ready_callback=signals.worker_ready.send,
    )
    Thread(target=worker.start, name="labmu-worker", daemon=True).start()
    announce(socket.gethostname())  # before its first sweep, which may come after the first request
    try:
        yield
    finally:
        tasks.stopping.set()
        # Its thread ends with the process, and would report a last message that the closed pool refuses.
        logging.getLogger("celery.worker").disabled = True
        hand_back(tasks.WORKER)  # a running job notices at its next block, and its thread ends

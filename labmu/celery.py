"""The Celery app: `celery -A labmu worker`.

A message holds only a job's id; the job's state is in the database.
"""

import logging
import os
from typing import Any

from celery import Celery, signals
from django.conf import settings
from kombu import Connection

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "labmu.settings")
# Celery would let another program's variables override REDIS_URL.
for _name in ("BROKER_URL", "BROKER_READ_URL", "BROKER_WRITE_URL", "RESULT_BACKEND"):
    os.environ.pop(f"CELERY_{_name}", None)

BROKER_TIMEOUT = 2


def _configuration() -> dict[str, Any]:
    embedded = not settings.REDIS_URL
    return {
        "broker_url": settings.REDIS_URL or "memory://localhost/",
        "broker_transport_options": {"polling_interval": 0.05} if embedded else {"socket_keepalive": True},
        "broker_connection_max_retries": None,
        "broker_channel_error_retry": True,
        "imports": ["simulations.tasks"],
        "task_default_queue": "labmu",
        "task_ignore_result": True,
        # At most one of the four runs a long simulation.
        "worker_concurrency": 4,
        # The memory transport's loop acknowledges only every two seconds, so a limit would stall it.
        "worker_prefetch_multiplier": 0 if embedded else 1,
        "worker_enable_remote_control": not embedded,
    }


app = Celery("labmu")
app.add_defaults(_configuration)


@signals.setup_logging.connect
def keep_our_log(loglevel: int, **signal: Any) -> None:
    """Keep LabMU's log format in a worker. Celery leaves logging alone if this signal has a receiver."""
    if loglevel < logging.WARNING:  # the default of --loglevel
        logging.getLogger().setLevel(loglevel)


def broker_connection() -> Connection:
    """A connection that fails at once where a worker's would wait for the broker to return."""
    return app.connection_for_write(
        connect_timeout=BROKER_TIMEOUT,
        transport_options={
            "max_retries": 0,
            "socket_connect_timeout": BROKER_TIMEOUT,
            "socket_timeout": BROKER_TIMEOUT,
        },
    )

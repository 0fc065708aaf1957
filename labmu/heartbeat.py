"""Whether any worker is running.

Each worker writes a heartbeat key at every sweep, which expires if the worker stops.
"""

import math
import time
from contextlib import suppress

import redis
from django.conf import settings

from labmu.celery import BROKER_TIMEOUT

ANYWHERE = "*"

_embedded_until = -math.inf


def announce(host: str) -> None:
    """Write this worker's heartbeat key."""
    global _embedded_until
    if not settings.REDIS_URL:
        _embedded_until = time.monotonic() + settings.RECOVERY_SECONDS
        return
    with suppress(redis.RedisError), _redis() as client:  # Celery itself logs a broker that is down
        for place in (host, ANYWHERE):
            client.set(_key(place), 1, ex=math.ceil(settings.RECOVERY_SECONDS))


def has_worker(host: str = ANYWHERE) -> bool:
    if not settings.REDIS_URL:
        return time.monotonic() < _embedded_until
    try:
        with _redis() as client:
            return bool(client.exists(_key(host)))
    except redis.RedisError:
        return False


def _key(host: str) -> str:
    return f"labmu:worker:{host}"


def _redis() -> redis.Redis:
    return redis.Redis.from_url(
        settings.REDIS_URL, socket_timeout=BROKER_TIMEOUT, socket_connect_timeout=BROKER_TIMEOUT
    )

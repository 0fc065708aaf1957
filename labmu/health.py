"""`GET /healthz`. It needs no login, so it tells nothing but what answers."""

from django.contrib.auth.decorators import login_not_required
from django.db import Error as DatabaseError
from django.db import connection
from django.http import HttpRequest, JsonResponse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe
from kombu.exceptions import OperationalError

from labmu.celery import broker_connection
from labmu.heartbeat import has_worker


@login_not_required
@require_safe
@never_cache
def healthz(request: HttpRequest) -> JsonResponse:
    database, broker = _database_answers(), _broker_answers()
    parts = {"database": database, "broker": broker, "workers": broker and has_worker()}
    states = {name: "ok" if answers else "down" for name, answers in parts.items()}
    if not (database and broker):
        return JsonResponse({"status": "down"} | states, status=503)
    # Pages work without a worker, so this must not make a proxy take the server away.
    return JsonResponse({"status": "ok" if parts["workers"] else "degraded"} | states)


def _database_answers() -> bool:
    try:
        with connection.cursor() as cursor:
            cursor.execute("SELECT 1")
    except DatabaseError:
        return False
    return True


def _broker_answers() -> bool:
    with broker_connection() as broker:
        try:
            broker.ensure_connection(max_retries=0)
        except (OperationalError, *broker.channel_errors):
            return False
    return True

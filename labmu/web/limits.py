"""The limits on a request's size and on the rate of requests. docs/reference/limits.md states them."""

import hashlib
import math
import threading
import time
from collections import Counter

from django.conf import settings
from django.core.exceptions import RequestDataTooBig, TooManyFieldsSent, TooManyFilesSent
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render

from labmu.web.middleware import Handler

# Up to this size an upload reaches its form, which refuses it beside its field and keeps what was typed.
LARGEST_UPLOAD = 100 * 2**20
_NOT_SAVED = "Nothing is saved. Go back to find your entries, and"


def within_limits(get_response: Handler) -> Handler:
    tally = Tally()

    def middleware(request: HttpRequest) -> HttpResponse:
        return _too_often(request, tally) or _too_large(request) or get_response(request)

    return middleware


class Tally:
    """Each caller's requests in the current minute. It is kept in memory, so that reading never writes."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._counts = Counter[object]()
        self._ends = -math.inf

    def seconds_to_wait(self, caller: object, most: int, now: float) -> int:
        with self._lock:
            if now >= self._ends:
                self._counts, self._ends = Counter(), now + 60
            self._counts[caller] += 1
            return math.ceil(self._ends - now) if self._counts[caller] > most else 0


def _too_often(request: HttpRequest, tally: Tally) -> HttpResponse | None:
    most = settings.REQUESTS_PER_MINUTE
    if not most or (caller := _caller(request)) is None:
        return None
    if not (seconds := tally.seconds_to_wait(caller, most, time.monotonic())):
        return None
    message = f"There were more than {most:,} requests in a minute. Try again in {seconds} s."
    response = _refused(request, 429, "Too many requests", message)
    response["Retry-After"] = seconds
    return response


def _caller(request: HttpRequest) -> object:
    """Whom the request counts against: a token, or else a signed-in user.

    Signing in has its own limit, and a health check has none.
    """
    scheme, _, secret = request.headers.get("Authorization", "").strip().partition(" ")
    if _is_api(request) and scheme.lower() == "bearer":
        return hashlib.sha256(secret.strip().encode(errors="replace")).digest()
    return None if request.path_info == "/healthz" else request.user.pk


def _too_large(request: HttpRequest) -> HttpResponse | None:
    """The refusal of a form that is too large.

    The API refuses a large body as it reads it. For a form, Django would give a bare 400.
    """
    if request.method != "POST" or _is_api(request):
        return None
    try:
        _read_form(request)
    except RequestDataTooBig:
        most = settings.DATA_UPLOAD_MAX_MEMORY_SIZE // 2**20
        message = f"What was sent is larger than {most} MB. {_NOT_SAVED} send the data in parts."
    except (TooManyFieldsSent, TooManyFilesSent):
        message = f"The form has too many fields or files. {_NOT_SAVED} send fewer rows at a time."
    else:
        return None
    return _refused(request, 413, "The request is too large", message)


def _read_form(request: HttpRequest) -> object:
    length = request.META.get("CONTENT_LENGTH", "")
    if str(length).isdecimal() and int(length) > LARGEST_UPLOAD:
        raise RequestDataTooBig
    return request.POST


def _is_api(request: HttpRequest) -> bool:
    return request.path_info.startswith("/api/v")


def _refused(request: HttpRequest, status: int, title: str, message: str) -> HttpResponse:
    if _is_api(request):
        return JsonResponse({"errors": [{"field": "", "message": message}]}, status=status)
    return render(request, "errors/past_a_limit.html", {"title": title, "message": message}, status=status)

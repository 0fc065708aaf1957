"""Turning every API error into the response `{"errors": [{"field", "message"}]}`."""

import logging
from collections.abc import Iterator, Mapping
from typing import Any

from django.conf import settings
from django.core.exceptions import PermissionDenied, RequestDataTooBig, SuspiciousOperation
from django.core.signals import got_request_exception
from django.http import Http404
from rest_framework import exceptions
from rest_framework.response import Response
from rest_framework.settings import api_settings

from labmu import busy
from labmu.accounts.attempts import TooManyAttempts
from labmu.api.access import HOW_TO_SIGN
from labmu.audit.versions import Stale
from labmu.refusal import Problem, Refusal

logger = logging.getLogger(__name__)


def error_response(error: Exception, context: Mapping[str, Any]) -> Response:
    if isinstance(error, exceptions.ValidationError):
        error = Refusal.of(_problems(error.detail))
    if isinstance(error, Stale):
        status, problems = 412, error.problems
    elif isinstance(error, Refusal):
        status, problems = 429 if isinstance(error, TooManyAttempts) else 400, error.problems
    else:
        status, message = _status_and_message(error, context)
        problems = (Problem("", message),)
    errors = [{"field": _encodable(p.field), "message": _encodable(p.message)} for p in problems]
    return Response({"errors": errors}, status, headers=_headers(error))


def _headers(error: Exception) -> dict[str, str]:
    if isinstance(error, TooManyAttempts):
        return {"Retry-After": str(error.seconds)}
    if busy.is_busy(error):
        return {"Retry-After": str(busy.RETRY_SECONDS)}
    challenge = getattr(error, "auth_header", None)
    return {"WWW-Authenticate": challenge} if challenge else {}


def _problems(detail: Any, path: tuple[str, ...] = ()) -> Iterator[Problem]:
    if isinstance(detail, str):
        yield Problem(".".join(path), str(detail))
        return
    for key, inner in detail.items() if isinstance(detail, dict) else enumerate(detail):
        is_message = isinstance(detail, list) and isinstance(inner, str)
        whole = is_message or key == api_settings.NON_FIELD_ERRORS_KEY
        yield from _problems(inner, path if whole else (*path, str(key)))


def _status_and_message(error: Exception, context: Mapping[str, Any]) -> tuple[int, str]:
    request, view = context["request"], context["view"]
    if busy.is_busy(error):
        return 503, busy.MESSAGE
    match error:
        case exceptions.NotAuthenticated():
            return 401, f"This needs a token. {HOW_TO_SIGN}"
        case PermissionDenied():
            return 403, str(error)
        case Http404():
            return 404, f"There is no record at {request.path}. Check the id: it may have been deleted."
        case exceptions.MethodNotAllowed():
            return 405, f"This route accepts {', '.join(view.allowed_methods)}, and not {request.method}."
        case RequestDataTooBig():
            most = settings.DATA_UPLOAD_MAX_MEMORY_SIZE // 2**20
            return 413, f"The body is larger than {most} MB. Send the data in parts."
        case exceptions.UnsupportedMediaType():
            accepted = " or ".join(parser.media_type for parser in request.parsers)
            return 415, f"Set Content-Type to {accepted}. It is “{request.content_type}” now."
        case exceptions.APIException():
            return error.status_code, str(error.detail)
        case SuspiciousOperation():
            return 400, "The request has too many parameters, or damaged ones. Check its address."
    logger.error("%s %r failed", request.method, request.path, exc_info=error)
    got_request_exception.send(sender=None, request=request._request)
    return 500, "LabMU failed on this request. The server’s log has the cause: show it to your admin."


def _encodable(text: str) -> str:
    """The text, made safe for UTF-8. A message may quote half a surrogate pair, which UTF-8 cannot encode."""
    return text.encode(errors="replace").decode()

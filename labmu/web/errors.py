"""The error pages for a form whose CSRF token has expired, and for a database that is busy."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.deprecation import MiddlewareMixin

from labmu import busy


def expired_form(request: HttpRequest, reason: str = "") -> HttpResponse:
    return render(request, "errors/expired_form.html", status=403)


class WhenBusy(MiddlewareMixin):
    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if not busy.is_busy(error):
            return None
        message = f"{busy.MESSAGE} Reload this page to send your entries again."
        response = render(
            request, "errors/past_a_limit.html", {"title": "LabMU is busy", "message": message}, status=503
        )
        response["Retry-After"] = busy.RETRY_SECONDS
        return response

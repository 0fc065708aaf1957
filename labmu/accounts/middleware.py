"""Middleware that requires a login on every page."""

from collections.abc import Callable
from typing import Any
from urllib.parse import urlencode, urlsplit

from django.contrib.auth.middleware import LoginRequiredMiddleware
from django.http import HttpRequest, HttpResponse
from django.urls import reverse


class SignInRequired(LoginRequiredMiddleware):
    """Every page needs a login unless it says otherwise. The API checks its own callers."""

    def handle_no_permission(self, request: HttpRequest, view_func: Callable[..., Any]) -> Any:
        if "HX-Request" not in request.headers:
            return super().handle_no_permission(request, view_func)
        # A redirect would put the sign-in page inside the form and lose what was typed.
        page = urlsplit(request.headers.get("HX-Current-URL", "/")).path
        return HttpResponse(
            status=401, headers={"Location": f"{reverse('sign-in')}?{urlencode({'next': page})}"}
        )

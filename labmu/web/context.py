"""The template context that every page gets."""

from typing import Any

from django.http import HttpRequest
from django.utils.functional import SimpleLazyObject

from labmu import __version__
from labmu.accounts.models import Laboratory


def installation(request: HttpRequest) -> dict[str, Any]:
    """LabMU's version and the laboratory, for every template."""
    return {"version": __version__, "laboratory": SimpleLazyObject(Laboratory.current)}

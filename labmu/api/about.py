"""API routes that describe LabMU's version, the caller and the available routes."""

import functools
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.views.decorators.http import require_safe
from drf_spectacular.generators import SchemaGenerator
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.exceptions import NotFound
from rest_framework.request import Request
from rest_framework.response import Response

from labmu import __version__
from labmu.accounts.access import signed_in_user
from labmu.accounts.models import Role
from labmu.api.access import calling_token
from labmu.api.reference import introduction
from labmu.api.views import ApiView


class AboutSerializer(serializers.Serializer):
    version = serializers.CharField(help_text="Of LabMU.")
    user = serializers.CharField(help_text="The user name that the caller acts as.")
    role = serializers.ChoiceField(Role.values)
    read_only = serializers.BooleanField(help_text="Whether the token is read-only.")  # type: ignore[assignment]
    reference = serializers.URLField(help_text="The page that lists the routes.")
    schema = serializers.URLField()


class About(ApiView):
    """LabMU’s version, and whom the token acts as."""

    @extend_schema(operation_id="about", responses=AboutSerializer)
    def get(self, request: Request) -> Response:
        user, token = signed_in_user(request), calling_token(request)
        return Response(
            {
                "version": __version__,
                "user": user.username,
                "role": user.role,
                "read_only": bool(token and token.read_only),
                "reference": request.build_absolute_uri(reverse("api-docs")),
                "schema": request.build_absolute_uri(reverse("api-schema")),
            }
        )


@functools.cache
def _schema() -> dict[str, Any]:
    return dict(SchemaGenerator().get_schema(request=None, public=True))


@extend_schema(exclude=True)
class Schema(ApiView):
    def get(self, request: Request) -> Response:
        description = introduction(request.build_absolute_uri(reverse("api-about")))
        return Response(_schema() | {"info": _schema()["info"] | {"description": description}})


@extend_schema(exclude=True)
class UnknownRoute(ApiView):
    """The answer to an unknown API path.

    It also answers if the last slash is missing, where Django's redirect would lose a POST's body.
    """

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        self.check_permissions(request)
        raise NotFound(
            f"There is no route {request.path}. Every route ends in a slash, and /api/docs/ lists them."
        )


@require_safe
def docs(request: HttpRequest) -> HttpResponse:
    return render(request, "api/docs.html")

"""The base classes of all API views."""

import re
from typing import Any

from django.db import connection, models, transaction
from rest_framework import mixins
from rest_framework.generics import GenericAPIView
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.viewsets import ViewSetMixin

from labmu.accounts.access import actor
from labmu.accounts.models import Role
from labmu.api.fields import Text
from labmu.api.schema import CONDITIONAL
from labmu.api.serializers import STAMPS, naming_keys
from labmu.audit import reasons, trail, versions
from labmu.audit.actor import Actor, Channel
from labmu.metrology.schema import did_you_mean
from labmu.refusal import Refusal

LONGEST_PARAMETER = 300
READ_AGAIN = (
    "Nothing was changed, because If-Match is not the record’s current ETag. GET the record again, and "
    "send its new ETag."
)


class ApiView(GenericAPIView):
    """A route that refuses query parameters which it would not use."""

    http_method_names = ["get", "post", "put", "patch", "delete", "head"]
    role_to_read = Role.VIEWER
    role_to_write = Role.ANALYST
    _etag: int | None = None

    @property
    def by(self) -> Actor:
        return actor(self.request, Channel.API)

    def query_parameters(self) -> list[str]:
        return []

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        known = self.query_parameters()
        for name, values in request.query_params.lists():
            if name not in known:
                hint = did_you_mean(name, known) or f" This route takes {', '.join(known) or 'none'}."
                raise Refusal(name, f"“{name}” is not a known query parameter.{hint}")
            if len(values) > 1:
                raise Refusal(name, f"“{name}” is given {len(values)} times. Give it once.")
            if len(values[0]) > LONGEST_PARAMETER:
                raise Refusal(name, f"This is too long. Shorten it to {LONGEST_PARAMETER} characters.")

    def get_object(self) -> Any:
        """Fetch the record. A read gets the record's ETag, and a change must satisfy If-Match."""
        if self.request.method in CONDITIONAL and connection.in_atomic_block:
            trail.lock()  # so that two changes to different fields cannot undo each other
        seen = versions.newest()
        record = self.find_object()
        if self.request.method in CONDITIONAL:
            self._check_version(record, seen)
        elif self.request.method != "POST" and getattr(self, "action", "retrieve") == "retrieve":
            self._etag = versions.version_of(record, seen)
        return record

    def find_object(self) -> Any:
        return super().get_object()

    def written(self, record: models.Model) -> Any:
        """The response after a change. Call this before the transaction ends."""
        self._etag = versions.version_of(record, versions.newest())
        return self.get_serializer(record).data

    def finalize_response(self, request: Request, response: Any, *args: Any, **kwargs: Any) -> Response:
        if self._etag is not None and response.status_code < 300:
            response["ETag"] = f'"{self._etag}"'
        return super().finalize_response(request, response, *args, **kwargs)

    def _check_version(self, record: models.Model, seen: int) -> None:
        header = self.request.headers.get("If-Match", "*")
        if header.strip() == "*":
            return
        tags = (re.fullmatch(r'(?:W/)?"?([0-9]{1,18})"?', tag.strip()) for tag in header.split(","))
        known = [int(tag[1]) for tag in tags if tag]
        if versions.version_of(record, seen) not in known:
            raise versions.stale(versions.changes_since(record, max(known)) if known else [], READ_AGAIN)

    def body(self) -> dict[str, Any]:
        """The checked body. A PATCH may leave out any key, though not a key of an object within it."""
        serializer: Any = self.get_serializer(data=self.request.data)
        if self.request.method == "PATCH":
            for field in serializer.fields.values():
                field.required = False
        serializer.is_valid(raise_exception=True)
        return dict(serializer.validated_data)


class ApiViewSet(ViewSetMixin, ApiView):
    """A view set for a router.

    Its list accepts paging, `ordering`, its filter set and, with `search_fields`, `search`.
    """

    lookup_value_converter = "int"
    filterset_class: Any = None
    search_fields: tuple[str, ...] = ()
    ordering_fields: tuple[str, ...] = STAMPS
    lists_records = True  # and so can be ordered by id

    def query_parameters(self) -> list[str]:
        if self.action != "list" or self.paginator is None:
            return []
        filters = self.filterset_class.base_filters if self.filterset_class else []
        return ["page", "page_size", "ordering", *(["search"] if self.search_fields else []), *filters]


class RecordViewSet(mixins.ListModelMixin, mixins.RetrieveModelMixin, ApiViewSet):
    """List, create, read, update and delete. Override `store` and `remove` where more than a row changes."""

    # Keys of the body that are no fields of the record. `store` gets those that were sent, by name.
    part_keys: tuple[str, ...] = ()

    def query_parameters(self) -> list[str]:
        return [reasons.FIELD] if self.action == "destroy" else super().query_parameters()

    def get_serializer(self, *args: Any, **kwargs: Any) -> Any:
        serializer: Any = super().get_serializer(*args, **kwargs)
        if not kwargs.get("many") and reasons.FIELD not in serializer.fields:
            help_text = "For the audit trail. Needed where stored raw data are corrected or removed."
            serializer.fields[reasons.FIELD] = Text(
                write_only=True, required=False, allow_blank=True, help_text=help_text
            )
        return serializer

    def store(self, record: Any, **parts: Any) -> None:
        trail.save(record, self.by)

    def remove(self, record: Any) -> None:
        trail.delete(record, self.by)

    @transaction.atomic
    def create(self, request: Request) -> Response:
        return Response(self._write(self.get_queryset().model(), self.body()), status=201)

    @transaction.atomic
    def update(self, request: Request, pk: int) -> Response:
        record, body = self.get_object(), self.body()
        whole = record.PART_OF
        if whole in body and body[whole] != getattr(record, whole):
            raise Refusal(whole, f"This cannot be moved to another {whole}. Create a new one there.")
        return Response(self._write(record, body))

    def partial_update(self, request: Request, pk: int) -> Response:
        return self.update(request, pk)

    @transaction.atomic
    def destroy(self, request: Request, pk: int) -> Response:
        with reasons.because(request.query_params.get(reasons.FIELD, "")):
            self.remove(self.get_object())
        return Response(status=204)

    def _write(self, record: Any, body: dict[str, Any]) -> Any:
        parts = {key: body.pop(key) for key in self.part_keys if key in body}
        reason = (
            body.get(reasons.FIELD, "") if hasattr(record, reasons.FIELD) else body.pop(reasons.FIELD, "")
        )
        for field, value in body.items():
            setattr(record, field, value)
        serializer: Any = self.get_serializer_class()
        with reasons.because(reason), naming_keys(serializer):
            self.store(record, **parts)
        return self.written(self.get_queryset().get(pk=record.pk))

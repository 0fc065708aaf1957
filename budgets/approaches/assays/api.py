"""For each biological test, one route with its set-up and its tables. They follow from its template."""

from typing import Any

from django.db import transaction
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from budgets.approaches.api import OfApproach
from budgets.approaches.assays.definition import Assay
from budgets.approaches.assays.forms import set_rows
from budgets.approaches.assays.reading import MOST_ROWS
from budgets.models import Budget
from budgets.models.assay import AssayPart
from labmu.api.fields import Text
from labmu.api.serializers import RecordSerializer
from labmu.audit import reasons, trail, versions


class AssayView(OfApproach):
    assay: Assay

    def get(self, request: Request, pk: int) -> Response:
        """The test’s set-up and data."""
        return Response(self._shown(self.get_object()))

    @transaction.atomic
    def patch(self, request: Request, pk: int) -> Response:
        """Change the set-up. A table that is sent replaces the stored one."""
        budget, body = self.get_object(), self.body()
        with reasons.because(body.pop(reasons.FIELD, "")):
            for table in self.assay.tables:
                if table.key in body:
                    set_rows(budget, table, body.pop(table.key), self.by)
            setup = self.assay.setup_of(budget)
            for name, value in body.items():
                setattr(setup, name, value)
            trail.save(setup, self.by)
        self._etag = versions.version_of(budget, versions.newest())
        return Response(self._shown(budget))

    def _shown(self, budget: Budget) -> Any:
        setup = self.assay.setup_of(budget)
        fields = {field.name: getattr(setup, field.name) for field in setup.data_fields()}
        return self.get_serializer(
            fields | {table.key: table.rows(budget) for table in self.assay.tables}
        ).data


def _serializer(model: type[AssayPart], **more: serializers.Field) -> Any:
    meta = type("Meta", (), {"model": model, "fields": (*(f.name for f in model.data_fields()), *more)})
    return type(f"{model.__name__}Serializer", (RecordSerializer,), {"Meta": meta, **more})


def view_of(approach: str, assay: Assay) -> Any:
    tables = {
        t.key: _serializer(t.model)(many=True, max_length=MOST_ROWS, help_text=t.title) for t in assay.tables
    }
    reason = Text(
        write_only=True, required=False, allow_blank=True, help_text="Needed to correct stored data."
    )
    members = {
        "assay": assay,
        "approach": approach,
        "serializer_class": _serializer(assay.setup, reason=reason, **tables),
    }
    return type(f"{assay.setup.__name__}View", (AssayView,), members)

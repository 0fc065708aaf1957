"""The routes that show the records behind a revision, and how two revisions differ."""

from dataclasses import asdict
from typing import get_args

from django.shortcuts import get_object_or_404
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from budgets.models import Revision
from budgets.revisions import data_changes
from budgets.revisions.api import RevisionSerializer, revision_json
from budgets.revisions.evidence import Act, evidence_of
from labmu.api.views import ApiView


def _ids(help_text: str) -> serializers.Field:
    return serializers.PrimaryKeyRelatedField(
        many=True, read_only=True, pk_field=serializers.IntegerField(), help_text=help_text
    )


class SeriesUseSerializer(serializers.Serializer):
    part = serializers.CharField(help_text="The component or input that used it.")
    series = serializers.IntegerField(source="series.pk")
    count = serializers.IntegerField(help_text="Of the results that it counted.")
    material = serializers.IntegerField(source="material.pk", allow_null=True)
    certificates = _ids("The material’s files.")
    pt_rounds = _ids("Of the results that it counted.")


class CorrectedFieldSerializer(serializers.Serializer):
    name = serializers.CharField(source="label", help_text="As pages label the field.")
    old = serializers.CharField()
    new = serializers.CharField()


class CorrectionSerializer(serializers.Serializer):
    entry = serializers.IntegerField(
        source="entry.pk", help_text="In the audit trail, which has the exact values."
    )
    at = serializers.DateTimeField(source="entry.at")
    username = serializers.CharField(source="entry.username")
    reason = serializers.CharField(source="entry.reason")
    act = serializers.ChoiceField(Act.choices)
    series = serializers.IntegerField(source="series.pk")
    result = serializers.CharField(help_text="Which one, in words.")
    changes = CorrectedFieldSerializer(many=True)


class EvidenceSerializer(serializers.Serializer):
    uses = SeriesUseSerializer(many=True)
    builds_on = _ids("Revisions of other budgets.")
    corrections = CorrectionSerializer(
        many=True, help_text="Corrections to the revision’s data since it was submitted, newest first."
    )


class Evidence(ApiView):
    """The series, materials, certificates and PT rounds behind a revision, and what was corrected since."""

    queryset = Revision.objects.all()
    serializer_class = EvidenceSerializer

    def get(self, request: Request, pk: int) -> Response:
        return Response(EvidenceSerializer(evidence_of(self.get_object())).data)


class ChangedRowSerializer(serializers.Serializer):
    change = serializers.ChoiceField(get_args(data_changes.Kind))
    result = serializers.CharField(help_text="As it is printed.")
    date = serializers.CharField(allow_blank=True)
    details = serializers.CharField(help_text="Its sample, analyst, batch and so on.")
    reason = serializers.CharField(help_text="Why it is or was left out.")


class DataChangeSerializer(serializers.Serializer):
    name = serializers.CharField()
    before = serializers.IntegerField()
    now = serializers.IntegerField()
    rows = ChangedRowSerializer(many=True)


class ComparisonSerializer(serializers.Serializer):
    before = RevisionSerializer()
    now = RevisionSerializer()
    data_changes = DataChangeSerializer(many=True)


class Compare(ApiView):
    queryset = Revision.objects.filter(result__isnull=False)
    serializer_class = ComparisonSerializer

    def get(self, request: Request, pk: int, other: int) -> Response:
        """Two revisions, the earlier first, with the raw data that came and went between them."""
        old, new = sorted(
            [self.get_object(), get_object_or_404(self.get_queryset(), pk=other)], key=lambda r: r.pk
        )
        changes = [asdict(change) for change in data_changes.changed_data(old.document, new.document)]
        return Response(
            {"before": revision_json(self, old), "now": revision_json(self, new), "data_changes": changes}
        )

"""The JSON form of a background job."""

from typing import Any

from django.urls import reverse
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from budgets.jobs import Kind
from budgets.models import Budget
from labmu.api.fields import Choice, Id
from labmu.api.schema import RESULT, ProblemSerializer
from labmu.api.serializers import STAMPS, Body
from simulations.models import Job, Status


class NewJobSerializer(Body):
    budget = Id(queryset=Budget.objects.all())
    kind = Choice([choice for choice in Kind.choices if choice[0] != Kind.CHECK])


class JobSummarySerializer(serializers.ModelSerializer):
    kind = serializers.ChoiceField(Kind.choices)
    progress = serializers.FloatField(help_text="From 0 to 1.")
    requested_by = serializers.CharField(source="requested_by.username", allow_null=True)
    draft_report = serializers.IntegerField(
        source="report_id", allow_null=True, help_text="Null if `download` is a revision’s issued report."
    )
    download = serializers.SerializerMethodField()

    class Meta:
        model = Job
        fields: tuple[str, ...] = (
            *("id", "budget", "revision", "kind", "status", "progress", "attempts", "errors"),
            *("draft_report", "download"),
            *("requested_by", *STAMPS, "ended_at"),
        )

    def get_download(self, job: Job) -> str | None:
        """The PDF of a report job: the issued report if the draft is what was approved."""
        if job.kind != Kind.REPORT or job.status != Status.DONE:
            return None
        route, pk = (
            ("api-revision-report", job.revision_id) if job.revision_id else ("api-report-pdf", job.report_id)
        )
        return self.context["request"].build_absolute_uri(reverse(route, args=[pk]))

    def get_fields(self) -> dict[str, serializers.Field]:
        # Declared here because every serializer has an attribute of this name.
        return super().get_fields() | {"errors": ProblemSerializer(many=True, help_text="Why it failed.")}


@extend_schema_field({"oneOf": [RESULT, {"type": "null"}]})
class ResultField(serializers.JSONField):
    def get_attribute(self, instance: Job) -> Any:
        holder = instance.calculation or instance.revision
        return holder.result if holder and instance.status == Status.DONE else None


class JobSerializer(JobSummarySerializer):
    result = ResultField()

    class Meta(JobSummarySerializer.Meta):
        fields = (*JobSummarySerializer.Meta.fields, "result")

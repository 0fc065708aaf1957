"""The routes for PT rounds and PT results."""

from django_filters import rest_framework as filters
from rest_framework import serializers

from budgets.models import PTResult, PTRound
from budgets.qc.series.api import ObservationFilter
from labmu.api.lists import IdFilter, RecordFilter
from labmu.api.serializers import STAMPS, RecordSerializer
from labmu.api.views import RecordViewSet


class PTRoundSerializer(RecordSerializer):
    class Meta:
        model = PTRound
        fields = ("id", "name", "provider", "date", *STAMPS)


class PTRoundFilter(RecordFilter):
    date_from = filters.DateFilter("date", "gte")
    date_to = filters.DateFilter("date", "lte")

    class Meta:
        model = PTRound
        fields = ("name", "provider")


class PTRounds(RecordViewSet):
    """One round of a proficiency test, over all methods."""

    queryset = PTRound.objects.all()
    serializer_class = PTRoundSerializer
    filterset_class = PTRoundFilter
    search_fields = ("name", "provider")
    ordering_fields = ("name", "date", *STAMPS)


class ScoresSerializer(serializers.Serializer):
    z = serializers.FloatField(allow_null=True)
    zeta = serializers.FloatField(allow_null=True)
    En = serializers.FloatField(allow_null=True)


class PTResultSerializer(RecordSerializer):
    scores = ScoresSerializer(
        read_only=True, help_text="Each is null where a figure that it needs is missing."
    )

    class Meta:
        model = PTResult
        fields = (
            *("id", "series", "round", "sample", "participant", "result", "assigned"),
            *("u_assigned", "s_R", "participants", "robust", "sigma_pt", "U_result", "scores"),
            *("remark", "exclusion_reason", "external_id", *STAMPS),
        )


class PTResultFilter(ObservationFilter):
    round = IdFilter()
    date_from = filters.DateFilter("round__date", "gte")
    date_to = filters.DateFilter("round__date", "lte")

    class Meta:
        model = PTResult
        fields = ("sample", "participant")


class PTResults(RecordViewSet):
    """One result on one PT sample, in a series of the kind `proficiency`. A reason excludes it."""

    queryset = PTResult.objects.all()
    serializer_class = PTResultSerializer
    filterset_class = PTResultFilter
    search_fields = ("series__name", "round__name", "round__provider", "sample", "participant")
    ordering_fields = ("result", "assigned", *STAMPS)

"""Scenarios and targets of a model budget. Their figures are in the budget's result."""

import math
from itertools import product
from typing import Any, cast

from django.db import transaction
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from budgets.approaches.api import OfApproach
from budgets.approaches.documents import draft_document
from budgets.approaches.model.studies.forms import save_scenario, save_target
from budgets.approaches.model.studies.scenario_forms import Changes, SetForm
from budgets.models import Approach
from budgets.models.studies import (
    CHANGE_FIELDS,
    SHARED_FIELDS,
    TARGET_FIELDS,
    Scenario,
    ScenarioChange,
    SharedError,
    Target,
)
from labmu.api import forms
from labmu.api.fields import WholeNumber
from labmu.api.lists import IdFilter, RecordFilter
from labmu.api.serializers import STAMPS, Body, RecordSerializer
from labmu.api.views import RecordViewSet
from labmu.audit import trail
from labmu.metrology import ModelDocument
from labmu.metrology.model.studies.document import MOST_CHANGES, MOST_SHARED
from labmu.refusal import Refusal, within


class ScenarioChangeSerializer(RecordSerializer):
    class Meta:
        model = ScenarioChange
        fields = CHANGE_FIELDS


class ScenarioSerializer(RecordSerializer):
    changes = serializers.ListSerializer[ScenarioChange](
        child=ScenarioChangeSerializer(),
        required=False,
        max_length=MOST_CHANGES,
        help_text="They replace the stored ones.",
    )

    class Meta:
        model = Scenario
        fields = ("id", "budget", "name", "changes", *STAMPS)


class SharedErrorSerializer(RecordSerializer):
    class Meta:
        model = SharedError
        fields = SHARED_FIELDS


class TargetSerializer(RecordSerializer):
    shared = serializers.ListSerializer[SharedError](
        child=SharedErrorSerializer(),
        required=False,
        max_length=MOST_SHARED,
        help_text="The errors that are the same in both periods. They replace the stored ones.",
    )

    class Meta:
        model = Target
        fields = ("id", "budget", *TARGET_FIELDS, "shared", *STAMPS)


class StudyFilter(RecordFilter):
    budget = IdFilter()


class Scenarios(RecordViewSet):
    """A model budget with some changes. Its figures are under `scenarios` in the budget's result."""

    queryset = Scenario.objects.prefetch_related("changes")
    serializer_class = ScenarioSerializer
    filterset_class = StudyFilter
    search_fields = ("name",)
    ordering_fields = ("name", *STAMPS)
    part_keys = ("changes",)

    def store(self, record: Scenario, **parts: Any) -> None:
        save_scenario(record, self.by, **parts)


class Targets(RecordViewSet):
    """A change to be shown, or a U to be reached. Its verdict is under `targets` in the budget's result."""

    queryset = Target.objects.prefetch_related("shared")
    serializer_class = TargetSerializer
    filterset_class = StudyFilter
    search_fields = ("name",)
    ordering_fields = ("name", *STAMPS)
    part_keys = ("shared",)

    def store(self, record: Target, **parts: Any) -> None:
        save_target(record, self.by, **parts)


MOST_IN_A_SET = 100


class ScenarioSetSerializer(Body):
    vary = serializers.ListField(
        child=serializers.ListField(child=ScenarioChangeSerializer(), min_length=1, max_length=MOST_IN_A_SET),
        min_length=1,
        max_length=10,
        help_text="Lists of alternative changes. Each way of taking one from every list is a scenario.",
    )
    base = WholeNumber(required=False, help_text="The id of a scenario whose changes each starts from.")


class NewScenariosSerializer(serializers.Serializer):
    scenarios = ScenarioSerializer(many=True)


class _Combinations(SetForm):
    def prepare(self) -> None:
        """The changes name their quantities, so there is nothing to offer."""

    def sets(self) -> list[Changes]:
        return [list(changes) for changes in product(*self.data["vary"])]


class ScenarioSet(OfApproach):
    approach = Approach.MODEL
    serializer_class = ScenarioSetSerializer

    @extend_schema(responses={201: NewScenariosSerializer})
    @transaction.atomic
    def post(self, request: Request, pk: int) -> Response:
        """Make and name a scenario for every combination of some changes."""
        trail.lock()
        budget, body = self.get_object(), self.body()
        if math.prod(map(len, body["vary"])) > MOST_IN_A_SET:
            raise Refusal("vary", f"That gives too many combinations. Ask for {MOST_IN_A_SET} at most.")
        before = list(budget.scenarios.values_list("pk", flat=True))
        if "base" in body and body["base"] not in before:
            raise Refusal("base", "This budget has no scenario with this id. Check it, or leave it out.")
        data: dict[str, Any] = {"vary": body["vary"], "scenarios-base": body.get("base")}
        forms.check(form := _Combinations(data, budget, cast(ModelDocument, draft_document(budget))))
        with within("vary"):
            form.store(self.by)
        made = {"scenarios": budget.scenarios.exclude(pk__in=before)}
        return Response(NewScenariosSerializer(made).data, status=201)

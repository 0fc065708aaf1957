"""A scenario for every combination of some changes."""

import math
from itertools import product
from typing import Any, cast

from django.db import transaction
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from budgets.api.approach import OfApproach
from budgets.api.studies import ScenarioChangeSerializer, ScenarioSerializer
from budgets.documents.exporting import draft_document
from budgets.forms.scenarios import Changes, SetForm
from budgets.models import Approach
from labmu.api import forms
from labmu.api.fields import WholeNumber
from labmu.api.serializers import Body
from labmu.audit import trail
from labmu.metrology import ModelDocument
from labmu.refusal import Refusal, within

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

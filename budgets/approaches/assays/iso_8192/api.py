"""The readings of an ISO 8192 test that Cook's distance proposes to leave out."""

import json
from typing import Any

from django.db import transaction
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from budgets.approaches.api import OfApproach
from budgets.approaches.assays.iso_8192.outliers import OutliersForm, current_curves
from budgets.models import Budget
from labmu.api import forms
from labmu.api.fields import Number, Text
from labmu.api.serializers import Body
from labmu.audit import trail


class OutlierSerializer(Body):
    vessel = Text()
    time = Number()
    oxygen = Number()
    residual = Number(read_only=True)
    cooks_distance = Number(read_only=True)


class ProposedOutliersSerializer(serializers.Serializer):
    proposed = OutlierSerializer(many=True)


class ConfirmedOutliersSerializer(Body):
    confirmed = serializers.ListField(child=OutlierSerializer(), min_length=1, max_length=1000)
    cause = Text(max_length=300, help_text="Such as “air bubble on the probe”.")


@extend_schema(responses=ProposedOutliersSerializer)
class Outliers(OfApproach):
    approach = "iso-8192"
    serializer_class = ConfirmedOutliersSerializer

    def get(self, request: Request, pk: int) -> Response:
        """The readings that are proposed as outliers. They count until they are confirmed."""
        return Response(_proposed(self.get_object()))

    @transaction.atomic
    def post(self, request: Request, pk: int) -> Response:
        """Leave out some of the proposed readings. The answer has what is proposed after that."""
        trail.lock()
        budget, body = self.get_object(), self.body()
        keys = [json.dumps([each["vessel"], each["time"], each["oxygen"]]) for each in body["confirmed"]]
        data = {"outliers-confirmed": keys, "outliers-cause": body["cause"]}
        forms.check(form := OutliersForm(data, budget, current_curves(budget)))
        form.store(self.by)
        return Response(_proposed(self.get_object()))


def _proposed(budget: Budget) -> dict[str, Any]:
    outliers = (outlier for curve in current_curves(budget) for outlier in curve.proposed)
    return {"proposed": [o.reading.model_dump() | o.model_dump(exclude={"reading"}) for o in outliers]}

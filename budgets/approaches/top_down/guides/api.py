"""The guided starts of a top-down budget. Each gives an empty budget its ranges and components."""

from typing import Any

from django.db import transaction
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from budgets.approaches.api import OfApproach
from budgets.approaches.top_down.api import RangeComponentSerializer, RangeSerializer
from budgets.approaches.top_down.guides.colony_counts import CountGuideForm
from budgets.approaches.top_down.guides.medical import MedicalGuideForm
from budgets.approaches.top_down.guides.qc_data import BIAS, PRECISION, SAME_MATERIAL, GuideForm
from budgets.approaches.top_down.guides.toxicity import ToxicityGuideForm
from budgets.approaches.top_down.services import series_within_reach
from budgets.models import Approach, Basis, Budget, RangeComponent, Series
from labmu.api import forms
from labmu.api.fields import Choice, Id, Number, Text
from labmu.api.serializers import Body
from labmu.audit import trail
from labmu.decimals import shift_point
from labmu.refusal import Refusal

# For each answer, the kind of its component and of its series.
_OWN_NAMES = {SAME_MATERIAL: "same-material", Series.Kind.SPIKE: "spike"}
ANSWERS = {
    question: {str(_OWN_NAMES.get(holds, kind)): (kind, holds) for kind, holds, _ in table}
    for question, table in (("precision", PRECISION), ("bias", BIAS))
}


def _stored_series() -> Id:
    about = "A stored series that is not another method’s. Without it, an empty one is made."
    return Id(queryset=Series.objects.all(), required=False, help_text=about)


class GuideSerializer(Body):
    precision = Choice(list(ANSWERS["precision"]))
    precision_series = _stored_series()
    bias = Choice(list(ANSWERS["bias"]), required=False)
    bias_series = _stored_series()
    basis = Choice(Basis.values, default=Basis.ABSOLUTE)
    unit = Text(required=False, help_text="Needed unless the budget has one.")


class StartedBudgetSerializer(serializers.Serializer):
    ranges = RangeSerializer(many=True)
    components = RangeComponentSerializer(many=True)
    notes = serializers.ListField(child=serializers.CharField(), help_text="What the reader passed over.")


class Start(OfApproach):
    approach = Approach.TOP_DOWN
    form_class: Any = None

    @extend_schema(responses={201: StartedBudgetSerializer})
    @transaction.atomic
    def post(self, request: Request, pk: int) -> Response:
        """Give an empty top-down budget its ranges and components, from the answers to a few questions."""
        trail.lock()
        budget, body = self.get_object(), self.body()
        if budget.ranges.exists():
            raise Refusal("", "This budget has been started. Change its ranges, or start a new budget.")
        form = self.form_class({"unit": budget.unit} | self.answers(budget, body), budget)
        forms.check(form)
        form.store(self.by)
        components = RangeComponent.objects.filter(range__budget=budget)
        started = {
            "ranges": budget.ranges.all(),
            "components": components,
            "notes": getattr(form, "notes", []),
        }
        return Response(StartedBudgetSerializer(started).data, status=201)

    def answers(self, budget: Budget, body: dict[str, Any]) -> dict[str, Any]:
        return forms.as_posted(body)


class StartFromQC(Start):
    serializer_class = GuideSerializer
    form_class = GuideForm

    def answers(self, budget: Budget, body: dict[str, Any]) -> dict[str, Any]:
        for question, answers in ANSWERS.items():
            kind, holds = answers.get(body.get(question, ""), ("", ""))
            series = body.get(key := f"{question}_series")
            if series and not series_within_reach(budget).filter(pk=series.pk, kind=holds).exists():
                raise Refusal(key, f"“{series}” is of another method or kind. Name another series.")
            body[question] = [f"{kind} {series.pk if series else holds}"] if kind else []
        return body


class StartFromCounts(Start):
    serializer_class = forms.serializer_of(CountGuideForm)
    form_class = CountGuideForm


class StartFromToxicityTests(Start):
    serializer_class = forms.serializer_of(ToxicityGuideForm)
    form_class = ToxicityGuideForm


class MedicalGuideSerializer(Body):
    table = Text(
        trim_whitespace=False, help_text="Headed Level, Mean, SD and n; optionally Lot and Analyser."
    )
    unit = Text(required=False, help_text="Needed unless the budget has one.")
    calibrator_U = Number(required=False, max_value=1, help_text="As a fraction, with k = 2.")
    allowable_U = Number(required=False, max_value=10, help_text="As a fraction.")


class StartMedical(Start):
    serializer_class = MedicalGuideSerializer
    form_class = MedicalGuideForm

    def answers(self, budget: Budget, body: dict[str, Any]) -> dict[str, Any]:
        in_per_cent = {
            key: shift_point(body[key], 2) for key in ("calibrator_U", "allowable_U") if key in body
        }
        return forms.as_posted(body | in_per_cent)

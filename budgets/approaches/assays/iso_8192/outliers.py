"""The form and the panel that confirm the outliers which Cook's distance proposes."""

import json
from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404

from budgets.approaches.documents import draft_document
from budgets.approaches.editor import panel_page
from budgets.models import Approach, Budget
from budgets.models.assays.iso_8192 import OxygenExclusion
from budgets.rendering import figures
from labmu.accounts.access import needs
from labmu.accounts.models import Role
from labmu.audit import trail
from labmu.audit.actor import Actor
from labmu.metrology.assays.iso_8192 import Document
from labmu.metrology.assays.iso_8192.curves import fitted_curves
from labmu.metrology.assays.iso_8192.result import OxygenCurve, ProposedOutlier
from labmu.refusal import Refusal
from labmu.web.pages import posted


def current_curves(budget: Budget) -> list[OxygenCurve]:
    try:
        document = draft_document(budget)
        return fitted_curves(document) if isinstance(document, Document) else []
    except Refusal:
        return []


def described(outlier: ProposedOutlier) -> str:
    reading = outlier.reading
    return (
        f"{reading.vessel} at {figures.stored(reading.time)} min: {figures.stored(reading.oxygen)} mg/L, "
        f"{figures.significant(outlier.residual, 2)} from the line "
        f"(Cook’s distance {figures.significant(outlier.cooks_distance, 2)})"
    )


class OutliersForm(forms.Form):
    confirmed = forms.MultipleChoiceField(
        label="Leave out",
        widget=forms.CheckboxSelectMultiple,
        error_messages={
            "required": "Tick the readings to leave out.",
            "invalid_choice": "The data have changed, and that reading is no longer proposed. Choose again.",
        },
    )
    cause = forms.CharField(label="Why", max_length=300, help_text="Such as “air bubble on the probe”.")

    def __init__(self, data: Any, budget: Budget, curves: list[OxygenCurve]) -> None:
        super().__init__(data, prefix="outliers")
        self.budget = budget
        self.proposed = {json.dumps(p.reading.identity): p for curve in curves for p in curve.proposed}
        field: Any = self.fields["confirmed"]
        field.choices = [(key, described(outlier)) for key, outlier in self.proposed.items()]

    def store(self, by: Actor) -> Budget:
        cause = self.cleaned_data["cause"]
        for key in dict.fromkeys(self.cleaned_data["confirmed"]):
            reading = self.proposed[key].reading.model_dump()
            trail.save(OxygenExclusion(budget=self.budget, reason=cause, **reading), by, cause)
        return self.budget


@needs(Role.ANALYST)
def outliers(request: HttpRequest, pk: int) -> HttpResponse:
    budget = get_object_or_404(Budget, pk=pk, approach=Approach.ISO_8192)
    return panel_page(request, pk, "outliers", OutliersForm(posted(request), budget, current_curves(budget)))

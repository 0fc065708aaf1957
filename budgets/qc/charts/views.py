"""The control chart on a series' page, and recording what was done about a result that broke a rule."""

from typing import Any

from django import forms
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404

from budgets.models import Measurement, Series
from budgets.qc.charts.drawing import MOST_POINTS, draw
from budgets.qc.charts.judging import Judge
from budgets.rendering import figures
from labmu.accounts.access import needs
from labmu.accounts.models import Role
from labmu.web.forms import RecordForm
from labmu.web.pages import form_page, posted


def control_of(request: HttpRequest, series: Series) -> dict[str, Any]:
    """Empty for other kinds of series. `rules` has those that each result breaks, by its id."""
    if series.kind != Series.Kind.CONTROL:
        return {}
    judge = Judge([series])
    points = judge.points(series)
    page = Paginator(points[::-1], MOST_POINTS).get_page(request.GET.get("chart"))
    reference = series.certified_value.value if series.certified_value else None
    return {
        "page": page,
        "drawn": draw(list(page)[::-1], series.results_unit, reference) if points else None,
        "is_fixed": bool(points and points[-1].band and points[-1].band.is_fixed),
        "rules": {point.row.id: point.rules for point in points if point.rules},
        "history": [
            (each, figures.to_place_of(each.centre or 0.0, each.s or 0.0), figures.significant(each.s))
            for each in reversed(judge.limits[series.pk])
        ],
    }


class ActionForm(RecordForm):
    class Meta(RecordForm.Meta):
        model = Measurement
        fields = ["action_taken"]
        widgets = {"action_taken": forms.Textarea(attrs={"rows": 3, "autofocus": True})}
        help_texts = {
            "action_taken": "Such as “Recalibrated, and repeated the batch”. The result still counts."
        }


@needs(Role.ANALYST)
def action(request: HttpRequest, pk: int) -> HttpResponse:
    result = get_object_or_404(Measurement, pk=pk)
    form = ActionForm(posted(request), instance=result)
    return form_page(request, form, f"What was done about {result}", back=result.get_absolute_url())

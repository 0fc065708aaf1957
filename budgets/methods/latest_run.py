"""The page of a method's latest run: each control of each analyte against its chart's limits."""

import datetime
from typing import Any

from django import forms
from django.contrib import messages
from django.db.models import Max
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from budgets.methods.analytes import analytes_of
from budgets.models import ChartLimits, Measurement, Method, Series
from budgets.qc.charts.judging import Judge, Point
from budgets.qc.charts.limits import completed
from budgets.qc.series.contents import contents_of
from budgets.rendering.figures import counted
from labmu.accounts.access import actor, check_role, signed_in_user
from labmu.accounts.models import Role
from labmu.audit import trail
from labmu.audit.turns import Turns
from labmu.refusal import Refusal
from labmu.web.forms import DayInput
from labmu.web.pages import posted


class PeriodForm(forms.Form):
    period_from = forms.DateField(label="From the results of", required=False, widget=DayInput)
    period_to = forms.DateField(label="Until", required=False, widget=DayInput)


def latest_run(request: HttpRequest, pk: int) -> HttpResponse:
    """A run is one day. Posting fixes the limits of every chart that has none for its current lot."""
    if request.method == "POST":
        check_role(signed_in_user(request), Role.ANALYST)
    method = get_object_or_404(Method, pk=pk)
    of_method = Series.objects.filter(method__in=analytes_of(method), kind=Series.Kind.CONTROL)
    controls = list(of_method.select_related("method").order_by("method__analyte", "method__matrix", "name"))
    judge, form = Judge(controls), PeriodForm(posted(request))
    if form.is_valid():
        _fix_limits(request, [each for each in controls if not _is_fixed(judge, each)], form.cleaned_data)
        return redirect(request.path)
    results = Measurement.objects.filter(series__in=of_method)
    try:
        asked = results.filter(date__lte=datetime.date.fromisoformat(request.GET.get("until", "")))
    except ValueError:
        asked = results
    day = asked.aggregate(day=Max("date"))["day"]
    rows = [(series, point) for series in controls for point in _on(day, judge, series)]
    done = dict(results.filter(date=day).exclude(action_taken="").values_list("pk", "action_taken"))
    context = {
        "method": method,
        "day": day,
        "earlier": day and results.filter(date__lt=day).aggregate(day=Max("date"))["day"],
        "rows": [(*row, done.get(row[1].row.id)) for row in sorted(rows, key=lambda row: not row[1].rules)],
        "broken": sum(bool(point.rules) for _, point in rows),
        "missing": sorted({each.name for each in controls} - {series.name for series, _ in rows}),
        "moving": len({series.pk for series, point in rows if not (point.band and point.band.is_fixed)}),
        "form": form,
    }
    return render(request, "methods/analytes/run.html", context)


def _on(day: datetime.date | None, judge: Judge, series: Series) -> list[Point]:
    return judge.points(series, {row.id for row in contents_of(series).results if day and row.date == day})


def _is_fixed(judge: Judge, series: Series) -> bool:
    points = judge.points(series) if judge.limits[series.pk] else []
    return bool(points and points[-1].band and points[-1].band.is_fixed)


def _fix_limits(request: HttpRequest, controls: list[Series], period: dict[str, Any]) -> None:
    fixed, refused = [], []
    for series in controls:
        try:
            fixed.append(completed(ChartLimits(series=series, **period)))
        except Refusal as refusal:
            refused.append(f"{series}: {refusal.problems[0].message}")
    Turns().write(fixed, lambda limits: trail.save(limits, actor(request)))
    messages.success(request, f"The limits of {counted(len(fixed), 'chart')} are fixed.")
    if refused:
        messages.warning(request, f"Not fixed: {counted(len(refused), 'chart')}, such as {refused[0]}")

"""Fixing the limits of a control chart, by page and by API."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from rest_framework import serializers

from budgets.models import ChartLimits, Series
from budgets.qc.charts.judging import FEWEST_TO_JUDGE, is_of_lot
from budgets.qc.series.contents import by_lot, contents_of, counted_values
from labmu.accounts.access import needs
from labmu.accounts.models import Role
from labmu.api.lists import IdFilter, RecordFilter
from labmu.api.serializers import STAMPS, RecordSerializer
from labmu.api.views import RecordViewSet
from labmu.audit import trail
from labmu.audit.actor import Actor
from labmu.metrology.schema import LARGEST
from labmu.metrology.top_down.scatter_by import Sample
from labmu.refusal import Refusal
from labmu.web.forms import RecordForm
from labmu.web.pages import deletion_page, form_page, posted

FIELDS = ("period_from", "period_to", "centre", "s", "start")


def completed(limits: ChartLimits) -> ChartLimits:
    """A target value or s that is not given comes from the lot's results in the period."""
    if limits.series.kind != Series.Kind.CONTROL:
        raise Refusal("series", "Only a control sample has chart limits. Choose a control’s series.")
    contents = contents_of(limits.series)
    lots = by_lot(contents.results, contents.lots)
    if not (named := [lot for lot in lots if is_of_lot(limits.lot, lot.name)] if limits.lot else lots[-1:]):
        raise Refusal("lot", f"The series has no lot “{limits.lot}”. Leave it out for the current lot.")
    limits.lot, limits.n = named[0].name, None
    if limits.centre is not None and limits.s is not None:
        return limits
    first, last = limits.period_from, limits.period_to
    rows = [
        r
        for r in named[0].rows
        if not (first or last) or (r.date and (first or r.date) <= r.date <= (last or r.date))
    ]
    values = [x for x in counted_values(rows) if abs(x) < LARGEST]
    if len(values) < FEWEST_TO_JUDGE or (limits.s is None and len(set(values)) < 2):
        needed = f"Limits need {FEWEST_TO_JUDGE} results that differ, and the period has {len(values)}."
        raise Refusal("period_from", f"{needed} Choose a longer period, or give target values.")
    limits.n, mean, s = Sample.of(values)
    limits.centre, limits.s = (
        mean if limits.centre is None else limits.centre,
        s if limits.s is None else limits.s,
    )
    days = [row.date for row in rows if row.date]
    limits.period_from, limits.period_to = min(days, default=None), max(days, default=None)
    return limits


class LimitsForm(RecordForm):
    class Meta(RecordForm.Meta):
        model = ChartLimits
        fields = FIELDS
        help_texts = {
            "period_to": "Leave both dates empty for all results of the current lot so far.",
            "centre": "Leave it empty for the period’s mean.",
            "s": "Leave it empty for the period’s s.",
        }

    def store(self, by: Actor) -> ChartLimits:
        return trail.save(completed(self.instance), by)


@needs(Role.ANALYST)
def new(request: HttpRequest, pk: int) -> HttpResponse:
    limits = ChartLimits(series=get_object_or_404(Series, pk=pk))
    form, title = LimitsForm(posted(request), instance=limits), f"Fix the chart limits of {limits.series}"
    return form_page(request, form, title, back=limits.series.get_absolute_url(), action="Fix the limits")


@needs(Role.ANALYST)
def delete(request: HttpRequest, pk: int) -> HttpResponse:
    limits = get_object_or_404(ChartLimits, pk=pk)
    return deletion_page(request, limits, then=limits.series.get_absolute_url())


class ChartLimitsSerializer(RecordSerializer):
    renamed = {"start": "from"}

    class Meta:
        model = ChartLimits
        fields = ("id", "series", "lot", *FIELDS, "n", *STAMPS)
        read_only_fields = ("n",)


class ChartLimitsFilter(RecordFilter):
    series = IdFilter()


class AllChartLimits(RecordViewSet):
    """Give `centre` and `s`, or leave either out to take it from the lot's results in the period."""

    queryset = ChartLimits.objects.all()
    serializer_class = ChartLimitsSerializer
    filterset_class = ChartLimitsFilter
    search_fields = ("lot", "series__name")

    def store(self, record: ChartLimits, **parts: Any) -> None:
        trail.save(completed(record), self.by)


class BrokenRuleSerializer(serializers.Serializer):
    """A rule of the control chart that a result breaks, which this call has added."""

    series = serializers.IntegerField()
    measurement = serializers.IntegerField()
    external_id = serializers.CharField()
    rule = serializers.CharField()
    message = serializers.CharField()

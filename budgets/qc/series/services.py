"""Changing a series, and finding the budgets that use it."""

from collections.abc import Iterable, Sequence

from django.db import transaction
from django.db.models import Q

from budgets.models import Budget, DrawnSeries, Measurement, Revision, Series
from budgets.qc.rows import replace_rows
from labmu.audit import trail
from labmu.audit.actor import Actor
from labmu.refusal import Refusal


@transaction.atomic
def save_series(series: Series, by: Actor, values: Sequence[float] | None = None) -> Series:
    """`values`, if given, become the results that count. What is known of a stored result is never lost."""
    trail.save(series, by)
    if values is None or (stored := series.stored_values()) == list(values):
        return series
    if series.kind not in Series.SINGLE_VALUES:
        raise Refusal(
            "values", "A result of this kind is more than a number. Add each one, or import a table."
        )
    wanted = [Measurement(series=series, value=value) for value in values]
    if list(values[: len(stored)]) == stored:
        trail.create_parts(wanted[len(stored) :], by)
    elif series.holds_bare_values():
        replace_rows(list(Measurement.objects.filter(series=series)), wanted, ["value"], by)
    else:
        raise Refusal(
            "values",
            f"“{series}” holds dates, exclusions or other details that a list of numbers would lose. "
            "Add numbers at the end only, or correct the result itself under “Series”.",
        )
    return series


def budgets_using(series: Iterable[Series]) -> list[Budget]:
    by_inputs = Budget.objects.filter(Q(inputs__series__in=series) | Q(inputs__readings__in=series))
    by_components = Budget.objects.filter(ranges__components__data_sets__series__in=series)
    return list(
        Budget.objects.filter(Q(pk__in=by_inputs.values("pk")) | Q(pk__in=by_components.values("pk")))
    )


def revisions_using(series: Iterable[Series]) -> list[Revision]:
    drawn = DrawnSeries.objects.filter(series__in=series)
    return list(Revision.objects.brief().filter(pk__in=drawn.values("revision")))

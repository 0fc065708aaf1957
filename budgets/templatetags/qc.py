"""Figures of single QC results in templates."""

from django import template

from budgets.models import Measurement
from budgets.qc.summary import as_certified, finite, per_cent_of
from budgets.rendering import figures

register = template.Library()
register.filter("as_certified", as_certified)


@register.filter
def recovery(spike: Measurement) -> str:
    return per_cent_of(spike.recovery, 1)


@register.filter
def score(number: float | None) -> str:
    return figures.to_places(finite(number), 2)


@register.filter
def attribute(record: object, name: str) -> object:
    return getattr(record, name)

"""A method's analytes in templates."""

from django import template

from budgets.methods.analytes import analytes_of
from budgets.models import Method

register = template.Library()


@register.filter
def analyte_count(method: Method) -> int:
    return analytes_of(method).count()

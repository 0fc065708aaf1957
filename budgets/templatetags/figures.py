"""Equations, figures and charts in templates."""

import base64

from django import template
from django.utils.html import format_html
from django.utils.safestring import SafeString

from budgets.rendering import figures, mathml
from budgets.rendering.charts.canvas import Chart

register = template.Library()
register.filter("equation", mathml.equation_mathml)
register.filter("formula", mathml.formula_mathml)
register.filter("symbol", mathml.name_mathml)
register.filter("significant", figures.significant)
register.filter("unit", figures.unit_text)
register.filter("with_unit", figures.with_unit)


@register.filter
def stored(number: float | None) -> str:
    return "" if number is None else figures.stored(number)


@register.filter
def chart(drawn: Chart) -> SafeString:
    data = base64.b64encode(drawn.svg.encode()).decode()
    return format_html(
        '<img class="chart" src="data:image/svg+xml;base64,{}" alt="{}">', data, drawn.description
    )

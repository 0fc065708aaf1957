"""A sample's result in templates."""

from django import template

from budgets.rendering import figures
from budgets.samples.customer_reports.document import Line

register = template.Library()
register.filter("statement", figures.statement)
register.filter("probability", figures.probability)
register.filter("share", figures.share)


@register.filter
def remark(line: Line) -> str:
    """What the laboratory should know of a result, beyond what is printed."""
    if line.is_bound and line.verdict == "not-assessed":
        return str(line.answer["conformity"]["statement"])
    return "" if line.provider or line.obstacle or line.is_bound else line.answer["message"]


@register.filter
def tone(verdict: str) -> str:
    return {"pass": "good", "fail": "serious", "not-assessed": ""}.get(verdict, "warning")

"""A report's blocks on a page, so that a reviewer signs what the PDF will say."""

import re
from collections.abc import Mapping

from django import template
from django.utils.html import conditional_escape, format_html, format_html_join
from django.utils.safestring import SafeString

from budgets.rendering import mathml
from budgets.rendering.blocks import Block, Text
from budgets.rendering.charts.canvas import Chart
from budgets.rendering.formulas import Formula
from budgets.templatetags.figures import chart

register = template.Library()

_DATE = re.compile(r"\b[0-9]{4}-[0-9]{2}-[0-9]{2}\b")
_ELEMENTS = {"strong": "strong", "emph": "i", "sub": "sub", "super": "sup", "muted": "small"}


@register.filter
def rich(text: Text) -> SafeString:
    if isinstance(text, str):
        lines = format_html_join(SafeString("<br>"), "{}", ([line] for line in text.split("\n")))
        return SafeString(_DATE.sub(r'<span class="nowrap">\g<0></span>', lines))
    if not isinstance(text, Mapping):
        return SafeString("".join(conditional_escape(rich(part)) for part in text))
    if text["kind"] == "math":
        return mathml.tree_mathml(text["tree"])
    return format_html("<{0}>{1}</{0}>", _ELEMENTS[text["kind"]], rich(text["body"]))


@register.filter
def with_columns(cells: list[Text], table: Block) -> list[tuple[Text, bool]]:
    """Each cell, and whether it is a figure."""
    return [(cell, column["kind"] == "figure") for cell, column in zip(cells, table["columns"], strict=True)]


@register.filter
def block_chart(block: Block) -> SafeString:
    return chart(Chart(block["svg"], block["description"]))


@register.filter
def block_equation(block: Block) -> SafeString:
    return mathml.tree_mathml(block["tree"], display=True)


@register.filter
def block_formula(block: Block) -> SafeString:
    steps = iter(block["steps"])
    symbols, numbers = next(steps, None), next(steps, None)
    return mathml.formula_mathml(
        Formula(block["title"], block["symbol"], symbols, numbers, block["result"], "")
    )

"""The uncertainty of sample results. Nothing is stored, so every role may ask."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.views.decorators.http import require_safe

from budgets.approaches.sample import Status
from budgets.models import Revision
from budgets.rendering.charts.canvas import (
    ACCENT,
    INK,
    PALE,
    SECOND,
    SERIOUS,
    Axes,
    Chart,
    cached,
    draw,
    label,
)
from budgets.samples.answer import Answer
from budgets.samples.customer_reports.drafts import MOST_RESULTS
from budgets.samples.exports import TYPES, as_csv, as_xlsx, export_ranges
from budgets.samples.forms import OneResultForm, ResultsTableForm
from budgets.samples.lookup import look_up_rows
from budgets.samples.result_table import as_table
from labmu.metrology.conformity import Decision, Rule
from labmu.refusal import Refusal
from labmu.web.downloads import download
from labmu.web.forms import show_refusal


@cached
def conformity_chart(
    value: float, interval: tuple[float, float], rule: Rule, decision: Decision, unit: str = ""
) -> Chart:
    """The result with its coverage interval, the limits, and the guard bands between them."""
    pairs = ((rule.lower, decision.acceptance_lower), (rule.upper, decision.acceptance_upper))
    limits = [(limit, accepted) for limit, accepted in pairs if limit is not None]
    marks = [value, *interval, *(x for pair in limits for x in pair if x is not None)]
    margin = 0.12 * ((max(marks) - min(marks)) or abs(value) or 1)
    left, right = min(marks) - margin, max(marks) + margin

    def paint(axes: Axes) -> None:
        start, end = (
            (left if rule.lower is None else rule.lower),
            (right if rule.upper is None else rule.upper),
        )
        axes.axvspan(start, end, color=PALE, alpha=0.4, linewidth=0, label="Within the limits")
        for limit, accepted in limits:
            axes.axvline(limit, color=SERIOUS, linewidth=1.2, label="Limit")
            if accepted is not None and accepted != limit:
                axes.axvspan(limit, accepted, color=SECOND, alpha=0.18, linewidth=0, label="Guard band")
                axes.axvline(accepted, color=SECOND, linewidth=1, linestyle="--", label="Acceptance limit")
        axes.plot(interval, [0, 0], color=ACCENT, marker="|", markersize=9, linewidth=1.5)
        axes.plot([value], [0], "o", color=INK, markersize=5, label="Result")
        axes.set(xlim=(left, right), ylim=(-1, 1), yticks=[], xlabel=label(unit, 60))
        axes.ticklabel_format(axis="x", useOffset=False)
        handles, names = axes.get_legend_handles_labels()
        named = dict(zip(names, handles, strict=True))
        axes.legend(
            named.values(), named, loc="lower center", bbox_to_anchor=(0.5, 1), ncols=5, columnspacing=1
        )

    return Chart(
        draw(paint, height=50, left=24, top=26), f"The result against its limits. {decision.statement}"
    )


MOST_SHOWN = 500
MOST_CHARTS = 6
COLUMNS = (
    *(
        "id",
        "method",
        "method_name",
        "status",
        "statement",
        "unit",
        "qualifier",
        "value",
        "u",
        "U",
        "relative_U",
        "k",
        "probability",
    ),
    *("low", "high", "reference", "verdict", "probability_of_conformity", "conformity", "message"),
)


def uncertainty(request: HttpRequest) -> HttpResponse:
    pasted, today = "pasted-table" in request.POST, timezone.localdate()
    one = OneResultForm(request.POST if request.method == "POST" and not pasted else None)
    many = ResultsTableForm(request.POST if pasted else None, prefix="pasted")
    form, asked, answers = many if pasted else one, [], []
    if form.is_valid():
        try:
            asked = form.rows()
            answers = look_up_rows(asked, today)
        except Refusal as refusal:
            show_refusal(form, refusal)
    if answers and (kind := request.POST.get("download")) in ("csv", "xlsx"):
        rows = [COLUMNS, *map(_cells, answers)]
        content = as_csv(rows) if kind == "csv" else as_xlsx(rows, "Sample results")
        return download(content, f"sample-results-{today}.{kind}", TYPES[str(kind)])
    context = {
        "one": one,
        "many": many,
        "pasted": pasted,
        "answers": answers[:MOST_SHOWN],
        "for_report": _for_report(asked),
        "count": len(answers),
        "without": sum(answer.status != Status.OK for answer in answers),
        "judged": any(answer.conformity for answer in answers),
        "charts": _charts(answers),
        "any_in_force": Revision.objects.in_force(today).exists(),
    }
    return render(request, "samples/uncertainty/page.html", context)


@require_safe
def ranges(request: HttpRequest) -> HttpResponse:
    asked = request.GET
    choices = asked.get("revision", ""), asked.get("shape", "labmu"), asked.get("format", "xlsx")
    try:
        return download(*export_ranges(*choices, timezone.localdate()))
    except Refusal as refusal:
        messages.error(request, refusal.problems[0].message)
        return redirect("uncertainty")


def _for_report(asked: list[dict[str, Any]]) -> str:
    """The rows as a test report's form takes them. No sample's name or date is made up."""
    return as_table(row | {"id": None} for row in asked) if 0 < len(asked) <= MOST_RESULTS else ""


def _charts(answers: list[Answer]) -> list[tuple[Answer, Chart]]:
    """Those that did not pass come first."""
    judged = [(answer, answer.conformity) for answer in answers if answer.conformity and answer.interval]
    judged.sort(key=lambda pair: pair[1].decision.verdict == "pass")
    return [
        (answer, conformity_chart(answer.value, answer.interval, its.rule, its.decision, answer.unit or ""))
        for answer, its in judged[:MOST_CHARTS]
        if answer.value is not None and answer.interval
    ]


def _cells(answer: Answer) -> list[Any]:
    data = answer.as_json()
    data["low"], data["high"] = answer.interval or (None, None)
    judged = data["conformity"] or {}
    data["verdict"], data["conformity"] = judged.get("verdict"), judged.get("statement")
    data["probability_of_conformity"] = judged.get("probability_of_conformity")
    return [data[column] for column in COLUMNS]

"""The uncertainty of sample results. Nothing is stored, so every role may ask."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.views.decorators.http import require_safe

from budgets.charts import Chart
from budgets.charts.conformity import conformity_chart
from budgets.control.customer_reports.drafts import MOST_RESULTS
from budgets.forms.sample_results import as_table
from budgets.forms.uncertainty import OneResultForm, ResultsTableForm
from budgets.lookup.answer import Answer
from budgets.lookup.batch import look_up_rows
from budgets.lookup.exports import export_ranges
from budgets.lookup.sample import Status
from budgets.lookup.sheets import TYPES, as_csv, as_xlsx
from budgets.models import Revision
from labmu.refusal import Refusal
from labmu.web.downloads import download
from labmu.web.forms import show_refusal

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
    return render(request, "uncertainty/page.html", context)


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

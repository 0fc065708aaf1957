"""A test report's draft, and the steps of its review."""

import re
from collections.abc import Callable
from typing import Any

from django import forms

from budgets.approaches.top_down.guides.pasted import PastingForm
from budgets.models.customer_report import CustomerReport
from budgets.models.specification import Specification
from budgets.qc.pasting import table_field
from budgets.samples.customer_reports import drafts
from budgets.samples.customer_reports.drafts import as_row, read_rows
from budgets.samples.judging import give_specification
from budgets.samples.pasted import notes_of
from budgets.samples.result_table import TITLES, as_table, rows_in
from labmu.audit.actor import Actor
from labmu.refusal import Problem, Refusal
from labmu.tables import ReadOptions, read_table
from labmu.web.forms import DayInput, RecordForm, signature_field

DAYS = ("sampled_on", "received_on", "tested_on")
DAY_COLUMN = re.compile(r"\b(tested|date)", re.IGNORECASE)
DAY_NEEDED = "Give the day of the test, here or in a column Tested."


def _day(label: str, help_text: str = "") -> forms.DateField:
    return forms.DateField(label=label, required=False, help_text=help_text, widget=DayInput)


class CustomerReportForm(RecordForm):
    results = table_field(
        "Results",
        "Paste from a spreadsheet, or type with semicolons. The first line names the columns: Sample, Method "
        "and Result. A result is a number, or a bound such as <0.5 or <LOQ.",
    )
    tested_on = _day("Tested on", "The revision in force on this day gives the uncertainty.")
    sampled_on = _day("Sampled on")
    received_on = _day("Received on")
    specification = forms.ModelChoiceField(
        Specification.objects.all(),
        required=False,
        empty_label="None",
        help_text="One that is for a method goes only to that method’s rows.",
    )
    decimal = PastingForm.base_fields["decimal"]
    date_order = PastingForm.base_fields["date_order"]
    field_order = [
        *("changes", "amendment_reason", "customer", "contact", "customer_reference", "results"),
        *(*DAYS, "specification", "decimal", "date_order"),
    ]

    class Meta(RecordForm.Meta):
        model = CustomerReport
        fields = [*drafts.HEADER, "changes", "amendment_reason"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.notes: list[str] = []
        self.fields["results"].widget.attrs["placeholder"] = "Sample;Method;Result\nW-101;NO3;43.2"
        if not self.instance.replaces_id:
            del self.fields["changes"], self.fields["amendment_reason"]
        if self.instance.pk:
            rows = [as_row(fields) for fields in drafts.results_of(self.instance)]
            # A day that all rows share goes back to its field, where it was typed and will be corrected.
            shared = {key: rows[0][key] for key in DAYS if len({row[key] for row in rows}) == 1}
            table = as_table(row | dict.fromkeys(shared) for row in rows)
            self.initial.update(shared, results=table, decimal="point")
        headings = (self["results"].value() or "").lstrip().partition("\n")[0]
        self.fields["tested_on"].required = not DAY_COLUMN.search(headings)
        self.fields["tested_on"].error_messages["required"] = DAY_NEEDED

    def store(self, by: Actor) -> CustomerReport:
        data = self.cleaned_data
        try:
            options = ReadOptions(**{key: data[key] or None for key in ("decimal", "date_order")})
            table = read_table(data["results"], options)
        except Refusal as refusal:
            raise Refusal.of(
                Problem(p.field if p.field in self.fields else "results", p.message) for p in refusal.problems
            ) from None
        self.notes = notes_of(table)
        try:
            own = rows_in(table, options.decimal)
            self._refuse_overruled(own)
            rows = [{key: data[key] for key in DAYS} | row for row in own]
            if not all(row["tested_on"] for row in rows):
                raise Refusal("tested_on", DAY_NEEDED)
            if data["specification"]:
                give_specification(data["specification"], rows)
            return drafts.save_draft(self.instance, by, read_rows(rows))
        except Refusal as refusal:
            raise Refusal.of(_on_its_line(p, table.row_numbers) for p in refusal.problems) from None

    def _refuse_overruled(self, rows: list[dict[str, Any]]) -> None:
        """A field fills only the rows that give none. Where that is no row, it would be lost unseen."""
        for key in (*DAYS, "specification"):
            given, cells = self.cleaned_data[key], {str(row.get(key) or "").casefold() for row in rows}
            if given and cells and cells.isdisjoint({"", str(given).casefold()}):
                message = f"Every row has another in the column {TITLES[key]}, so this would not be used."
                raise Refusal(key, f"{message} Remove that column, or leave this empty.")


def _on_its_line(problem: Problem, lines: list[int]) -> Problem:
    if not problem.field.startswith("results."):
        return problem
    _, position, *column = problem.field.split(".")
    where = ", ".join([f"Line {lines[int(position)]}", *(TITLES.get(name, name) for name in column)])
    return Problem("results", f"{where}: {problem.message}")


class StepForm(forms.Form):
    """Asks for the texts that a step of the review takes, by the names of its arguments."""

    LABELS = {
        "justification": "Why can it be issued even so?",
        "comment": "What should be changed?",
        "reason": "Why is it withdrawn?",
        "changes": "What will change?",
        "amendment_reason": "Why?",
    }

    def __init__(
        self, data: Any, report: CustomerReport, step: Callable[..., CustomerReport], *asks: str
    ) -> None:
        super().__init__(data)
        self.report, self.step, self.asks = report, step, asks
        for name in asks:
            self.fields[name] = (
                signature_field()
                if name == "password"
                else forms.CharField(label=self.LABELS[name], widget=forms.Textarea(attrs={"rows": 3}))
            )

    def take(self, by: Actor) -> CustomerReport:
        return self.step(self.report, by, **{name: self.cleaned_data[name] for name in self.asks})

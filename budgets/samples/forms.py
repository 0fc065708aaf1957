"""Asking for the uncertainty of one sample's result, or of a table of them."""

import re
from typing import Any

from django import forms

from budgets.models import Method
from budgets.models.specification import Specification
from budgets.samples.judging import give_specification
from budgets.samples.pasted import notes_of, rows_of
from labmu.tables import ReadOptions, read_numbers, read_table
from labmu.web.forms import DayInput, NumberField, as_field_error


class MethodField(forms.ModelChoiceField):
    def label_from_instance(self, method: Any) -> str:
        return Method.with_details(method)


class OneResultForm(forms.Form):
    method = MethodField(Method.objects.all(), empty_label="Choose a method")
    value = forms.CharField(
        label="Result", required=False, help_text="As you report it, in the method’s unit."
    )
    specification = forms.ModelChoiceField(Specification.objects.all(), required=False, empty_label="None")
    dilution = NumberField(
        label="Dilution factor",
        required=False,
        help_text="The factor that the result was multiplied by, such as 10.",
    )
    tested_on = forms.DateField(required=False, widget=DayInput, help_text="If not today.")
    inputs = forms.CharField(
        label="The sample’s own inputs",
        required=False,
        widget=forms.Textarea({"rows": 2}),
        help_text="For a model or a count. One on each line, such as Ex = 9.3 or colonies = 110.",
    )
    output = forms.CharField(
        required=False, help_text="If the model has several results, the name of the one that you want."
    )

    def clean_inputs(self) -> dict[str, Any]:
        inputs: dict[str, Any] = {}
        for line in filter(str.strip, self.cleaned_data["inputs"].splitlines()):
            if not (named := re.fullmatch(r"\s*(\w+)\s*[=:](.+)", line)) or named[1] in inputs:
                raise forms.ValidationError(f"Check “{line}”. Give each input once, like Ex = 9.3.")
            with as_field_error():
                values = [named[2].strip()] if named[1] == "positive" else read_numbers(named[2])
            inputs[named[1]] = values[0] if len(values) == 1 else values
        return inputs

    def rows(self) -> list[dict[str, Any]]:
        row = dict(self.cleaned_data)
        method, specification = row.pop("method"), row.pop("specification")
        return [row | {"method_id": method.pk, "specification": specification and specification.pk}]


class ResultsTableForm(forms.Form):
    table = forms.CharField(
        label="Results",
        strip=False,
        widget=forms.Textarea({"rows": 5}),
        help_text="Copy them from Excel with their headings: Sample, Method (its LIMS code) and Result, and "
        "any of Analyte, Matrix, Unit, Dilution, Tested, Specification and, for a model, “Input Ex”.",
    )
    method = MethodField(Method.objects.all(), required=False, empty_label="As the table says")
    specification = forms.ModelChoiceField(
        Specification.objects.all(), required=False, empty_label="As the table says"
    )
    decimal = forms.ChoiceField(
        label="Decimal mark",
        required=False,
        choices=[("", "As the table shows"), ("point", "Point"), ("comma", "Comma")],
    )
    date_order = forms.ChoiceField(
        required=False, choices=[("", "As the table shows"), ("dmy", "Day first"), ("mdy", "Month first")]
    )
    notes: list[str] = []

    def rows(self) -> list[dict[str, Any]]:
        """The method and specification that are chosen serve the rows that name none."""
        given = self.cleaned_data
        options = ReadOptions(given["decimal"] or None, given["date_order"] or None)
        table = read_table(given["table"], options)
        rows, unused = rows_of(table, options.decimal)
        self.notes = [*notes_of(table), *(f"The column “{name}” was not used." for name in unused)]
        for row, line in zip(rows, table.row_numbers, strict=True):
            row["sample"] = row.get("id")
            row["id"] = row.get("id") or f"Line {line}"
            if given["method"] and not row.get("method"):
                row["method_id"] = given["method"].pk
        if given["specification"]:
            give_specification(given["specification"], rows)
        return rows

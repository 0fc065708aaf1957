"""The forms that start a budget: empty, from an example, from a file, or from a pasted list of sources."""

import base64
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import PurePath
from typing import Any

from django import forms

from budgets.approaches.documents import import_document
from budgets.approaches.services import start_budget
from budgets.approaches.settings_forms import BudgetForm
from budgets.approaches.table import APPROACHES, approach_of
from budgets.library import Example
from budgets.models import Budget, Method
from labmu.audit.actor import Actor
from labmu.importers import Answers, read_budget, read_sources
from labmu.refusal import Problem, Refusal
from labmu.tables import Ambiguity
from labmu.web.forms import NumberField

STARTS = {start.key: (name, start) for name, approach in APPROACHES.items() for start in approach.starts}


def _start_choices() -> list[tuple[str, list[tuple[str, str]]]]:
    groups = defaultdict(list)
    for _, start in STARTS.values():
        groups[start.group].append((start.key, start.label))
    return list(groups.items())


class NewBudgetForm(BudgetForm):
    start = forms.ChoiceField(
        label="Work it out", widget=forms.RadioSelect, choices=_start_choices(), initial="top-down"
    )

    def store(self, by: Actor) -> Budget:
        self.instance.approach, _ = STARTS[self.cleaned_data["start"]]
        self.store_method(by)
        approach_of(self.instance).set_defaults(self.instance)
        return start_budget(self.instance, by)


class FromExampleForm(forms.Form):
    title = forms.CharField()
    method = forms.ModelChoiceField(Method.objects.all(), required=False, empty_label="The example’s own")

    def __init__(self, data: Any, example: Example) -> None:
        super().__init__(data, initial={"title": example.title})
        self.example = example

    def store(self, by: Actor) -> Budget:
        document = self.example.document.model_copy(update={"title": self.cleaned_data["title"]})
        return import_document(document, by, self.cleaned_data["method"])


LARGEST_FILE = 20 * 2**20
# While a question is asked, the page holds a file up to this size, so that it need not be chosen again.
LARGEST_KEPT = 2**20
RESULT = ("name", "value", "unit")


class ResultForm(forms.Form):
    """What a list of sources does not say. `notes` are there once it is stored."""

    name = forms.CharField(
        label="Symbol of the result", required=False, help_text="Such as c_Pb. If empty, y."
    )
    value = NumberField(
        label="Value of the result", required=False, help_text="Sources in per cent are per cent of this."
    )
    unit = forms.CharField(label="Unit of the result", required=False, help_text="Such as mg/L.")

    notes: list[str]

    def answers(self, calculation: str = "", sheet: str = "") -> Answers:
        return Answers(calculation, sheet, *(self.cleaned_data[key] for key in RESULT))


class SourcesForm(ResultForm):
    title = forms.CharField()
    method = forms.ModelChoiceField(Method.objects.all(), required=False, empty_label="Choose it later")
    rows = forms.CharField(
        label="Sources of uncertainty",
        strip=False,
        widget=forms.Textarea(attrs={"rows": 8, "spellcheck": "false"}),
        help_text="Paste them from Excel with their headings, or type one a line, with semicolons: "
        "source; ± value; distribution; divisor; sensitivity; degrees of freedom.",
    )

    field_order = ["title", "method", "rows"]

    def store(self, by: Actor) -> Budget:
        with _blamed_on("rows"):
            imported = read_sources(self.cleaned_data["rows"], self.answers())
        self.notes = imported.notes[1:]  # the first says only where it came from
        document = imported.for_the_record().model_copy(update={"title": self.cleaned_data["title"]})
        return import_document(document, by, self.cleaned_data["method"])


class UploadForm(ResultForm):
    file = forms.FileField(
        required=False,
        help_text="A LabMU document, a Suncal project, a NIST Uncertainty Machine file, or a spreadsheet "
        "budget as CSV or a workbook.",
    )
    kept = forms.CharField(required=False, widget=forms.HiddenInput)
    kept_name = forms.CharField(required=False, widget=forms.HiddenInput)
    calculation = forms.CharField(required=False, widget=forms.HiddenInput)
    sheet = forms.CharField(required=False, widget=forms.HiddenInput)

    def store(self, by: Actor) -> Budget:
        name, content = self._file()
        is_replaced = self.cleaned_data["file"] and self.cleaned_data["kept"]
        choices = {key: "" if is_replaced else self.cleaned_data[key] for key in ("calculation", "sheet")}
        self._keep(name, content, choices)
        try:
            with _blamed_on("file"):
                imported = read_budget(content, self.answers(**choices))
                self.notes = imported.notes
                return import_document(imported.for_the_record(PurePath(name).stem[:100]), by)
        except Ambiguity as ambiguity:
            raise self._asked(ambiguity) from None

    def _file(self) -> tuple[str, bytes]:
        if file := self.cleaned_data["file"]:
            if file.size > LARGEST_FILE:
                raise Refusal(
                    "file",
                    (
                        "The file is over 20 MB, which is too large for a budget. "
                        "Check that you chose the right file."
                    ),
                )
            return file.name, file.read()
        with suppress(ValueError):
            if content := base64.b64decode(self.cleaned_data["kept"]):
                return self.cleaned_data["kept_name"], content
        raise Refusal("file", "Choose a file.")

    def _keep(self, name: str, content: bytes, choices: dict[str, str]) -> None:
        data: Any = self.data
        self.data = data = data.copy()
        data.update(choices)
        data["kept"] = base64.b64encode(content).decode() if len(content) <= LARGEST_KEPT else ""
        data["kept_name"] = name if data["kept"] else ""

    def _asked(self, ambiguity: Ambiguity) -> Refusal:
        question = ambiguity.questions[0]
        if question.option not in self.fields:
            return Refusal(
                "file",
                f"{question.question} Save it as a workbook, whose numbers can be read in only one way.",
            )
        self.fields[question.option].widget = forms.RadioSelect(choices=question.choices)
        return Refusal(question.option, question.question)


@contextmanager
def _blamed_on(field: str) -> Iterator[None]:
    """A problem that has no field of its own on the page goes beside this one, with its path."""
    try:
        yield
    except Ambiguity:
        raise
    except Refusal as refusal:
        raise Refusal.of(
            p
            if p.field in RESULT
            else Problem(field, p.message if p.field in ("", "file") else f"{p.field}: {p.message}")
            for p in refusal.problems
        ) from None

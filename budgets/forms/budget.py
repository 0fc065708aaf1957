"""The forms that start a budget."""

from collections import defaultdict
from typing import Any

from django import forms

from budgets.approaches.settings_forms import BudgetForm
from budgets.approaches.table import APPROACHES, approach_of
from budgets.changes.budgets import start_budget
from budgets.documents.importing import import_document
from budgets.library import Example
from budgets.models import Budget, Method
from labmu.audit.actor import Actor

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

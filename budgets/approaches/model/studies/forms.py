"""What the forms of scenarios and targets share, and the form of a target."""

from collections.abc import Mapping, Sequence
from typing import Any, cast

from django import forms
from django.db import transaction

from budgets.models.parts import parse_part, stated
from budgets.models.studies import CHANGE_FIELDS, SHARED_FIELDS, Scenario, ScenarioChange, SharedError, Target
from budgets.qc.rows import replace_rows
from labmu.audit import trail
from labmu.audit.actor import Actor
from labmu.decimals import as_typed, shift_point
from labmu.metrology import ModelDocument
from labmu.metrology.model.studies import document
from labmu.metrology.model.studies.inputs import OBSERVATIONS, component_names, has_observations
from labmu.tables import read_number
from labmu.web.forms import RecordForm, as_field_error

Rows = Sequence[Mapping[str, Any]]


@transaction.atomic
def save_scenario(scenario: Scenario, by: Actor, changes: Rows | None = None) -> Scenario:
    """`changes`, if given, replace all."""
    trail.save(scenario, by)
    if changes is not None:
        rows = [ScenarioChange(scenario=scenario, **stated(**change)) for change in changes]
        parse_part(document.Scenario, {"name": scenario.name, "changes": [row.as_part() for row in rows]})
        replace_rows(list(scenario.changes.all()), rows, CHANGE_FIELDS, by)
    return scenario


@transaction.atomic
def save_target(target: Target, by: Actor, shared: Rows | None = None) -> Target:
    """`shared`, if given, replace all."""
    errors = {} if shared is None else {"shared": [stated(**error) for error in shared]}
    parse_part(document.Target, target.as_part() | errors)
    trail.save(target, by)
    if errors:
        rows = [SharedError(target=target, **error) for error in errors["shared"]]
        replace_rows(list(target.shared.all()), rows, SHARED_FIELDS, by)
    return target


Choices = list[tuple[str, str]]


def offer(form: forms.BaseForm, field: str, choices: Choices) -> None:
    cast(forms.ChoiceField, form.fields[field]).choices = choices


def choice(quantity: str, component: str = "") -> tuple[str, str]:
    """An input's name holds no colon."""
    return f"{quantity}:{component}", f"{component} of {quantity}" if component else quantity


def subject(chosen: str) -> dict[str, str]:
    quantity, _, component = chosen.partition(":")
    return {"quantity": quantity, "component": component}


def _errors(document: ModelDocument) -> Choices:
    """Each input as a whole, and its parts where it has several."""
    choices = []
    for entry in document.inputs:
        parts = [OBSERVATIONS] * has_observations(entry) + component_names(entry)
        several = len(parts) + bool(entry.line or entry.upstream) > 1
        choices += [choice(entry.name), *(choice(entry.name, part) for part in parts if several)]
    return choices


class TargetForm(RecordForm):
    """`amount` goes to the record's field named by KEY."""

    KEY: str
    FIELD_FOR = {"change": "amount", "U": "amount"}

    name = forms.CharField(required=False, help_text="Optional.")
    output = forms.ChoiceField(label="Result", required=False)

    class Meta(RecordForm.Meta):
        model = Target
        fields = ["name", "output"]

    def __init__(self, data: Any, target: Target, document: ModelDocument) -> None:
        super().__init__(data, instance=target, prefix=f"target-{target.pk or 'new'}")
        others = [output.name for output in document.reported[1:]]
        if others or target.output:
            names = dict.fromkeys(filter(None, [*others, target.output]))
            offer(self, "output", [("", document.reported[0].name), *((name, name) for name in names)])
        else:
            del self.fields["output"]
        if (amount := getattr(target, self.KEY)) is not None:
            typed = f"{as_typed(shift_point(amount, 2))} %" if target.relative else as_typed(amount)
            self.initial["amount"] = typed
        self.fields["amount"].widget.attrs["autofocus"] = True
        self.order_fields(["amount", "error", "shared", "output", "name"])

    def clean_amount(self) -> str:
        text = self.cleaned_data["amount"]
        with as_field_error():
            number = read_number(text.removesuffix("%"))
        self.instance.relative = text.endswith("%")
        setattr(self.instance, self.KEY, shift_point(number, -2) if self.instance.relative else number)
        return text


class ChangeTargetForm(TargetForm):
    KEY = "change"

    amount = forms.CharField(
        label="Change to be shown", help_text="5 % of the result; or, without %, an amount in its unit."
    )
    shared = forms.MultipleChoiceField(
        label="Errors that are the same in both periods",
        required=False,
        widget=forms.CheckboxSelectMultiple,
        help_text="They cancel in the difference: an instrument’s bias, say, if it was not adjusted between.",
    )

    def __init__(self, data: Any, target: Target, document: ModelDocument) -> None:
        super().__init__(data, target, document)
        stored = dict(choice(e.quantity, e.component) for e in (target.shared.all() if target.pk else ()))
        offer(self, "shared", list((dict(_errors(document)) | stored).items()))
        self.initial["shared"] = list(stored)

    def store(self, by: Actor) -> Target:
        self.instance.name = self.instance.name or "Can the change be shown?"
        return save_target(self.instance, by, [subject(chosen) for chosen in self.cleaned_data["shared"]])


class LimitTargetForm(TargetForm):
    KEY = "U"

    amount = forms.CharField(
        label="U to be reached", help_text="4 % of the result; or, without %, an amount in its unit."
    )
    error = forms.ChoiceField(label="By improving")

    def __init__(self, data: Any, target: Target, document: ModelDocument) -> None:
        super().__init__(data, target, document)
        stored = dict([choice(target.quantity, target.component)] if target.pk else [])
        offer(self, "error", list((dict(_errors(document)) | stored).items()))
        self.initial["error"] = next(iter(stored), None)

    def store(self, by: Actor) -> Target:
        target, error = self.instance, subject(self.cleaned_data["error"])
        target.quantity, target.component = error["quantity"], error["component"]
        target.name = target.name or "Can U be reached?"
        return save_target(target, by)

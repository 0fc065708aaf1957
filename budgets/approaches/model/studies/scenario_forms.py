"""Forms that each make a set of scenarios in one step, and the one that renames and removes them."""

import re
from itertools import product
from typing import Any

from django import forms

from budgets.approaches.model.studies.forms import choice, offer, save_scenario, subject
from budgets.approaches.model.studies.report import changes_text
from budgets.models import Budget
from budgets.models.parts import parse_part, stated
from budgets.models.studies import Scenario
from budgets.rendering.text import shortened
from labmu.audit import trail
from labmu.audit.actor import Actor
from labmu.decimals import shift_point
from labmu.metrology import ModelDocument
from labmu.metrology.equations.names import names_in
from labmu.metrology.model.studies.document import Change
from labmu.metrology.model.studies.inputs import component_names, component_place, named
from labmu.refusal import Refusal
from labmu.tables import read_number
from labmu.web.forms import as_field_error

Changes = list[dict[str, Any]]
SHAPES = ("normal", "triangular", "rectangular")
MOST_SHAPED = 3
LONGEST_NAME = 300


def _numbers(text: str) -> list[float]:
    """A comma parts two numbers only before a space, as it may be a decimal mark."""
    with as_field_error():
        numbers = [read_number(entry) for entry in re.split(r"[;\t]|,\s", text) if entry.strip()]
    if not numbers:
        raise forms.ValidationError("Enter at least one number.")
    return list(dict.fromkeys(numbers))


class SetForm(forms.Form):
    base = forms.ModelChoiceField(
        Scenario.objects.none(), label="Starting from", required=False, empty_label="The budget"
    )

    def __init__(self, data: Any, budget: Budget, document: ModelDocument) -> None:
        super().__init__(data, prefix="scenarios")
        self.budget, self.document = budget, document
        base: Any = self.fields.pop("base")
        if document.scenarios:
            base.queryset, self.fields["base"] = budget.scenarios.all(), base
        self.prepare()

    def prepare(self) -> None:
        """Offer the budget's own inputs and components."""
        raise NotImplementedError

    def sets(self) -> list[Changes]:
        """The changes of each new scenario."""
        raise NotImplementedError

    def store(self, by: Actor) -> Budget:
        base = self.cleaned_data.get("base")
        for changes in self.sets():
            name = changes_text([parse_part(Change, stated(**change)) for change in changes])
            scenario = Scenario(
                budget=self.budget, name=shortened(f"{base}, {name}" if base else name, LONGEST_NAME)
            )
            save_scenario(scenario, by, [*(base.as_part().get("changes", []) if base else []), *changes])
        return self.budget


class SizesForm(SetForm):
    FIELD_FOR = {"size": "sizes"}

    component = forms.ChoiceField()
    sizes = forms.CharField(
        help_text="Such as 4, 8, 10, 15 %. Each replaces the component’s stated u, U or ± limits, "
        "in the unit that it is stated in."
    )

    def prepare(self) -> None:
        offer(
            self, "component", [choice(e.name, c) for e in self.document.inputs for c in component_names(e)]
        )

    def clean_sizes(self) -> list[float]:
        text = self.cleaned_data["sizes"]
        self.per_cent = text.endswith("%")
        if "%" in text and not self.per_cent:
            raise forms.ValidationError("Give all the sizes in per cent, or none of them.")
        return _numbers(text.replace("%", ""))

    def sets(self) -> list[Changes]:
        chosen = subject(self.cleaned_data["component"])
        entry = named(self.document.inputs, chosen["quantity"])
        was_relative = entry.components[component_place(entry, chosen["component"])].relative
        if was_relative and not self.per_cent:
            raise Refusal("sizes", "This component is stated in per cent. End the sizes with %.")
        relative = was_relative or (self.per_cent and entry.unit != "%")
        return [
            [chosen | {"size": shift_point(size, -2) if relative else size, "relative": relative}]
            for size in self.cleaned_data["sizes"]
        ]


class ValuesForm(SetForm):
    FIELD_FOR = {"value": "values"}

    quantity = forms.ChoiceField(label="Input")
    values = forms.CharField(
        help_text="Such as 10, 20, 50, in the input’s unit. Readings keep their scatter."
    )

    def prepare(self) -> None:
        offer(self, "quantity", [(entry.name, entry.name) for entry in self.document.inputs])

    def clean_values(self) -> list[float]:
        return _numbers(self.cleaned_data["values"])

    def sets(self) -> list[Changes]:
        return [
            [{"quantity": self.cleaned_data["quantity"], "value": v}] for v in self.cleaned_data["values"]
        ]


class DistributionsForm(SetForm):
    quantities = forms.MultipleChoiceField(
        widget=forms.CheckboxSelectMultiple,
        help_text="Every combination of normal, triangular and rectangular: two quantities give nine. "
        "Each keeps its u, so only Monte Carlo tells them apart.",
    )

    def prepare(self) -> None:
        reported = [output.name for output in self.document.reported]
        choices = [choice(name) for name in names_in(self.document.equations).defined if name not in reported]
        for entry in self.document.inputs:
            choices += [choice(entry.name, part) for part in (component_names(entry) if entry.rows else [""])]
        offer(self, "quantities", choices)

    def sets(self) -> list[Changes]:
        chosen = [subject(quantity) for quantity in self.cleaned_data["quantities"]]
        if len(chosen) > MOST_SHAPED:
            raise Refusal("quantities", f"That gives too many combinations. Choose {MOST_SHAPED} at most.")
        return [
            [quantity | {"distribution": shape} for quantity, shape in zip(chosen, shapes, strict=True)]
            for shapes in product(SHAPES, repeat=len(chosen))
        ]


class CorrelationsForm(SetForm):
    ALL = "all"

    switched = forms.MultipleChoiceField(
        label="Compare with", required=False, widget=forms.CheckboxSelectMultiple
    )
    quantity = forms.ChoiceField(label="Or vary the correlation between", required=False)
    correlated_with = forms.ChoiceField(label="and", required=False)
    r = forms.CharField(label="Values of r", required=False, help_text="From −1 to 1, such as 0, 0.5, 1.")

    def prepare(self) -> None:
        self.switches: dict[str, dict[str, Any]] = {self.ALL: {"uncorrelated": True}}
        for entry in (entry for entry in self.document.inputs if entry.rows):
            for name, component in zip(component_names(entry), entry.components, strict=True):
                key = choice(entry.name, name)[0]
                self.switches[key] = subject(key) | {"common": not component.common}
        offer(self, "switched", [(key, changes_text([Change(**c)])) for key, c in self.switches.items()])
        for field in ("quantity", "correlated_with"):
            offer(self, field, [("", ""), *((entry.name, entry.name) for entry in self.document.inputs)])

    def clean_r(self) -> list[float]:
        return _numbers(self.cleaned_data["r"]) if self.cleaned_data["r"] else []

    def sets(self) -> list[Changes]:
        data = self.cleaned_data
        pair = {key: data[key] for key in ("quantity", "correlated_with")}
        if data["r"] and len(set(pair.values()) - {""}) < 2:
            raise Refusal("correlated_with", "Choose two different inputs.")
        if not data["r"] and (any(pair.values()) or not data["switched"]):
            raise Refusal("r", "Give values of r for two inputs, or only tick a comparison above.")
        return [[self.switches[key]] for key in data["switched"]] + [[pair | {"r": r}] for r in data["r"]]


class ScenarioListForm(forms.Form):
    """A row for each scenario."""

    def __init__(self, data: Any, budget: Budget) -> None:
        super().__init__(data, prefix="scenarios")
        self.budget, self.scenarios = budget, list(budget.scenarios.all())
        for scenario in self.scenarios:
            self.fields |= {
                f"{scenario.pk}-name": forms.CharField(label="Name", required=False, initial=scenario.name),
                f"{scenario.pk}-gone": forms.BooleanField(label="Remove", required=False),
            }

    def rows(self) -> list[list[forms.BoundField]]:
        return [[self[f"{scenario.pk}-{part}"] for part in ("name", "gone")] for scenario in self.scenarios]

    def store(self, by: Actor) -> Budget:
        for scenario in self.scenarios:
            name = self.cleaned_data[f"{scenario.pk}-name"]
            if self.cleaned_data[f"{scenario.pk}-gone"]:
                trail.delete(scenario, by)
            elif name and name != scenario.name:
                scenario.name = name
                save_scenario(scenario, by)
        return self.budget

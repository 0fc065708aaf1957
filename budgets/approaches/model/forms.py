"""The forms of the model editor, apart from an input's."""

from typing import Any, cast

from django import forms
from django.db.models import Q

from budgets.approaches.services import equation_names, save_budget, set_outputs
from budgets.models import Budget, Correlation, Input, Output
from budgets.rendering import figures
from labmu.audit.actor import Actor
from labmu.web.forms import RecordForm


def reported(budget: Budget) -> list[Output]:
    """The budget's outputs, or the one that it has by default."""
    defined = equation_names(budget).defined
    return list(budget.outputs.all()) or [Output(name=name) for name in defined[-1:]]


class EquationsForm(RecordForm):
    unit = forms.CharField(label="Unit of the result", required=False)
    meaning = forms.CharField(
        label="What the result is",
        required=False,
        widget=forms.Textarea(attrs={"rows": 1, "placeholder": "in words, for the report"}),
    )

    FIELD_FOR = {"0": "unit"}

    class Meta(RecordForm.Meta):
        model = Budget
        fields = ["equations", "units"]
        help_texts = {
            "units": "Convert them to mix g with mg, or °C with K. Leave out any × 1000 of your own then.",
            "equations": "One on each line; a later one may use an earlier one. "
            "Use + - * / ^, brackets, pi, and sqrt exp ln log10 abs sin cos tan. "
            "An input can be a table of days or products: sum(Q * c) and mean(Q) run over its rows.",
        }
        widgets = {
            "units": forms.RadioSelect,
            "equations": forms.Textarea(
                attrs={
                    "rows": 4,
                    "class": "code",
                    "spellcheck": "false",
                    "autocapitalize": "off",
                    "autofocus": True,
                    "placeholder": "c = 1000 * m * P / V",
                }
            ),
        }

    def __init__(self, data: Any, budget: Budget) -> None:
        super().__init__(data, instance=budget)
        self.fields["equations"].required = True
        outputs = reported(budget)
        self.follows_last = [output.name for output in outputs] == equation_names(budget).defined[-1:]
        self.initial["unit"] = outputs[0].unit if outputs else budget.method.unit if budget.method else ""
        self.initial["meaning"] = outputs[0].description if outputs else ""

    def store(self, by: Actor) -> Budget:
        budget = self.instance
        budget.equations = "\n".join(budget.equation_lines())
        save_budget(budget, by)
        outputs, last = reported(budget), equation_names(budget).defined[-1]
        if self.follows_last and outputs[0].name != last:
            outputs = [Output(name=last)]
        outputs[0].unit, outputs[0].description = self.cleaned_data["unit"], self.cleaned_data["meaning"]
        set_outputs(budget, outputs, by)
        return budget


class OutputsForm(forms.Form):
    """A row for each quantity that the equations define."""

    measurand = forms.ChoiceField(label="Main result", help_text="The quantity that you report to customers.")

    def __init__(self, data: Any, budget: Budget) -> None:
        super().__init__(data, prefix="outputs")
        self.budget, self.names = budget, equation_names(budget).defined
        outputs = {output.name: output for output in reported(budget)}
        cast(forms.ChoiceField, self.fields["measurand"]).choices = [(name, name) for name in self.names]
        self.initial["measurand"] = next(iter(outputs), None)
        for name in self.names:
            output = outputs.get(name, Output())
            self.fields |= {
                f"{name}-shown": forms.BooleanField(
                    label=f"Report {name}", required=False, initial=name in outputs
                ),
                f"{name}-unit": forms.CharField(label="Unit", required=False, initial=output.unit),
                f"{name}-text": forms.CharField(
                    label="What it is", required=False, initial=output.description
                ),
            }

    def rows(self) -> list[list[forms.BoundField]]:
        return [[self[f"{name}-{part}"] for part in ("shown", "unit", "text")] for name in self.names]

    def store(self, by: Actor) -> Budget:
        data = self.cleaned_data
        others = [name for name in self.names if data[f"{name}-shown"] and name != data["measurand"]]
        outputs = [
            Output(name=name, unit=data[f"{name}-unit"], description=data[f"{name}-text"])
            for name in [data["measurand"], *others]
        ]
        set_outputs(self.budget, outputs, by)
        return self.budget


class CorrelationForm(RecordForm):
    class Meta(RecordForm.Meta):
        model = Correlation
        fields = ["first", "second", "r", "description"]
        widgets = {"description": forms.Textarea(attrs={"rows": 1, "placeholder": "such as “same balance”"})}

    def __init__(self, data: Any, instance: Correlation) -> None:
        super().__init__(data, instance=instance, prefix=f"correlation-{instance.pk or 'new'}")
        inputs = instance.budget.inputs
        exact = inputs.filter(source=Input.Source.VALUE, value__isnull=False, components=None)
        unfit = Q(pk__in=exact) | Q(source__in=(Input.Source.TABLE, Input.Source.UPSTREAM))
        offered = inputs.filter(
            ~unfit | Q(pk__in=[pk for pk in (instance.first_id, instance.second_id) if pk])
        )
        for name in ("first", "second"):
            field = cast(forms.ModelChoiceField, self.fields[name])
            field.queryset, field.empty_label = offered, "Choose…"
        self.fields["r"].label = "Coefficient r"
        self.fields["first"].widget.attrs["autofocus"] = True


class MonteCarloForm(RecordForm):
    trials = forms.TypedChoiceField(coerce=int, empty_value=None, required=False)
    most_trials = forms.TypedChoiceField(label="But at most", coerce=int, empty_value=None, required=False)

    class Meta(RecordForm.Meta):
        model = Budget
        fields = ["trials", "most_trials", "seed", "digits"]
        labels = {"digits": "Digits of u"}
        help_texts = {"digits": "How many must agree."}
        widgets = {
            "seed": forms.TextInput(attrs={"placeholder": "a new one", "inputmode": "numeric"}),
            "digits": forms.Select(choices=[(n, n) for n in range(1, 5)]),
        }

    def __init__(self, data: Any, budget: Budget) -> None:
        super().__init__(data, instance=budget, prefix="monte-carlo")
        offered = sorted({10**5, 10**6, 10**7, budget.trials or 10**6})
        choices = [*((str(n), figures.count(n)) for n in offered), ("", "until it settles")]
        cast(forms.ChoiceField, self.fields["trials"]).choices = choices
        caps = sorted({10**6, 10**7, 10**8, budget.most_trials or 10**6})
        choices = [("", "the usual cap"), *((str(n), figures.count(n)) for n in caps)]
        cast(forms.ChoiceField, self.fields["most_trials"]).choices = choices

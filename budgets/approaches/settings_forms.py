"""The forms for a budget's title, method and coverage."""

from typing import Any, cast

from django import forms

from budgets.approaches.services import save_budget
from budgets.models import Budget, Method
from labmu.audit import trail
from labmu.audit.actor import Actor
from labmu.refusal import Refusal, within
from labmu.web.forms import NumberField, PerCentField, RecordForm


class BudgetForm(RecordForm):
    new_method = forms.CharField(label="Or the name of a new method", required=False)
    field_order = ["title", "method", "new_method"]

    class Meta(RecordForm.Meta):
        model = Budget
        fields = ["title", "method"]

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        stored, new = cast(forms.ModelChoiceField, self.fields["method"]), self.fields["new_method"]
        stored.empty_label = "None yet"
        stored.label_from_instance = Method.with_details  # type: ignore[assignment]
        if not Method.objects.exists():
            del self.fields["method"]
            new.label = "Method"
        new.help_text = (
            "Such as “Nitrate by ion chromatography”. The report prints this name. You can add it later."
        )

    def clean(self) -> dict[str, Any]:
        if self.cleaned_data.get("new_method") and "method" in self.changed_data and self["method"].data:
            self.add_error("new_method", "A method is chosen above too. Keep one of the two.")
        return self.cleaned_data

    def store_method(self, by: Actor) -> None:
        """A name that is stored already means that method, so that going back makes no second one."""
        if not (name := self.cleaned_data["new_method"]):
            return
        namesakes = Method.objects.filter(name__iexact=name)[:2]
        if len(namesakes) > 1:
            raise Refusal("new_method", "Several methods have this name. Choose one of them above.")
        with within("new_method"):
            self.instance.method = namesakes[0] if namesakes else trail.save(Method(name=name), by)

    def store(self, by: Actor) -> Budget:
        self.store_method(by)
        return save_budget(self.instance, by)


class SettingsForm(BudgetForm):
    k = NumberField(
        label="Coverage factor k",
        required=False,
        help_text="2 is usual. Leave it empty to take k from Student’s t at the probability below.",
    )
    probability = PerCentField(
        label="Coverage probability, in %",
        required=False,
        help_text="Such as 95. If empty, it is that of k for a normal distribution: 95.45 % for 2.",
    )

    def clean_probability(self) -> float | None:
        probability = self.cleaned_data["probability"]
        is_new = probability not in (None, self.initial["probability"])
        if is_new and not 0.5 <= probability < 1:
            raise forms.ValidationError("Enter it in per cent, from 50 to below 100: 95, not 0.95.")
        return probability


_SETTINGS = ["title", "method", "description", "k", "probability"]


class AssaySettingsForm(SettingsForm):
    class Meta(BudgetForm.Meta):
        fields = _SETTINGS


class ModelSettingsForm(SettingsForm):
    class Meta(BudgetForm.Meta):
        fields = [*_SETTINGS, "units", "second_order", "monte_carlo"]
        widgets = {"units": forms.RadioSelect}
        labels = {"monte_carlo": "Every report includes a Monte Carlo check"}
        help_texts = {"second_order": "Shows how much a curved model adds to u (GUM 5.1.2, note)."}


class TopDownSettingsForm(SettingsForm):
    class Meta(BudgetForm.Meta):
        fields = [*_SETTINGS, "dof_from_precision", "unit", "smooth"]
        help_texts = {"unit": "", "smooth": "u(x) = √(s₀² + (s₁x)²). It needs ranges at two levels or more."}

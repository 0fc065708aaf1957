"""One stated source of uncertainty, within the form of a model's input."""

from dataclasses import replace
from typing import Any, cast

from django import forms

from budgets.approaches.size_form import SIZE_FORM_FIELDS, Phrase, SizeForm
from budgets.models import Component, Input
from labmu.audit import trail
from labmu.audit.actor import Actor
from labmu.decimals import shift_point
from labmu.metrology.model.component_units import size_factor
from labmu.metrology.units import common_unit
from labmu.refusal import Refusal
from labmu.web.forms import RecordForm

# Starts the scale of a size that has a unit of its own.
_OWN = "in "


class ComponentForm(SizeForm):
    across_rows = forms.ChoiceField(
        label="Across the table, this is",
        required=False,
        widget=forms.RadioSelect,
        choices=[("", "independent for each row"), ("common", "the same error in every row")],
        help_text="One meter’s calibration is the same error every day, and does not average out.",
    )

    class Meta(RecordForm.Meta):
        model = Component
        fields = [*SIZE_FORM_FIELDS, "name", "source", "type"]
        labels = {"source": "Stated in"}
        help_texts = {"source": ""}
        widgets = {
            "name": forms.TextInput(attrs={"placeholder": "such as “meter”"}),
            "source": forms.Textarea(attrs={"rows": 1, "placeholder": "certificate number"}),
        }

    def __init__(self, *args: Any, instance: Component | None = None, **kwargs: Any) -> None:
        super().__init__(*args, instance=instance, relative=bool(instance and instance.relative), **kwargs)
        self.initial["across_rows"] = "common" if self.instance.common else ""
        if own := self.instance.unit:
            scale = cast(forms.ChoiceField, self.fields["scale"])
            scale.choices = [*cast(list[Any], scale.choices), (_OWN + own, own)]
            self.initial["scale"] = _OWN + own

    def in_other_unit(self, phrase: Phrase, data: dict[str, Any]) -> Phrase:
        if phrase.unit != "ppm":
            data["scale"] = _OWN + phrase.unit
            return phrase
        if self.unit and (unit := common_unit(self.unit)) and not unit.dimension:
            self.add_error(
                "size",
                f"Here ppm could be a unit or a part of the value. Give the size in {self.unit}, or in %.",
            )
        data["scale"] = "relative"
        return replace(phrase, size=shift_point(phrase.size, -4))

    def clean(self) -> dict[str, Any]:
        data = super().clean()
        try:
            size_factor(self._own_unit(), self.unit)
        except Refusal as refusal:
            self.add_error("size", refusal.problems[0].message)
        self.FIELD_FOR = getattr(self, "FIELD_FOR", {}) | {"unit": "size"}
        return data

    def _own_unit(self) -> str:
        scale: str = self.cleaned_data.get("scale", "")
        return scale.removeprefix(_OWN) if scale.startswith(_OWN) else ""

    def store(self, by: Actor) -> Component:
        self.instance.relative, self.instance.unit = self.is_relative, self._own_unit()
        self.instance.common = self.cleaned_data["across_rows"] == "common"
        return trail.save(self.instance, by)


ComponentForms = forms.inlineformset_factory(Input, Component, form=ComponentForm, extra=1, can_delete=True)

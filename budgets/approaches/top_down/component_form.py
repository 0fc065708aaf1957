"""The forms of a top-down component. Each kind shows only the fields that it uses."""

from typing import Any, cast

from django import forms
from django.utils.html import format_html

from budgets.approaches.size_form import SIZE_FORM_FIELDS, SizeForm, absolute_label
from budgets.approaches.top_down.kinds import COMPONENT_KINDS, OPTION_FIELDS, USES
from budgets.approaches.top_down.services import save_component, series_to_fill, series_within_reach
from budgets.models import Basis, Range, RangeComponent, Series
from budgets.models.ranges import TYPED_FIGURES
from labmu.audit.actor import Actor
from labmu.decimals import shift_point
from labmu.metrology.top_down.kinds import KINDS
from labmu.web.forms import PerCentField, RecordForm

_ABOUT = ["name", "role", "source"]
_NOTE = forms.Textarea(attrs={"rows": 1})


class NewComponentForm(forms.Form):
    kind = forms.ChoiceField(
        label="What data does it come from?",
        widget=forms.RadioSelect(attrs={"autofocus": True}),
        choices=[
            (kind, format_html('{} <span class="help">{}</span>', label, COMPONENT_KINDS[kind].EXPLANATION))
            for kind, label in RangeComponent.Kind.choices
        ],
    )

    def __init__(self, data: Any, range_: Range) -> None:
        super().__init__(data, prefix=f"new-component-{range_.pk}")
        self.range = range_

    def store(self, by: Actor) -> RangeComponent:
        bounded = self.range.lower is not None or self.range.upper is not None
        kind = self.cleaned_data["kind"]
        sorts = bounded and "only_in_range" in USES[kind].filters
        component = save_component(RangeComponent(range=self.range, kind=kind, only_in_range=sorts), by)
        uses = USES[kind]
        stored = Series.objects.filter(method=self.range.budget.method, kind__in=uses.series, pasted_for=None)
        if uses.needs_series and not stored.exclude(data_sets__component__range=self.range).exists():
            series_to_fill(component, by)  # with none to choose from, its results are asked for next
        return component


class DataComponentForm(RecordForm):
    series = forms.ModelMultipleChoiceField(
        Series.objects.none(), label="Stored series", required=False, widget=forms.CheckboxSelectMultiple
    )
    scale = forms.ChoiceField(label="Worked out in")
    u_spike = PerCentField(
        label="Standard uncertainty of the spike, in %",
        help_text="From its standard solution and its volume.",
    )

    class Meta(RecordForm.Meta):
        model = RangeComponent
        fields = ["start", "end", "only_in_range", "all_participants", *OPTION_FIELDS, *_ABOUT]
        widgets = {"source": _NOTE}
        labels = {"relative_to": "A relative scatter is taken over"}

    def __init__(self, data: Any, instance: RangeComponent) -> None:
        super().__init__(data, instance=instance, prefix=f"component-{instance.pk}")
        kind, budget = COMPONENT_KINDS[instance.kind], instance.range.budget
        self.options = [*kind.USES.filters, *kind.OPTIONS]
        for name in set(self.fields) - {"series", "scale", "start", "end", *self.options, *_ABOUT}:
            del self.fields[name]
        for name in kind.REQUIRED:
            self.fields[name].required = True
        used = [series.pk for series in instance.all_series()]
        fitting = series_within_reach(budget).filter(kind__in=kind.USES.series)
        offered = fitting | Series.objects.filter(pk__in=used)
        cast(forms.ModelChoiceField, self.fields["series"]).queryset = offered
        self.figures = [name for name in self.options if name in TYPED_FIGURES]
        scale = cast(forms.ChoiceField, self.fields["scale"])
        scale.choices = [(Basis.ABSOLUTE, absolute_label(budget.unit)), (Basis.RELATIVE, "% of the result")]
        scale.label = "Figures are in" if self.figures else scale.label
        self.initial.update(series=used, scale=instance.basis or instance.range.basis)
        for name in self.figures:
            if instance.is_relative and self.initial[name] is not None:
                self.initial[name] = shift_point(self.initial[name], 2)
        _name_the_usual_role(self)

    def needed_fields(self) -> list[forms.BoundField]:
        """Without these, its kind has no result. A figure goes with what it is in."""
        needed = [name for name in self.options if self.fields[name].required]
        return [self[name] for name in ([*self.figures, "scale"] if {*needed} & {*self.figures} else needed)]

    def folded_fields(self) -> list[forms.BoundField]:
        needed = [field.name for field in self.needed_fields()]
        choices = [name for name in self.options if name not in self.figures]
        return [self[name] for name in (*choices, *self.figures, "scale", *_ABOUT) if name not in needed]

    def is_unfolded(self) -> bool:
        """An error is never hidden, and neither is an option that is in use."""
        in_use = {name for name in self.options if self.initial[name] not in (None, False, "")}
        return any(field.errors or field.name in in_use for field in self.folded_fields())

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        for name in self.figures:
            if data.get("scale") == Basis.RELATIVE and data.get(name) is not None:
                data[name] = shift_point(data[name], -2)
        return data

    def store(self, by: Actor) -> RangeComponent:
        _set_basis(self.instance, self.cleaned_data["scale"])
        return save_component(self.instance, by, series=list(self.cleaned_data["series"]))


class StatedComponentForm(SizeForm):
    class Meta(RecordForm.Meta):
        model = RangeComponent
        fields = [*SIZE_FORM_FIELDS, "of", *_ABOUT]
        widgets = {"source": _NOTE}
        labels = {"of": "Of a nominal value"}
        help_texts = {"of": "For “± 4 mL of 500”, enter the size 4 and here 500."}

    def __init__(self, data: Any, instance: RangeComponent) -> None:
        per_cent = instance.is_relative and instance.of is None
        prefix, unit = f"component-{instance.pk}", instance.range.budget.unit
        super().__init__(data, instance=instance, prefix=prefix, unit=unit, relative=per_cent)
        _name_the_usual_role(self)

    def clean(self) -> dict[str, Any]:
        if self.cleaned_data.get("of") is not None:
            if "%" in self["size"].data:
                self.add_error("of", "A size in % is relative already. Leave this empty.")
            self.cleaned_data["scale"] = ""  # the size is in the nominal value's unit
        return super().clean()

    def store(self, by: Actor) -> RangeComponent:
        if self.instance.of is None:
            _set_basis(self.instance, Basis.RELATIVE if self.is_relative else Basis.ABSOLUTE)
        elif "of" in self.changed_data:
            _set_basis(self.instance, Basis.RELATIVE)
        return save_component(self.instance, by)


def component_form(data: Any, component: RangeComponent) -> RecordForm:
    stated = USES[component.kind].data == "size"
    return StatedComponentForm(data, component) if stated else DataComponentForm(data, component)


def _set_basis(component: RangeComponent, basis: str) -> None:
    if basis != (component.basis or component.range.basis):
        component.basis = "" if basis == component.range.basis else basis


def _name_the_usual_role(form: RecordForm) -> None:
    role = cast(forms.ChoiceField, form.fields["role"])
    usual = KINDS[form.instance.kind].ROLE.capitalize()
    role.choices = [("", f"{usual}, as is usual"), *RangeComponent.Role.choices]

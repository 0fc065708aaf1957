"""The forms of a top-down budget's ranges, source table and decisions."""

from typing import Any, cast

from django import forms

from budgets.approaches.size_form import absolute_label
from budgets.approaches.top_down.document import ranges_with_data
from budgets.approaches.top_down.report.counts_and_toxicity import count_line, response_line
from budgets.approaches.top_down.services import copy_components, save_component, save_range
from budgets.models import Basis, Budget, Range, Source
from labmu.accounts.models import Laboratory
from labmu.audit import trail
from labmu.audit.actor import Actor
from labmu.decimals import shift_point
from labmu.metrology import TopDownResult
from labmu.refusal import Refusal
from labmu.web.forms import NumberField, PerCentField, RecordForm

# After the factors that CALA P19-02, section 5, asks a laboratory to consider.
USUAL_SOURCES = [
    ("Subsampling", "Sample"),
    ("Storage", "Sample"),
    ("Preparation", "Procedure"),
    ("Analyst", "People"),
    ("Instrument", "Equipment"),
    ("Calibration standards", "Equipment"),
    ("Room conditions", "Environment"),
]
BLANK_ROWS = 2


class RangeForm(RecordForm):
    copy = forms.BooleanField(label="Copy the components of the previous range", required=False, initial=True)

    class Meta(RecordForm.Meta):
        model = Range
        fields = ["lower", "upper", "level", "basis", "drop_below_third"]
        widgets = {"basis": forms.RadioSelect}
        help_texts = {"level": "Needed to convert between absolute and relative figures, and for a curve."}

    def __init__(self, data: Any, instance: Range) -> None:
        super().__init__(data, instance=instance, prefix=f"range-{instance.pk or 'new'}")
        self.fields["lower"].widget.attrs["autofocus"] = True
        self.before = None if instance.pk else next(reversed(ranges_with_data(instance.budget)), None)
        if self.before:
            self.initial.update(lower=self.before.upper, basis=self.before.basis)
        else:
            del self.fields["copy"]

    def store(self, by: Actor) -> Range:
        range_, before = save_range(self.instance, by), self.before
        if before and before.upper is None:
            if range_.lower is None:
                raise Refusal("lower", "Say where this range begins. The previous range will end there.")
            before.upper = range_.lower
            save_range(before, by)
        if before and self.cleaned_data["copy"]:
            copy_components(before, range_, by)
        return range_


class CountedTwiceForm(RecordForm):
    class Meta(RecordForm.Meta):
        model = Range
        fields = ["counted_twice"]

    def store(self, by: Actor) -> Range:
        return save_range(self.instance, by)


class DecisionsForm(RecordForm):
    bias_corrected = forms.TypedChoiceField(
        label="Are results corrected for the bias?",
        choices=[
            ("", "Not decided"),
            ("False", "No: the whole bias enters U"),
            ("True", "Yes: only the correction’s uncertainty enters"),
        ],
        coerce=lambda answer: answer == "True",
        empty_value=None,
        required=False,
        widget=forms.RadioSelect,
    )

    default_U = PerCentField(
        label="Default U, in % of the result",
        required=False,
        help_text="Such as 50 for pesticide residues. It is reported wherever your own U is lower.",
    )

    class Meta(RecordForm.Meta):
        model = Budget
        fields = ["target", "target_basis", "default_U", "bias_corrected", "bias_reason"]
        labels = {"target_basis": "In", "bias_reason": "The reason for that decision"}

    def __init__(self, data: Any, budget: Budget) -> None:
        super().__init__(data, instance=budget, prefix="decisions")
        self.fields["target"].widget.attrs["autofocus"] = True
        if budget.discipline:
            del self.fields["default_U"]
        bases = [(Basis.RELATIVE, "% of the result"), (Basis.ABSOLUTE, absolute_label(budget.unit))]
        cast(forms.ChoiceField, self.fields["target_basis"]).choices = bases
        if budget.target and budget.target_basis == Basis.RELATIVE:
            self.initial["target"] = shift_point(budget.target, 2)

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        if data.get("target") and data.get("target_basis") == Basis.RELATIVE:
            data["target"] = shift_point(data["target"], -2)
        return data


class SourcesForm(forms.Form):
    """CALA's table: a row for each source, a column for each component. An emptied name removes its row."""

    def __init__(self, data: Any, budget: Budget) -> None:
        super().__init__(data, prefix="sources")
        self.budget, self.ranges = budget, ranges_with_data(budget)
        self.components = [component for range_ in self.ranges for component in range_.components.all()]
        stored = list(budget.sources.all())
        new = (
            []
            if stored
            else [Source(budget=budget, name=name, branch=branch) for name, branch in USUAL_SOURCES]
        )
        new += [Source(budget=budget) for _ in range(BLANK_ROWS)]
        self.sources = {str(s.pk): s for s in stored} | {f"new{n}": s for n, s in enumerate(new)}
        ticked = {(cover.source_id, c.pk) for c in self.components for cover in c.covers.all()}
        for key, source in self.sources.items():
            self._add(f"{key}-name", forms.CharField, "Source of uncertainty", source.name)
            self._add(f"{key}-branch", forms.CharField, "Branch", source.branch)
            for c in self.components:
                self._add(
                    f"{key}-{c.pk}", forms.BooleanField, f"{c} covers {source}", (source.pk, c.pk) in ticked
                )
        for range_ in self.ranges:
            where = f" in the range {range_}" if len(self.ranges) > 1 else ""
            self.fields[f"twice-{range_.pk}"] = forms.ChoiceField(
                label=f"Where two components cover one source{where}",
                choices=Range.CountedTwice.choices,
                initial=range_.counted_twice,
            )

    def _add(self, name: str, kind: type[forms.Field], label: str, initial: object) -> None:
        self.fields[name] = kind(required=False, initial=initial)
        self.fields[name].widget.attrs["aria-label"] = label

    def rows(self) -> list[list[forms.BoundField]]:
        columns = ["name", "branch", *(component.pk for component in self.components)]
        return [[self[f"{key}-{column}"] for column in columns] for key in self.sources]

    def twice_fields(self) -> list[forms.BoundField]:
        return [self[f"twice-{range_.pk}"] for range_ in self.ranges]

    def store(self, by: Actor) -> Budget:
        data = self.cleaned_data
        # A row that the page did not show is somebody else's new one, and stays as it is.
        shown = {key: s for key, s in self.sources.items() if self.add_prefix(f"{key}-name") in self.data}
        kept = {key: source for key, source in shown.items() if data[f"{key}-name"]}
        for key, source in shown.items():
            if source.pk and key not in kept:
                trail.delete(source, by)
        for key, source in kept.items():
            source.name, source.branch = data[f"{key}-name"], data[f"{key}-branch"]
            self.FIELD_FOR = {"": f"{key}-name", "name": f"{key}-name", "branch": f"{key}-branch"}
            trail.save(source, by)
        for component in self.components:
            covers = [source for key, source in kept.items() if data[f"{key}-{component.pk}"]]
            save_component(component, by, covers=covers)
        for range_ in self.ranges:
            range_.counted_twice = data[f"twice-{range_.pk}"]
            save_range(range_, by)
        return self.budget


class SampleForm(forms.Form):
    reading = NumberField(label="Colonies counted")
    volume = NumberField(label="Volume tested, mL", initial=100)
    diluted = NumberField(label="Diluted 1 in", initial=1)
    per = NumberField(label="Report per, mL", initial=100)

    def __init__(self, data: Any, result: TopDownResult) -> None:
        super().__init__(data, auto_id="sample-%s")
        self.result = result
        if result.discipline != "colony-counts":
            self.fields = {"reading": NumberField(label="Result of the sample", help_text=result.unit)}

    def answer(self) -> str:
        data, rounding = self.cleaned_data, Laboratory.current().rounding
        if "volume" in data:
            return count_line(
                self.result, data["reading"], data["volume"], data["per"], data["diluted"], rounding
            )
        return response_line(self.result, data["reading"], rounding)

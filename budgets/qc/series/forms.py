"""The forms for a series and for one of its results."""

from typing import Any

from django import forms

from budgets.models import Measurement, PTResult, Series
from budgets.qc.materials.forms import CertifiedValueChoice
from budgets.qc.series.services import save_series
from labmu.audit import trail
from labmu.audit.actor import Actor
from labmu.metrology.top_down.provenance import CONTEXT_FIELDS
from labmu.tables.words import Word, word_kind
from labmu.web.edits import REASON, edit_of
from labmu.web.forms import NumberField, NumbersField, RecordForm, digest

MOST_IN_A_BOX = 5000


class SeriesForm(RecordForm):
    certified_value = CertifiedValueChoice(
        label="Reference material", empty_label="None", help_text="If these are results on one."
    )
    values = NumbersField(
        label="Results",
        required=False,
        help_text="Paste a column or a row from Excel. For duplicates, spikes, PT results or results with "
        "dates, leave this empty and add or import them on the next page.",
    )
    # Of the results that the box first showed, so that saving cannot undo what was added meanwhile.
    shown = forms.CharField(required=False, widget=forms.HiddenInput)

    class Meta(RecordForm.Meta):
        model = Series
        fields = [
            "name",
            "kind",
            "method",
            "unit",
            "certified_value",
            "summary_mean",
            "summary_s",
            "summary_n",
        ]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        series = self.instance
        if not series.pk:
            return
        if "values" in self.data or (series.holds_bare_values() and series.results.count() <= MOST_IN_A_BOX):
            values = series.stored_values()
            self.initial = {**self.initial, "values": values, "shown": digest(values)}
            self.fields["values"].help_text = "What you leave here replaces all the results of the series."
        else:
            del self.fields["values"], self.fields["shown"]

    def store(self, by: Actor) -> Series:
        values, shown = self.cleaned_data.get("values"), self.cleaned_data.get("shown")
        if "values" not in self.data or (values is not None and shown == digest(values)):
            values = None
        return save_series(self.instance, by, values)


class ResultField(NumberField):
    """A number, or the text of a censored result."""

    def to_python(self, value: Any) -> Any:
        text = str(value or "").strip()
        return text if word_kind(text) is Word.CENSORED else super().to_python(text)


class MeasurementForm(RecordForm):
    FIELD_FOR = {"value": "result", "censored": "result"}

    result = ResultField(help_text="A number, or such as <0.05 or ND, which is kept but never counted.")
    field_order = ["group", "result"]

    class Meta(RecordForm.Meta):
        model = Measurement
        fields = ["group", "added", "unspiked", "date", *CONTEXT_FIELDS, "remark"]
        labels = {"group": "Sample"}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        measurement, series = self.instance, self.instance.series
        self.initial = {**self.initial, "result": measurement.censored or measurement.value}
        name = "Recovery" if series.kind == Series.Kind.RECOVERY else "Result"
        self.fields["result"].label = f"{name} ({series.results_unit})" if series.results_unit else name
        if series.kind == Series.Kind.SPIKE:
            self.fields["added"].required = True
            self.fields["unspiked"].help_text = "Empty for a spiked blank."
        else:
            del self.fields["added"], self.fields["unspiked"]
        if series.kind == Series.Kind.REPLICATES:
            self.fields["group"].required = True
        elif not measurement.group:
            del self.fields["group"]

    def store(self, by: Actor) -> Measurement:
        result, measurement = self.cleaned_data["result"], self.instance
        measurement.value, measurement.censored = (None, result) if isinstance(result, str) else (result, "")
        return trail.save(measurement, by)


class ExclusionForm(forms.Form):
    exclusion_reason = forms.CharField(
        label="Reason",
        widget=forms.Textarea(attrs={"rows": 3, "autofocus": True}),
        help_text="Name the cause, such as a leaking vial. Being far from the others is not a cause. "
        "The result stays visible with this reason, and is left out of every figure.",
        error_messages={"required": "Say why the result is excluded. An assessor will ask."},
    )

    def __init__(self, data: Any, result: Measurement | PTResult) -> None:
        super().__init__(data, initial={"exclusion_reason": result.exclusion_reason})
        self.result = result

    def store(self, by: Actor) -> Measurement | PTResult:
        self.result.exclusion_reason = self.cleaned_data["exclusion_reason"]
        return trail.save(self.result, by)


class InclusionForm(forms.Form):
    """Takes an exclusion back. Its one field is the reason that every correction has."""

    def __init__(self, data: Any, result: Measurement | PTResult) -> None:
        super().__init__(data)
        self.instance = result
        edit_of(self).fields[REASON].help_text = f"It was excluded because: {result.exclusion_reason}"

    def store(self, by: Actor) -> Measurement | PTResult:
        self.instance.exclusion_reason = ""
        return trail.save(self.instance, by)

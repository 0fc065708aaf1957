from typing import Any

from django import forms

from budgets.models import Measurement, PTResult, Series
from labmu.audit import trail
from labmu.audit.actor import Actor
from labmu.metrology.topdown.provenance import CONTEXT_FIELDS
from labmu.tables.words import Word, word_kind
from labmu.web.edits import REASON, edit_of
from labmu.web.forms import NumberField, RecordForm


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
        help_text="Name the cause, such as a leaking vial: lying far out is none. "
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

"""The forms for PT rounds and PT results."""

from typing import Any

from django import forms
from django.utils.safestring import mark_safe

from budgets.models import Method, PTResult, PTRound, Series
from labmu.audit import trail
from labmu.audit.actor import Actor
from labmu.metrology.unit_spelling import units_differ
from labmu.refusal import Refusal
from labmu.web.forms import RecordForm


def pt_series_of(method: Method, by: Actor) -> Series:
    """The method's PT history in the method's unit, begun if it has none."""
    for series in method.series.filter(kind=Series.Kind.PROFICIENCY).order_by("id"):
        if not units_differ(series.unit, method.unit):
            return series
    name = f"PT results: {method}"[:500]
    return trail.save(Series(name=name, kind=Series.Kind.PROFICIENCY, method=method, unit=method.unit), by)


def find_or_add_round(entered: PTRound, by: Actor) -> PTRound:
    """A round that is named again is the same round, or it would count as two."""
    stored = PTRound.objects.filter(name__iexact=entered.name, provider__iexact=entered.provider).first()
    if stored is None:
        return trail.save(entered, by)
    if entered.date and stored.date and entered.date != stored.date:
        message = f"“{stored}” is stored with the date {stored.date}."
        raise Refusal("date", f"{message} Leave the date empty, or give another round a name of its own.")
    stored.date = stored.date or entered.date
    return trail.save(stored, by)


class RoundForm(RecordForm):
    class Meta(RecordForm.Meta):
        model = PTRound
        fields = ["name", "provider", "date"]


class MethodChoice(forms.ModelChoiceField):
    def label_from_instance(self, method: Any) -> str:
        details = ", ".join(filter(None, [method.matrix, method.unit]))
        return f"{method} ({details})" if details else str(method)


class PTResultForm(RecordForm):
    """A result with its round. Where its series is not settled yet, the method chooses it."""

    method = MethodChoice(
        Method.objects.all(), empty_label="Choose…", help_text="Give all figures below in its unit."
    )

    class Meta(RecordForm.Meta):
        model = PTResult
        fields = [
            *("round", "sample", "participant", "result", "assigned"),
            *("u_assigned", "s_R", "participants", "robust", "sigma_pt", "U_result", "remark"),
        ]
        labels = {
            "s_R": mark_safe("Reproducibility s<sub>R</sub>"),
            "sigma_pt": mark_safe("σ<sub>pt</sub>"),
            "participants": "Number of participants",
            "U_result": "The U that you reported",
        }
        help_texts = {"u_assigned": "Or give the reproducibility and the number of participants."}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields.update(RoundForm().fields)
        self.fields["name"].required, self.fields["name"].label = False, "Or name a new round"
        rounds: Any = self.fields["round"]
        rounds.empty_label = "A new one, named below"
        if self.instance.series_id:
            del self.fields["method"]

    def clean(self) -> None:
        chosen, named = self.cleaned_data.get("round"), self.cleaned_data.get("name")
        described = named or self.cleaned_data.get("provider") or self.cleaned_data.get("date")
        if chosen and described:
            self.add_error("round", "You chose a round and described a new one. Keep one of them.")
        elif not (chosen or named) and (described or not self.instance.pk):
            self.add_error("name", "Choose the round above, or name it here.")

    def store(self, by: Actor) -> PTResult:
        entered, result = self.cleaned_data, self.instance
        if "method" in entered:
            result.series = pt_series_of(entered["method"], by)
        if entered["name"]:
            result.round = find_or_add_round(PTRound(**{f: entered[f] for f in RoundForm.Meta.fields}), by)
        return trail.save(result, by)

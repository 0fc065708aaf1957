"""The forms that dismiss a flag, record a change of method, and choose the period of an audit pack."""

from typing import Any, cast

from django import forms
from django.db import transaction

from budgets.methods.analytes import analytes_of
from budgets.methods.together import dismiss_together, like_flags
from budgets.models import Flag, MethodChange
from budgets.revisions import flags
from labmu.audit.actor import Actor
from labmu.audit.search import DAY_LIMITS
from labmu.web.forms import DayInput, RecordForm


class MethodChangeForm(RecordForm):
    class Meta(RecordForm.Meta):
        model = MethodChange
        fields = ["kind", "date", "description"]

    def __init__(self, data: Any, instance: MethodChange) -> None:
        super().__init__(data, instance=instance)
        self.others = list(analytes_of(instance.method).exclude(pk=instance.method_id))
        if self.others:
            label = f"Record it for all {len(self.others) + 1} analytes of {instance.method.name}"
            self.fields["all_analytes"] = forms.BooleanField(label=label, required=False, initial=True)

    @transaction.atomic
    def store(self, by: Actor) -> MethodChange:
        said = {name: self.cleaned_data[name] for name in self.Meta.fields}
        for method in self.others if self.cleaned_data.get("all_analytes") else []:
            flags.record_change(MethodChange(method=method, **said), by)
        return flags.record_change(self.instance, by)


class DismissalForm(forms.Form):
    reason = forms.CharField(
        label="Why U still holds",
        widget=forms.Textarea(attrs={"rows": 3}),
        help_text="Name the evidence. It stays with the revision, under your name.",
    )
    also_dismisses = forms.ModelMultipleChoiceField(
        Flag.objects.none(),
        required=False,
        error_messages={
            "invalid_choice": "A ticked flag has been closed meanwhile. Check the list, and go on."
        },
    )

    def __init__(self, data: Any, flag: Flag) -> None:
        super().__init__(data)
        self.flag, self.like = flag, like_flags(flag)
        cast(forms.ModelChoiceField, self.fields["also_dismisses"]).queryset = self.like
        if flag.revision.ended_on:
            self.fields["reason"].label = "What was done about the results that were reported with it"

    def store(self, by: Actor) -> Flag:
        return dismiss_together(
            self.flag, self.cleaned_data["also_dismisses"], by, self.cleaned_data["reason"]
        )


class PackForm(forms.Form):
    since = forms.DateField(
        label="Only test reports issued since",
        required=False,
        validators=DAY_LIMITS,
        widget=DayInput,
        help_text="Such as the day of the last audit. Empty for all.",
    )

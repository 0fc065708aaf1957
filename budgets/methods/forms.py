"""Submitting and approving a method's analytes together."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from django import forms
from django.utils import timezone

from budgets.methods.overview import draft_figures
from budgets.methods.together import Batch, analyte_of, approve_together, submit_together
from budgets.models import Budget, Revision
from budgets.revisions import review, submitting
from labmu.audit.actor import Actor
from labmu.web.forms import DayInput, signature_field

_TEXT = forms.Textarea(attrs={"rows": 3})


class TogetherForm(forms.Form):
    """With a justification for each code among the serious findings."""

    def ask_about(self, findings: Iterable[tuple[Budget, Mapping[str, Any]]]) -> None:
        self.findings: dict[str, list[tuple[str, str]]] = {}
        for budget, finding in findings:
            self.findings.setdefault(finding["code"], []).append((analyte_of(budget), finding["message"]))
        for code in self.findings:
            self.fields[f"justify-{code}"] = forms.CharField(
                label="Why is that acceptable?",
                required=False,
                widget=_TEXT,
                help_text="Each of their reports prints it. Without it, these analytes are left out.",
            )

    def questions(self) -> list[tuple[list[tuple[str, str]], forms.BoundField]]:
        return [(found, self[f"justify-{code}"]) for code, found in self.findings.items()]

    def own_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in self.base_fields]

    def justifications(self) -> dict[str, str]:
        return {code: self.cleaned_data[f"justify-{code}"] for code in self.findings}


class SubmitTogetherForm(TogetherForm):
    note = forms.CharField(label="What has changed, for the reviewer", required=False, widget=_TEXT)

    def __init__(self, data: Any, budgets: Sequence[Budget]) -> None:
        super().__init__(data)
        self.budgets = budgets
        self.ask_about((b, finding.as_json()) for b in budgets for finding in draft_figures(b).serious)

    def store(self, by: Actor) -> Batch:
        return submit_together(self.budgets, by, self.cleaned_data["note"], self.justifications())


class ApproveTogetherForm(TogetherForm):
    effective_from = forms.DateField(label="In force from", widget=DayInput)
    review_due = forms.DateField(label="Next review", widget=DayInput)
    password = signature_field(
        "Your password is your signature on each of these revisions.",
    )

    def __init__(self, data: Any, chosen: Sequence[Revision]) -> None:
        today = timezone.localdate()
        dates = {"effective_from": today, "review_due": review.usual_review_date(today)}
        super().__init__(data, initial=dates)
        self.chosen, self.budgets = chosen, [revision.budget for revision in chosen]
        self.justified = [
            (analyte_of(revision.budget), each)
            for revision in chosen
            for each in revision.justifications.all()
        ]
        self.ask_about((r.budget, finding) for r in chosen for finding in submitting.unjustified(r))

    def store(self, by: Actor) -> Batch:
        data = {name: self.cleaned_data[name] for name in self.base_fields}
        return approve_together(self.chosen, by, justifications=self.justifications(), **data)

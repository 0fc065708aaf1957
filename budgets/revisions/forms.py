"""Submitting a budget, and reviewing its revision."""

from collections.abc import Iterable, Mapping
from typing import Any, cast

from django import forms
from django.utils import timezone

from budgets.models import Budget, Revision
from budgets.revisions import review, submitting
from labmu.audit import trail
from labmu.audit.actor import Actor
from labmu.metrology import BudgetDocument, BudgetResult
from labmu.web.forms import DayInput, signature_field

_TEXT = forms.Textarea(attrs={"rows": 3})


class JustifyingForm(forms.Form):
    """With a field for each code among these findings."""

    def ask_about(self, findings: Iterable[Mapping[str, Any]]) -> None:
        self.codes: dict[str, list[str]] = {}
        for finding in findings:
            self.codes.setdefault(finding["code"], []).append(finding["message"])
        for code, messages in self.codes.items():
            self.fields[f"justify-{code}"] = forms.CharField(
                label=f"Serious finding: {' '.join(messages)}",
                widget=_TEXT,
                help_text="Say why the budget is acceptable despite this finding. The report prints it.",
                error_messages={"required": "A serious finding needs a written justification."},
            )

    def justifications(self) -> dict[str, str]:
        return {code: self.cleaned_data[f"justify-{code}"] for code in self.codes}


class SubmitForm(JustifyingForm):
    note = forms.CharField(label="What has changed, for the reviewer", required=False, widget=_TEXT)
    simulate = forms.BooleanField(label="Check it by Monte Carlo first", required=False, initial=True)

    def __init__(self, data: Any, budget: Budget, document: BudgetDocument, result: BudgetResult) -> None:
        super().__init__(data)
        self.budget = budget
        if not budget.revisions.exists():
            self.fields["note"].label = "Note for the reviewer"
        if not budget.can_be_simulated or document.monte_carlo:
            del self.fields["simulate"]
        self.ask_about(finding.as_json() for finding in result.findings if finding.severity == "serious")

    def store(self, by: Actor) -> Revision:
        if self.cleaned_data.get("simulate"):
            trail.lock()
            self.budget.refresh_from_db()
            self.budget.monte_carlo = True
            trail.save(self.budget, by)
        return submitting.submit(self.budget, by, self.cleaned_data["note"], self.justifications())


class JustifyForm(JustifyingForm):
    def __init__(self, data: Any, revision: Revision) -> None:
        super().__init__(data)
        self.revision = revision
        self.ask_about(submitting.unjustified(revision))

    def store(self, by: Actor) -> Revision:
        submitting.justify(self.revision, self.justifications(), by)
        return self.revision


class ApproveForm(JustifyingForm):
    effective_from = forms.DateField(
        label="In force from",
        widget=DayInput,
        help_text="Today or later. Results tested from this day get its U.",
    )
    review_due = forms.DateField(
        label="Next review", widget=DayInput, help_text="The register reminds you 30 days before."
    )
    note = forms.CharField(
        label="Your note",
        required=False,
        widget=forms.Textarea(attrs={"rows": 2}),
        help_text="Optional. It stays with the revision.",
    )
    also_supersedes = forms.ModelMultipleChoiceField(
        Revision.objects.none(),
        label="Also supersede this method’s other approved revision",
        required=False,
        widget=forms.CheckboxSelectMultiple,
        help_text="While two are in force for one method, a LIMS gets no U for it.",
    )

    def __init__(self, data: Any, revision: Revision) -> None:
        today, rivals = timezone.localdate(), review.rivals(revision)
        initial = {
            "effective_from": today,
            "review_due": review.usual_review_date(today),
            "also_supersedes": rivals,
        }
        super().__init__(data, initial=initial)
        self.revision = revision
        cast(forms.ModelChoiceField, self.fields["also_supersedes"]).queryset = rivals
        if not rivals:
            del self.fields["also_supersedes"]
        self.ask_about(submitting.unjustified(revision))
        self.fields["password"] = signature_field(
            "It is your signature: you have checked this budget, and authorise its use. "
            "An approval can be withdrawn, but never changed.",
        )

    def store(self, by: Actor) -> Revision:
        data = self.cleaned_data
        return review.approve(
            self.revision,
            by,
            data["password"],
            effective_from=data["effective_from"],
            review_due=data["review_due"],
            justifications=self.justifications(),
            also_supersedes=data.get("also_supersedes", ()),
            note=data["note"],
        )


class ReturnForm(forms.Form):
    comment = forms.CharField(label="What should the author change?", widget=_TEXT)

    def __init__(self, data: Any, revision: Revision) -> None:
        super().__init__(data)
        self.revision = revision

    def store(self, by: Actor) -> Revision:
        return review.send_back(self.revision, by, self.cleaned_data["comment"])


class WithdrawForm(forms.Form):
    reason = forms.CharField(
        label="Why is it withdrawn?",
        widget=_TEXT,
        help_text="It stays on record, out of force from today. An earlier revision does not come back.",
    )

    def __init__(self, data: Any, revision: Revision) -> None:
        super().__init__(data)
        self.revision = revision

    def store(self, by: Actor) -> Revision:
        return review.withdraw(self.revision, by, self.cleaned_data["reason"])

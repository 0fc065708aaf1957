"""Submitting, approving and reviewing a method's analytes together."""

from collections.abc import Iterable, Sequence
from typing import Any

from django import forms
from django.utils import timezone

from budgets.methods.figures import FindingLine
from budgets.methods.review_table import Row
from budgets.methods.together import confirm_signer
from budgets.models import Justification, Revision
from budgets.revisions import review
from labmu.audit.actor import Actor
from labmu.web.forms import DayInput, signature_field

_TEXT = forms.Textarea(attrs={"rows": 3})


class TogetherForm(forms.Form):
    """`rows` are the ticked ones that it can act on. It asks for a justification of each serious finding's
    code."""

    WORK = VERB = DONE = ""

    def __init__(self, data: Any, rows: Sequence[Row]) -> None:
        today = timezone.localdate()
        super().__init__(
            data, initial={"effective_from": today, "review_due": review.usual_review_date(today)}
        )
        self.rows = [row for row in rows if self.record_of(row)]
        self.findings: dict[str, list[tuple[str, str]]] = {}
        for row, finding in self.unjustified():
            self.findings.setdefault(finding.code, []).append((row.name, finding.message))
        for code in self.findings:
            self.fields[f"justify-{code}"] = forms.CharField(
                label="Why is that acceptable?",
                required=False,
                widget=_TEXT,
                help_text="Each of their reports prints it. Without it, these analytes are left out.",
            )

    @staticmethod
    def record_of(row: Row) -> Any:
        raise NotImplementedError

    def unjustified(self) -> Iterable[tuple[Row, FindingLine]]:
        return ()

    @property
    def ids(self) -> list[int]:
        return [self.record_of(row).pk for row in self.rows]

    def questions(self) -> list[tuple[list[tuple[str, str]], forms.BoundField]]:
        return [(found, self[f"justify-{code}"]) for code, found in self.findings.items()]

    def own_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in self.base_fields]

    def arguments(self, by: Actor) -> dict[str, Any]:
        """For `long_work`. A password is checked here, and goes no further."""
        data = self.cleaned_data
        if "password" in data:
            confirm_signer(by, data["password"], data.get("effective_from"), data["review_due"])
        own = {name: str(data[name]) for name in self.base_fields if name != "password"}
        return own | {
            "ids": self.ids,
            "justifications": {code: data[f"justify-{code}"] for code in self.findings},
        }


class SubmitTogetherForm(TogetherForm):
    WORK, VERB, DONE = "submit", "Submit", "submitted for review"
    note = forms.CharField(label="What has changed, for the reviewer", required=False, widget=_TEXT)

    @staticmethod
    def record_of(row: Row) -> Any:
        return None if row.standing.pending or row.standing.figures.lacks else row.standing.budget

    def unjustified(self) -> Iterable[tuple[Row, FindingLine]]:
        return ((row, finding) for row in self.rows for finding in row.standing.figures.serious)


class ApproveTogetherForm(TogetherForm):
    WORK, VERB, DONE = "approve", "Approve", "approved"
    effective_from = forms.DateField(label="In force from", widget=DayInput)
    review_due = forms.DateField(label="Next review", widget=DayInput)
    password = signature_field("Your password is your signature on each of these revisions.")

    @staticmethod
    def record_of(row: Row) -> Revision | None:
        return row.standing.pending if row.standing.state == "in-review" else None

    def unjustified(self) -> Iterable[tuple[Row, FindingLine]]:
        rows = dict(zip(self.ids, self.rows, strict=True))
        given = list(Justification.objects.filter(revision__in=rows))
        self.justified = [(rows[each.revision_id], each) for each in given]
        answered = {(each.revision_id, each.code) for each in given}
        return [
            (row, f)
            for pk, row in rows.items()
            for f in row.standing.figures.serious
            if (pk, f.code) not in answered
        ]


class ReviewTogetherForm(TogetherForm):
    WORK, VERB, DONE = "review", "Sign the review of", "signed as reviewed"
    note = forms.CharField(label="What you reviewed", required=False, widget=_TEXT)
    review_due = forms.DateField(label="Next review", widget=DayInput)
    password = signature_field("You sign that each U in force still holds. No new revision is made.")

    @staticmethod
    def record_of(row: Row) -> Revision | None:
        return row.standing.approved

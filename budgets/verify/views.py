"""Checking a report that somebody holds. Nothing is stored, so every role may."""

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from budgets.samples.customer_reports.content import content_of
from budgets.samples.customer_reports.warnings import cited_in
from budgets.verify.provenance import LARGEST_UPLOAD, IssuedToCustomer, NotIssued, examine
from labmu.refusal import Refusal
from labmu.web.forms import show_refusal
from labmu.web.pages import posted


class VerifyForm(forms.Form):
    file = forms.FileField(
        label="Report",
        widget=forms.FileInput(attrs={"accept": ".pdf,application/pdf"}),
        help_text="An uncertainty report or a test report, as a PDF of up to 20 MB. It is not stored.",
    )


def verify(request: HttpRequest) -> HttpResponse:
    form, found = VerifyForm(posted(request), request.FILES or None), None
    if form.is_valid():
        try:  # outside a transaction, which on SQLite would hold up every writer meanwhile
            found = examine(form.cleaned_data["file"].read(LARGEST_UPLOAD + 1))
        except Refusal as refusal:
            show_refusal(form, refusal)
    context: dict[str, object] = {
        "form": form,
        "found": found,
        "title": "Verify a report",
        "action": "Verify",
    }
    context["not_issued"] = isinstance(found, NotIssued)
    if isinstance(found, IssuedToCustomer):
        context["cited"] = cited_in(content_of(found.customer_report)).values()
    return render(request, "verify/page.html", context)

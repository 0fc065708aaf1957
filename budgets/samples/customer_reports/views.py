"""Test reports for customers."""

from collections.abc import Callable
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_safe

from budgets.models import Method
from budgets.models.customer_report import CustomerReport, ReportState
from budgets.revisions.signers import check_signer, why_not_signer
from budgets.samples.customer_reports import drafts, review
from budgets.samples.customer_reports.content import content_of, draft_file, obstacles, omissions
from budgets.samples.customer_reports.document import Content
from budgets.samples.customer_reports.forms import CustomerReportForm, StepForm
from budgets.samples.customer_reports.pdf import explanations
from budgets.samples.customer_reports.warnings import cited_in, doubts
from labmu.accounts.access import actor, check_role, needs, signed_in_user
from labmu.accounts.models import Role
from labmu.refusal import Refusal
from labmu.web.forms import show_refusal
from labmu.web.ids import read_id
from labmu.web.pages import deletion_page, form_page, paged, posted, searched


@require_safe
def index(request: HttpRequest) -> HttpResponse:
    reports = CustomerReport.objects.all()
    number = request.GET.get("q", "").strip().upper().removeprefix("TR-")
    found = searched(request, reports, ["customer", "customer_reference", "external_id", "results__sample"])
    if pk := read_id(number):
        found |= reports.filter(pk=pk)
    return render(request, "samples/customer_reports/index.html", {"page": paged(request, found.distinct())})


@require_safe
def detail(request: HttpRequest, pk: int) -> HttpResponse:
    report, user = get_object_or_404(CustomerReport, pk=pk), signed_in_user(request)
    content, submission = content_of(report), report.submission
    is_author = bool(submission and submission.author_id == user.pk)
    cited = cited_in(content)
    waits = why_not_signer(submission.author_id, user) if submission and not report.is_issued else ""
    context = _warnings(report, content) | {
        "lines": [(line, cited.get(line.revision or 0)) for line in content.lines],
        "report": report,
        "content": content,
        "submission": submission,
        "blocks": list(explanations(content)),
        "obstacles": obstacles(content) if report.state == ReportState.DRAFT else [],
        "is_author": is_author,
        "why_not_signer": waits.replace("approve it", "issue it"),
    }
    return render(request, "samples/customer_reports/detail.html", context)


@needs(Role.ANALYST)
def edit(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    report = None if pk is None else get_object_or_404(CustomerReport, pk=pk)
    if report and report.state != ReportState.DRAFT and request.method != "POST":
        return redirect(report)
    if looked_up := request.POST.get("looked_up"):
        form = CustomerReportForm(instance=report, initial={"results": looked_up, "decimal": "point"})
    else:
        form = CustomerReportForm(posted(request), instance=report)
    page = form_page(
        request,
        form,
        f"Edit {report.number}" if report else "New test report",
        back=report.get_absolute_url() if report else reverse("test-reports"),
        template="samples/customer_reports/form.html",
        methods=Method.objects.all(),
    )
    if isinstance(page, HttpResponseRedirect):
        for note in form.notes:
            messages.info(request, note)
    return page


@needs(Role.ANALYST)
def delete(request: HttpRequest, pk: int) -> HttpResponse:
    report = get_object_or_404(CustomerReport, pk=pk)
    return deletion_page(request, report, then="test-reports", delete=drafts.delete_draft)


@needs(Role.ANALYST)
def submit(request: HttpRequest, pk: int) -> HttpResponse:
    lead = "This freezes its words and figures, for an approver to issue."
    return _step(request, pk, "Submit", lead, review.submit)


@needs(Role.APPROVER)
def issue(request: HttpRequest, pk: int) -> HttpResponse:
    report = get_object_or_404(CustomerReport, pk=pk)
    if submission := report.submission:
        check_signer(submission.author_id, signed_in_user(request))
    lead = "Your password is your signature. The report is issued at once, and never changes."
    asks = ["justification", "password"] if doubts(content_of(report)) else ["password"]
    return _step(request, pk, "Issue", lead, review.issue, *asks)


@needs(Role.ANALYST)
def send_back(request: HttpRequest, pk: int) -> HttpResponse:
    user = signed_in_user(request)
    check_role(user, review.role_to_return(get_object_or_404(CustomerReport, pk=pk), user))
    return _step(request, pk, "Return", "It becomes a draft again.", review.send_back, "comment")


@needs(Role.APPROVER)
def withdraw(request: HttpRequest, pk: int) -> HttpResponse:
    lead = "The file is kept, and the verify page says that it is withdrawn. Tell the customer."
    return _step(request, pk, "Withdraw", lead, review.withdraw, "reason")


@needs(Role.ANALYST)
def amend(request: HttpRequest, pk: int) -> HttpResponse:
    lead = "You get a copy to correct, with a new number. It prints your answers, and replaces this report."
    return _step(request, pk, "Amend", lead, drafts.amend, "changes", "amendment_reason")


@require_safe
def issued(request: HttpRequest, pk: int) -> HttpResponse:
    return review.issued_file(pk)


@require_safe
def preview(request: HttpRequest, pk: int) -> HttpResponse:
    return draft_file(get_object_or_404(CustomerReport, pk=pk))


def _step(
    request: HttpRequest, pk: int, action: str, lead: str, step: Callable[..., CustomerReport], *asks: str
) -> HttpResponse:
    report = get_object_or_404(CustomerReport, pk=pk)
    form = StepForm(posted(request), report, step, *asks)
    if form.is_valid():
        try:  # each step has its own transaction, so that a wrong password is counted
            return redirect(form.take(actor(request)))
        except Refusal as refusal:
            show_refusal(form, refusal)
    context = {"form": form, "title": f"{action} {report}", "action": action, "lead": lead}
    if step in (review.submit, review.issue):
        context |= _warnings(report, content_of(report))
    return render(
        request, "samples/customer_reports/step.html", context | {"back": report.get_absolute_url()}
    )


def _warnings(report: CustomerReport, content: Content) -> dict[str, Any]:
    return {} if report.is_issued else {"doubts": doubts(content), "omissions": omissions(content)}

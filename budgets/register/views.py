"""The pages of the register, of checks and flags, and of the audit pack."""

from dataclasses import dataclass

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.views.decorators.http import require_POST, require_safe

from budgets.approaches.top_down.report.sizes import Sizes
from budgets.models import Budget, Flag, Method, MethodChange, Revision
from budgets.register import next_draft
from budgets.register.audit_pack import download_pack
from budgets.register.files import download_register
from budgets.register.forms import DismissalForm, MethodChangeForm, PackForm
from budgets.register.groups import by_method
from budgets.register.table import counts, register_rows
from budgets.register.waiting import readiness, waiting_for
from budgets.revisions import flags
from labmu.accounts.access import actor, needs, signed_in_user
from labmu.accounts.models import Role
from labmu.metrology.top_down.significance import Outcome
from labmu.refusal import Refusal
from labmu.web.pages import form_page, paged, posted

_TESTS = {
    "scatter": "Scatter (standard deviation)",
    "shift": "Shift of the mean, or bias",
    "deviations": "Deviations (root mean square)",
    "recent-change": "A recent change",
    "recalculation": "U from its own data, as corrected",
}


@dataclass(frozen=True)
class CheckRow:
    """A test that could not be made has no figures, and its `message` says why."""

    subject: str
    test: str
    verdict: str
    message: str
    figures: tuple[str, ...]


def present_test(outcome: Outcome) -> CheckRow:
    """`figures` are what was found, what the budget allows, and the limit."""
    sizes = Sizes.of(outcome.unit, outcome.basis or "absolute")
    sized = [figure for figure in (outcome.found, outcome.approved, outcome.limit) if figure is not None]
    figures = tuple(map(sizes.step, sized)) if len(sized) == 3 else ()
    return CheckRow(outcome.subject, _TESTS[outcome.test], outcome.verdict, outcome.message, figures)


@require_safe
def index(request: HttpRequest) -> HttpResponse:
    rows = register_rows(timezone.localdate())
    search, reason = request.GET.get("q", ""), request.GET.get("attention", "")
    shown = [row for row in rows if row.matches(search) and (not reason or reason in row.attention)]
    context = {
        "page": paged(request, by_method(shown)),
        "lists_all": bool(search or reason),
        "total": len(rows),
        "in_force": sum(row.revision_id is not None for row in rows),
        "counts": counts(rows),
        "waiting": waiting_for(signed_in_user(request)),
    }
    return render(request, "register/index.html", context)


@require_safe
def file(request: HttpRequest, extension: str) -> HttpResponse:
    return download_register(extension)


@require_safe
def checks(request: HttpRequest, pk: int) -> HttpResponse:
    revision = get_object_or_404(Revision.objects.brief(), pk=pk)
    page = paged(request, revision.checks.all(), 10)
    context = {
        "revision": revision,
        "page": page,
        "checks": [(check, [present_test(Outcome(**test)) for test in check.tests]) for check in page],
        "citing": revision.citations.count(),
    }
    return render(request, "register/checks.html", context)


@needs(Role.ANALYST)
@require_POST
def check(request: HttpRequest, pk: int) -> HttpResponse:
    revision = get_object_or_404(Revision.objects.brief(), pk=pk)
    try:
        flags.check_again(revision, actor(request))
    except Refusal as refusal:
        messages.error(request, refusal.problems[0].message)
    return redirect(revision)


@needs(Role.ANALYST)
def new_change(request: HttpRequest, pk: int) -> HttpResponse:
    method = get_object_or_404(Method, pk=pk)
    form = MethodChangeForm(posted(request), instance=MethodChange(method=method))
    title, back = f"Record a change to {method}", method.get_absolute_url()
    return form_page(request, form, title, back=back, template="register/change_form.html", action="Record")


@needs(Role.APPROVER)
def dismiss(request: HttpRequest, pk: int) -> HttpResponse:
    flag = get_object_or_404(Flag, pk=pk)
    return form_page(
        request,
        DismissalForm(posted(request), flag),
        "Dismiss a flag",
        back=flag.get_absolute_url(),
        template="register/dismissal_form.html",
        action="Dismiss",
        flag=flag,
    )


@needs(Role.ANALYST)
@require_POST
def draft_next(request: HttpRequest, pk: int) -> HttpResponse:
    budget = get_object_or_404(Budget, pk=pk)
    messages.success(request, next_draft.draft_next(budget, actor(request)))
    return redirect(budget)


@require_safe
def preparation(request: HttpRequest) -> HttpResponse:
    return _page(request, PackForm())


@require_safe
def pack(request: HttpRequest) -> HttpResponseBase:
    form = PackForm(request.GET)
    return download_pack(form.cleaned_data["since"]) if form.is_valid() else _page(request, form)


def _page(request: HttpRequest, form: PackForm) -> HttpResponse:
    context = {"form": form, "state": readiness(timezone.localdate())}
    return render(request, "register/preparation.html", context)

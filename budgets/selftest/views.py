"""The validation of this installation."""

from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from budgets.models.selftest import Selftest
from budgets.register.waiting import last_selftest
from budgets.revisions.signers import person
from budgets.selftest.outcome import Outcome
from budgets.selftest.record import record_pdf
from budgets.selftest.running import run_selftest
from labmu import __version__
from labmu.accounts.access import actor, check_role, signed_in_user
from labmu.accounts.models import Role
from labmu.audit import trail
from labmu.audit.actor import Actor
from labmu.refusal import Refusal
from labmu.web.downloads import download


def keep(outcome: Outcome, by: Actor) -> Selftest:
    name = str(person(by))
    run = Selftest(
        passed=outcome.passed,
        summary=outcome.summary,
        software_version=__version__,
        run_by_name=name,
        filename=outcome.filename,
        pdf=record_pdf(outcome, name),
    )
    return trail.save(run, by)


def download_record(run: Selftest | None) -> HttpResponse:
    if run is None:
        raise Http404("No self-test is on record.")
    return download(run.pdf, run.filename, "application/pdf")


def selftest(request: HttpRequest) -> HttpResponse:
    context: dict[str, Any] = {}
    if request.method == "POST":
        check_role(signed_in_user(request), Role.ANALYST)
        try:
            context["outcome"] = outcome = run_selftest()
            keep(outcome, actor(request))
        except Refusal as refusal:
            context = {"refusal": refusal}
    return render(request, "selftest/page.html", context | {"selftest": last_selftest()})


@require_safe
def record(request: HttpRequest) -> HttpResponse:
    return download_record(last_selftest())

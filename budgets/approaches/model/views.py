"""The panels of a model budget."""

from django.contrib import messages
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from budgets.approaches.calculations import request_draft_work
from budgets.approaches.documents import draft_document
from budgets.approaches.editor import panel_page
from budgets.approaches.model.forms import CorrelationForm, EquationsForm, MonteCarloForm, OutputsForm
from budgets.approaches.model.input_form import InputForm
from budgets.approaches.model.page import input_panel
from budgets.approaches.model.services import delete_unused_input, hand_over
from budgets.approaches.services import equation_names, save_budget
from budgets.jobs import Kind
from budgets.models import Approach, Budget, Correlation, Input
from labmu.accounts.access import actor, needs
from labmu.accounts.models import Role
from labmu.audit import trail
from labmu.audit.actor import Actor
from labmu.metrology.equations.names import alike_but_for_case
from labmu.metrology.findings import listed
from labmu.refusal import Refusal
from labmu.web.pages import deletion_page, posted


def _budget(pk: int) -> Budget:
    return get_object_or_404(Budget, pk=pk, approach=Approach.MODEL)


@needs(Role.ANALYST)
def equations(request: HttpRequest, pk: int) -> HttpResponse:
    if "convert" in request.POST:
        with transaction.atomic():
            trail.lock()
            budget = _budget(pk)
            budget.units = Budget.Units.CONVERT
            save_budget(budget, actor(request))
        return redirect("budget", pk)
    return panel_page(request, pk, "equations", EquationsForm(posted(request), _budget(pk)))


@needs(Role.ANALYST)
@require_POST
def preview(request: HttpRequest) -> HttpResponse:
    """Equations typeset while they are typed. Nothing is stored."""
    draft = Budget(equations=request.POST.get("equations", ""))
    context: dict[str, object]
    try:
        names = equation_names(draft)
        alike = [listed(group) for group in alike_but_for_case([*names.inputs, *names.defined])]
        context = {"names": names, "equations": draft.equation_lines(), "alike": alike}
    except Refusal as refusal:
        context = {"problems": refusal.problems}
    return render(request, "approaches/model/preview.html", context)


@needs(Role.ANALYST)
def outputs(request: HttpRequest, pk: int) -> HttpResponse:
    return panel_page(request, pk, "outputs", OutputsForm(posted(request), _budget(pk)))


@needs(Role.ANALYST)
def input(request: HttpRequest, pk: int, input_pk: int) -> HttpResponse:
    input = get_object_or_404(Input, budget=pk, pk=input_pk)
    return panel_page(request, pk, input_panel(input), InputForm(posted(request), input))


@needs(Role.ANALYST)
def unused_input(request: HttpRequest, pk: int, input_pk: int) -> HttpResponse:
    """Remove an input that the equations no longer use, or give its data to one that they do."""
    if "to" not in request.POST:
        input = get_object_or_404(Input, budget=pk, pk=input_pk)
        return deletion_page(request, input, then=input.budget.get_absolute_url(), delete=delete_unused_input)
    try:
        with transaction.atomic():
            trail.lock()
            inputs = {str(each.pk): each for each in Input.objects.filter(budget=pk)}
            if not inputs.keys() >= {str(input_pk), request.POST["to"]}:
                raise Refusal("", "That input has just been renamed or removed. Look at the inputs again.")
            hand_over(inputs[str(input_pk)], inputs[request.POST["to"]], actor(request))
    except Refusal as refusal:
        messages.error(request, refusal.problems[0].message)
    return redirect("budget", pk)


@needs(Role.ANALYST)
def correlation(request: HttpRequest, pk: int, correlation_pk: int | None = None) -> HttpResponse:
    if correlation_pk is None:
        record = Correlation(budget=_budget(pk))
    else:
        record = get_object_or_404(Correlation, budget=pk, pk=correlation_pk)
    form = CorrelationForm(posted(request), record)
    return panel_page(request, pk, f"correlation-{correlation_pk or 'new'}", form, removable=True)


class StartSimulationForm(MonteCarloForm):
    def store(self, by: Actor) -> Budget:
        self.instance.monte_carlo, self.instance.trials = True, self.cleaned_data["trials"]
        trail.save(self.instance, by)
        try:
            request_draft_work(self.instance, draft_document(self.instance), Kind.MONTE_CARLO, by)
        except Refusal as refusal:
            raise Refusal("", " ".join(problem.message for problem in refusal.problems)) from None
        return self.instance


@needs(Role.ANALYST)
def monte_carlo(request: HttpRequest, pk: int) -> HttpResponse:
    budget = get_object_or_404(Budget, pk=pk)
    if not budget.can_be_simulated:
        raise Http404
    return panel_page(request, pk, "monte-carlo", StartSimulationForm(posted(request), budget))

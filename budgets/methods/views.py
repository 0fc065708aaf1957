"""The pages that list, show and edit methods."""

from django.db.models import Count, Min, Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.views.decorators.http import require_safe

from budgets.models import Method, PlanRow
from labmu.accounts.access import needs
from labmu.accounts.models import Role
from labmu.web.forms import RecordForm
from labmu.web.pages import deletion_page, form_page, paged, posted, searched


class MethodForm(RecordForm):
    class Meta(RecordForm.Meta):
        model = Method
        fields = ["name", "analyte", "matrix", "unit", "procedure", "code", "loq"]


@require_safe
def index(request: HttpRequest) -> HttpResponse:
    methods = searched(request, Method.objects.all(), ["name", "analyte", "matrix", "code", "procedure"])
    sizes = {}
    if not request.GET.get("q"):  # a plan's analytes are one row, until somebody searches for one of them
        rows = PlanRow.objects.order_by().values("plan").annotate(first=Min("method"), size=Count("id"))
        sizes = dict(rows.values_list("first", "size"))
        methods = methods.filter(Q(plan_row=None) | Q(pk__in=sizes))
    page = paged(
        request, methods.annotate(budget_count=Count("budgets")).order_by(*Method._meta.ordering or [])
    )
    shown = [(method, sizes.get(method.pk)) for method in page]
    return render(request, "methods/index.html", {"page": page, "methods": shown})


@require_safe
def detail(request: HttpRequest, pk: int) -> HttpResponse:
    return render(request, "methods/detail.html", {"method": get_object_or_404(Method, pk=pk)})


@needs(Role.ANALYST)
def edit(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    if pk is None:
        return form_page(request, MethodForm(posted(request)), "New method", back=reverse("methods"))
    method = get_object_or_404(Method, pk=pk)
    form = MethodForm(posted(request), instance=method)
    return form_page(request, form, f"Edit {method}", back=method.get_absolute_url())


@needs(Role.ANALYST)
def delete(request: HttpRequest, pk: int) -> HttpResponse:
    return deletion_page(request, get_object_or_404(Method, pk=pk), then="methods")

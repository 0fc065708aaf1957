"""The pages and routes for specifications and their decision rules."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.views.decorators.http import require_safe
from rest_framework import serializers

from budgets.models.specification import Specification
from budgets.qc.filters import MethodCode, MethodId
from labmu.accounts.access import needs
from labmu.accounts.models import Role
from labmu.api.lists import RecordFilter
from labmu.api.serializers import STAMPS, RecordSerializer
from labmu.api.views import RecordViewSet
from labmu.web.forms import PerCentField, RecordForm
from labmu.web.pages import deletion_page, form_page, paged, posted, searched


class SpecificationForm(RecordForm):
    risk = PerCentField(
        label="Or guard band from a risk (%)",
        required=False,
        help_text="The chance of a wrong decision for a result on an acceptance limit, such as 5.",
    )

    class Meta(RecordForm.Meta):
        model = Specification
        fields = [
            "name",
            "method",
            "unit",
            "lower",
            "upper",
            "inclusive",
            "rule",
            "guard_factor",
            "risk",
            "source",
        ]


@require_safe
def index(request: HttpRequest) -> HttpResponse:
    found = searched(
        request, Specification.objects.select_related("method"), ["name", "source", "method__name"]
    )
    return render(request, "samples/specifications/index.html", {"page": paged(request, found)})


@require_safe
def detail(request: HttpRequest, pk: int) -> HttpResponse:
    specification = get_object_or_404(Specification, pk=pk)
    return render(request, "samples/specifications/detail.html", {"specification": specification})


@needs(Role.ANALYST)
def edit(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    stored = None if pk is None else get_object_or_404(Specification, pk=pk)
    title = f"Edit {stored}" if stored else "New specification"
    back = stored.get_absolute_url() if stored else reverse("specifications")
    form = SpecificationForm(posted(request), instance=stored)
    return form_page(request, form, title, back=back, template="samples/specifications/form.html")


@needs(Role.ANALYST)
def delete(request: HttpRequest, pk: int) -> HttpResponse:
    return deletion_page(request, get_object_or_404(Specification, pk=pk), then="specifications")


class SpecificationSerializer(RecordSerializer):
    rule_text = serializers.CharField(
        source="as_rule.describe", read_only=True, help_text="The rule in words."
    )

    class Meta:
        model = Specification
        fields = (
            *("id", "name", "method", "unit", "lower", "upper", "inclusive"),
            *("rule", "guard_factor", "risk", "rule_text", "source", *STAMPS),
        )


class SpecificationFilter(RecordFilter):
    method = MethodId()
    method_code = MethodCode()

    class Meta:
        model = Specification
        fields = ("name",)


class Specifications(RecordViewSet):
    """Limits that results are judged against, with their decision rule."""

    queryset = Specification.objects.all()
    serializer_class = SpecificationSerializer
    filterset_class = SpecificationFilter
    search_fields = ("name", "source")
    ordering_fields = ("name", *STAMPS)

"""The pages for reference materials, their certified values and their certificates."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.views.decorators.http import require_safe

from budgets.models import Certificate, CertifiedValue, ReferenceMaterial, Series
from budgets.qc.materials.forms import CertificateForm, CertifiedValueForm, MaterialForm
from budgets.qc.series.services import budgets_using, revisions_using
from budgets.qc.summary import summary_of
from labmu.accounts.access import needs, signed_in_user
from labmu.accounts.models import Role
from labmu.web.downloads import download
from labmu.web.pages import asked_for, deletion_page, form_page, paged, posted, searched, step_of


@require_safe
def index(request: HttpRequest) -> HttpResponse:
    materials = ReferenceMaterial.objects.prefetch_related("certified_values")
    found = searched(request, materials, ["name", "producer", "lot", "certified_values__analyte"]).distinct()
    return render(request, "qc/materials/index.html", {"page": paged(request, found)})


@require_safe
def detail(request: HttpRequest, pk: int) -> HttpResponse:
    material = get_object_or_404(ReferenceMaterial, pk=pk)
    measured = Series.objects.filter(certified_value__material=material)
    context = {
        "material": material,
        "certificates": material.certificates.defer("content"),
        "results": [(s, summary_of(s)) for s in measured.select_related("certified_value", "method")],
        "budgets": budgets_using(measured),
        "revisions": revisions_using(measured),
    }
    return render(request, "qc/materials/detail.html", context)


@needs(Role.ANALYST)
def new(request: HttpRequest) -> HttpResponse:
    series = asked_for(request, "series", Series.objects.all())
    form = CertificateForm(
        posted(request), request.FILES or None, user=signed_in_user(request), series=series
    )
    back = series.get_absolute_url() if series else reverse("materials")
    response = form_page(
        request,
        form,
        "Enter the certificate",
        back=back,
        template="qc/materials/form.html",
        **step_of(request),
    )
    if response.status_code == 302 and form.conversion:
        messages.success(request, form.conversion)
    return response


@needs(Role.ANALYST)
def edit(request: HttpRequest, pk: int) -> HttpResponse:
    material = get_object_or_404(ReferenceMaterial, pk=pk)
    title, back = f"Edit {material}", material.get_absolute_url()
    form = MaterialForm(
        posted(request), request.FILES or None, user=signed_in_user(request), instance=material
    )
    return form_page(request, form, title, back=back, template="qc/materials/form.html")


@needs(Role.ANALYST)
def delete(request: HttpRequest, pk: int) -> HttpResponse:
    return deletion_page(request, get_object_or_404(ReferenceMaterial, pk=pk), then="materials")


@needs(Role.ANALYST)
def new_value(request: HttpRequest, pk: int) -> HttpResponse:
    material = get_object_or_404(ReferenceMaterial, pk=pk)
    form = CertifiedValueForm(posted(request), instance=CertifiedValue(material=material))
    return form_page(request, form, f"Another analyte in {material}", back=material.get_absolute_url())


@needs(Role.ANALYST)
def edit_value(request: HttpRequest, pk: int) -> HttpResponse:
    certified = get_object_or_404(CertifiedValue, pk=pk)
    title = f"Edit {certified}"
    form = CertifiedValueForm(posted(request), instance=certified)
    return form_page(request, form, title, back=certified.get_absolute_url())


@needs(Role.ANALYST)
def delete_value(request: HttpRequest, pk: int) -> HttpResponse:
    certified = get_object_or_404(CertifiedValue, pk=pk)
    return deletion_page(request, certified, then=certified.get_absolute_url())


@require_safe
def certificate(request: HttpRequest, pk: int) -> HttpResponse:
    file = get_object_or_404(Certificate, pk=pk)
    return download(file.content, file.filename, "application/octet-stream")


@needs(Role.ANALYST)
def delete_certificate(request: HttpRequest, pk: int) -> HttpResponse:
    file = get_object_or_404(Certificate, pk=pk)
    return deletion_page(request, file, then=file.get_absolute_url())

"""The saved ways of reading an instrument's export."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_safe

from budgets.models import ImportProfile
from budgets.qc.imports.roles import ROLES, SET_UP_ROLES
from budgets.qc.imports.rules import RULE_USES
from labmu.accounts.access import needs
from labmu.accounts.models import Role
from labmu.tables.layouts.names import described
from labmu.web.forms import RecordForm
from labmu.web.pages import deletion_page, form_page, paged, posted, searched


class ProfileNameForm(RecordForm):
    class Meta(RecordForm.Meta):
        model = ImportProfile
        fields = ("name",)


@require_safe
def index(request: HttpRequest) -> HttpResponse:
    found = searched(request, ImportProfile.objects.all(), ["name"])
    return render(request, "qc/imports/profiles.html", {"page": paged(request, found)})


@require_safe
def detail(request: HttpRequest, pk: int) -> HttpResponse:
    profile = get_object_or_404(ImportProfile, pk=pk)
    labels = {name: role.label for name, role in ROLES.items()}
    labels |= SET_UP_ROLES if profile.used_for == ImportProfile.UsedFor.ANALYTES else {}
    context = {
        "profile": profile,
        "layout": described(profile.layouts),
        "columns": [(name, labels.get(role, "")) for name, role in profile.mapping.items()],
        "rules": [(rule["match"], dict(RULE_USES)[rule["is"]], rule["name"]) for rule in profile.rules],
    }
    return render(request, "qc/imports/profile.html", context)


@needs(Role.ANALYST)
def rename(request: HttpRequest, pk: int) -> HttpResponse:
    profile = get_object_or_404(ImportProfile, pk=pk)
    title = f"Rename {profile}"
    return form_page(
        request, ProfileNameForm(posted(request), instance=profile), title, back=profile.get_absolute_url()
    )


@needs(Role.ANALYST)
def delete(request: HttpRequest, pk: int) -> HttpResponse:
    return deletion_page(request, get_object_or_404(ImportProfile, pk=pk), then="import-profiles")

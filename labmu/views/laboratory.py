"""The page for the laboratory's details and settings."""

from base64 import b64encode

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from labmu.accounts.access import actor, needs
from labmu.accounts.models import Laboratory, Role, User
from labmu.forms.accounts import LaboratoryForm
from labmu.web.forms import refusals_shown_on
from labmu.web.pages import posted


@needs(Role.ADMIN)
def edit(request: HttpRequest) -> HttpResponse:
    laboratory = Laboratory.current()
    logo = b64encode(laboratory.logo).decode()
    form = LaboratoryForm(posted(request), request.FILES or None, instance=laboratory)
    if form.is_valid():
        with refusals_shown_on(form):
            form.store(actor(request))
            messages.success(request, "Saved. New reports will carry these details.")
            return redirect("laboratory")
    is_alone = bool(laboratory.name) and laboratory.second_person and User.objects.count() == 1
    context = {"form": form, "title": "Laboratory", "logo": logo, "is_alone": is_alone}
    return render(request, "accounts/laboratory.html", context)

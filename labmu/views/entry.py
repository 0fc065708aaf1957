"""Signing in, the first admin, and one's own password."""

from typing import Any

from django.contrib import messages
from django.contrib.auth import login, update_session_auth_hash
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.views import LoginView
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache

from labmu.accounts.access import actor, signed_in_user
from labmu.accounts.first_admin import add_first_admin, is_set_up_key
from labmu.accounts.users import active_admins, change_own_password
from labmu.forms.accounts import FirstAdminForm, OwnPasswordForm, SignInForm
from labmu.refusal import Refusal
from labmu.web.forms import refusals_shown_on, show_refusal
from labmu.web.pages import posted


class SignIn(LoginView):
    template_name = "accounts/sign_in.html"
    form_class = SignInForm

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(has_admin=active_admins().exists(), **kwargs)

    def form_valid(self, form: Any) -> HttpResponse:
        if admin := form.get_user().password_set_by:
            messages.warning(
                self.request,
                f"{admin} set your password. Choose your own password: open the menu under your name, "
                "then Password.",
            )
        return super().form_valid(form)

    def form_invalid(self, form: Any) -> HttpResponse:
        response = super().form_invalid(form)
        if form.retry_after:
            response.status_code, response["Retry-After"] = 429, form.retry_after
        return response


@login_not_required
@never_cache
def set_up(request: HttpRequest) -> HttpResponse:
    if active_admins().exists():
        return redirect("sign-in")
    if not is_set_up_key(request.GET.get("key", "")):
        return render(request, "accounts/set_up_refused.html", status=403)
    form = FirstAdminForm(posted(request))
    if form.is_valid():
        with refusals_shown_on(form):
            login(request, add_first_admin(form.user(), form.cleaned_data["new_password"]))
            messages.success(request, "You are the admin. Name your laboratory here, then add its users.")
            return redirect("laboratory")
    return render(
        request, "form_page.html", {"form": form, "title": "Set up LabMU", "action": "Become admin"}
    )


def password(request: HttpRequest) -> HttpResponse:
    form = OwnPasswordForm(posted(request))
    if form.is_valid():
        present, new = form.cleaned_data["password"], form.cleaned_data["new_password"]
        try:
            request.user = change_own_password(signed_in_user(request), present, new, actor(request))
        except Refusal as refusal:
            show_refusal(form, refusal)
        else:
            update_session_auth_hash(request, request.user)
            messages.success(request, "Your password is changed, and you are signed out everywhere else.")
            return redirect("home")
    return render(request, "form_page.html", {"form": form, "title": "Change your password"})

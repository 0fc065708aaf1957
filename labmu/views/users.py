"""Pages on which an admin manages users."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse

from labmu.accounts.access import actor, needs, signed_in_user
from labmu.accounts.models import Role, User
from labmu.accounts.users import reset_password, set_password
from labmu.audit import trail
from labmu.forms.accounts import ChosenPassword, NewUserForm, UserForm
from labmu.web.forms import refusals_shown_on
from labmu.web.pages import paged, posted, searched


@needs(Role.ADMIN)
def listing(request: HttpRequest) -> HttpResponse:
    users = searched(
        request, User.objects.order_by("-is_active", "username"), ["username", "full_name", "role"]
    )
    return render(request, "accounts/users.html", {"page": paged(request, users), "title": "Users"})


@needs(Role.ADMIN)
def new(request: HttpRequest) -> HttpResponse:
    form = NewUserForm(posted(request))
    if form.is_valid():
        with refusals_shown_on(form):
            user = set_password(form.user(), form.cleaned_data["new_password"], actor(request))
            messages.success(request, f"“{user}” can sign in now, and is then reminded to choose a password.")
            return redirect("users")
    return render(request, "form_page.html", {"form": form, "title": "Add a user", "back": reverse("users")})


@needs(Role.ADMIN)
def edit(request: HttpRequest, pk: int) -> HttpResponse:
    form = UserForm(posted(request), instance=get_object_or_404(User, pk=pk))
    if form.is_valid():
        with refusals_shown_on(form):
            form.store(actor(request))
            messages.success(request, f"“{form.instance}” is saved.")
            demoted_self = form.instance == signed_in_user(request) and not form.instance.is_admin
            return redirect("home" if demoted_self else "users")
    context = {"form": form, "title": f"User {form.instance.username}", "back": reverse("users")}
    return render(request, "form_page.html", context)


@needs(Role.ADMIN)
def password(request: HttpRequest, pk: int) -> HttpResponse:
    user = get_object_or_404(User, pk=pk)
    if user == signed_in_user(request):
        return redirect("password")
    form = ChosenPassword(posted(request))
    if form.is_valid():
        with refusals_shown_on(form):
            trail.lock()
            user.refresh_from_db()
            reset_password(user, form.cleaned_data["new_password"], actor(request))
            messages.success(request, f"“{user}” has the new password, and is reminded to change it.")
            return redirect("users")
    context = {"form": form, "title": f"Reset the password of {user}", "back": reverse("users")}
    return render(request, "accounts/reset_password.html", context)

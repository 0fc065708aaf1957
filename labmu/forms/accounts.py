"""Forms for signing in, passwords, users, tokens and the laboratory."""

from functools import partial
from typing import Any

from django import forms
from django.contrib.auth import authenticate
from django.contrib.auth.forms import AuthenticationForm
from django.db import models

from labmu.accounts import logo, users
from labmu.accounts.attempts import TooManyAttempts, client_address, try_password
from labmu.accounts.models import Laboratory, Token, User
from labmu.audit.actor import Actor
from labmu.web.forms import RecordForm, as_field_error

ROLES = (
    "A viewer reads. An analyst also edits and submits. An approver also approves. "
    "An admin also manages users and the laboratory."
)


def _password(label: str, help_text: str = "", autocomplete: str = "new-password") -> forms.CharField:
    widget = forms.PasswordInput(attrs={"autocomplete": autocomplete})
    return forms.CharField(label=label, help_text=help_text, strip=False, widget=widget)


class SignInForm(AuthenticationForm):
    error_messages = AuthenticationForm.error_messages | {
        "invalid_login": "The user name or the password is wrong. An admin can reset a password."
    }
    retry_after = 0

    def clean(self) -> dict[str, Any]:
        name, password = self.cleaned_data.get("username"), self.cleaned_data.get("password")
        if not (name and password and self.request):
            return self.cleaned_data
        # What is no user's name may be a password in the wrong field, so it stays out of the log.
        stored = users.stored_name(name)
        known_as, is_right = (
            stored or "an unknown user",
            partial(self._authenticate, stored or name, password),
        )
        try:
            if not try_password(name.casefold(), client_address(self.request), is_right, known_as):
                raise self.get_invalid_login_error()
        except TooManyAttempts as refusal:
            self.retry_after = refusal.seconds
            raise forms.ValidationError(refusal.problems[0].message) from refusal
        return self.cleaned_data

    def _authenticate(self, name: str, password: str) -> bool:
        self.user_cache = authenticate(self.request, username=name, password=password)
        return self.user_cache is not None


class ChosenPassword(forms.Form):
    new_password = _password(
        "New password", "At least 8 characters. A few words together make a good password."
    )
    repeated = _password("New password again")

    FIELD_FOR = {"password": "new_password"}

    def clean_repeated(self) -> str:
        repeated: str = self.cleaned_data["repeated"]
        if repeated != self.cleaned_data.get("new_password", repeated):
            raise forms.ValidationError("The two passwords differ. Type both again.")
        return repeated


class OwnPasswordForm(ChosenPassword):
    password = _password("Present password", autocomplete="current-password")

    FIELD_FOR = {}
    field_order = ["password"]


class FirstAdminForm(ChosenPassword):
    username = forms.CharField(
        label="User name",
        help_text="The name to sign in with. It cannot be changed later.",
        widget=forms.TextInput(attrs={"autocomplete": "username"}),
    )
    full_name = forms.CharField(required=False, help_text="As it should appear on reports.")

    field_order = ["username", "full_name"]

    def user(self) -> User:
        return User(**{key: value for key, value in self.cleaned_data.items() if hasattr(User, key)})


class NewUserForm(FirstAdminForm):
    role = forms.ChoiceField(choices=User._meta.get_field("role").get_choices(False), help_text=ROLES)

    email = User._meta.get_field("email").formfield()

    field_order = ["username", "full_name", "email", "role"]


class UserForm(RecordForm):
    class Meta(RecordForm.Meta):
        model = User
        fields = ["full_name", "email", "role", "is_active"]
        help_texts = {
            "role": ROLES,
            "is_active": "Untick when someone leaves. Their sessions and tokens end. Their records stay.",
        }

    def store(self, by: Actor) -> models.Model:
        return users.save_user(self.instance, by)


class TokenForm(RecordForm):
    class Meta(RecordForm.Meta):
        model = Token
        fields = ["name", "read_only", "expires_on"]


class LaboratoryForm(RecordForm):
    new_logo = forms.FileField(
        label="Logo",
        required=False,
        help_text="A PNG or JPEG picture of up to 5 MB, for the header of reports.",
        widget=forms.FileInput(attrs={"accept": "image/png,image/jpeg"}),
    )
    remove_logo = forms.BooleanField(label="Remove the logo", required=False)

    field_order = ["name", "address", "accreditation", "new_logo", "remove_logo"]

    class Meta(RecordForm.Meta):
        model = Laboratory
        fields = [
            "name",
            "address",
            "accreditation",
            "paper",
            "second_person",
            "review_months",
            "uncertainty_digits",
            "round_uncertainty_up",
            "chart_rules",
        ]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if not self.instance.logo:
            del self.fields["remove_logo"]

    def clean_new_logo(self) -> bytes:
        upload = self.cleaned_data["new_logo"]
        with as_field_error():
            return logo.as_png(upload.read(logo.MOST_BYTES + 1)) if upload else b""

    def store(self, by: Actor) -> models.Model:
        if self.cleaned_data["new_logo"] or self.cleaned_data.get("remove_logo"):
            self.instance.logo = self.cleaned_data["new_logo"]
        return super().store(by)

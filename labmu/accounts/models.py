"""The models for users, API tokens, password attempts and the laboratory."""

from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.contrib.auth.validators import UnicodeUsernameValidator
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils import timezone
from django.utils.crypto import salted_hmac

from labmu.audit.record import Record
from labmu.metrology.rounding import Rounding


class Role(models.TextChoices):
    """In rising order: each role can do all that those before it can."""

    VIEWER = "viewer"
    ANALYST = "analyst"
    APPROVER = "approver"
    ADMIN = "admin"


class User(AbstractBaseUser):
    username = models.CharField(
        "user name", max_length=150, unique=True, validators=[UnicodeUsernameValidator()]
    )
    full_name = models.CharField(max_length=200, blank=True, help_text="As it should stand on reports.")
    email = models.EmailField(
        "e-mail address",
        blank=True,
        help_text="For a daily message about what waits, if a mail server is set.",
    )
    role = models.CharField(max_length=10, choices=Role, default=Role.VIEWER)
    is_active = models.BooleanField("active", default=True)
    # Part of every session's hash, so that making a user active again does not revive old sessions.
    deactivations = models.PositiveIntegerField(default=0, editable=False)
    # The admin who chose the password, and so knows it, until the user has chosen their own.
    password_set_by = models.CharField(max_length=150, blank=True, editable=False)

    objects = BaseUserManager["User"]()

    USERNAME_FIELD = "username"
    SECRET_FIELDS = ("password",)

    class Meta:
        ordering = ["username"]

    def __str__(self) -> str:
        return self.full_name or self.username

    def has_role(self, role: str) -> bool:
        return Role.values.index(self.role) >= Role.values.index(role)

    @property
    def may_edit(self) -> bool:
        return self.has_role(Role.ANALYST)

    @property
    def may_approve(self) -> bool:
        return self.has_role(Role.APPROVER)

    @property
    def is_admin(self) -> bool:
        return self.has_role(Role.ADMIN)

    def _get_session_auth_hash(self, secret: str | None = None) -> str:
        state = f"{self.password} {self.deactivations}"
        return salted_hmac("labmu.session", state, secret=secret, algorithm="sha256").hexdigest()


class Token(Record):
    """An API token. Only a hash is kept, so a copy of the database gives no access."""

    user = models.ForeignKey(User, on_delete=models.PROTECT, related_name="tokens")
    name = models.CharField(max_length=200, help_text="What uses it, such as the LIMS.")
    digest = models.CharField(max_length=64, unique=True, editable=False)
    read_only = models.BooleanField("read-only", default=False, help_text="It can change no record.")
    expires_on = models.DateField(
        "last day", null=True, blank=True, help_text="It works until the end of this day. Empty for no end."
    )
    # The token that made this one, which it must not outlive.
    parent = models.ForeignKey(
        "self", null=True, blank=True, editable=False, on_delete=models.PROTECT, related_name="children"
    )
    revoked_at = models.DateTimeField(null=True, blank=True, editable=False)
    last_used_at = models.DateTimeField(null=True, blank=True, editable=False)

    SECRET_FIELDS = ("digest",)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.name

    @property
    def state(self) -> str:
        if self.revoked_at:
            return "revoked"
        return "expired" if self.expires_on and self.expires_on < timezone.localdate() else "active"


class Attempt(models.Model):
    """A password attempt that has not succeeded. It serves the rate limit, and is not an audited record."""

    at = models.DateTimeField(db_index=True)
    name = models.CharField(max_length=64)  # hashed, because people sometimes type their password as the name
    address = models.CharField(max_length=64)

    def __str__(self) -> str:
        return f"{self.address} at {self.at}"


class Laboratory(Record):
    """The one laboratory that this installation serves."""

    name = models.CharField(max_length=200, blank=True, help_text="As it should stand on reports.")
    address = models.TextField(blank=True)
    accreditation = models.CharField("accreditation number", max_length=200, blank=True)
    paper = models.CharField(
        "paper size", max_length=10, choices=[("a4", "A4"), ("us-letter", "Letter")], default="a4"
    )
    second_person = models.BooleanField(
        "a second person approves",
        default=True,
        help_text="Switch this off only in a one-person lab. Reports approved by their author say so.",
    )
    review_months = models.PositiveSmallIntegerField(
        "months between reviews",
        default=12,
        validators=[MinValueValidator(1), MaxValueValidator(120)],
        help_text="From a revision’s approval to its next review.",
    )
    uncertainty_digits = models.PositiveSmallIntegerField(
        "significant digits of a sample’s U",
        choices=[(2, "Two: 7.024 ± 0.043"), (1, "One: 7.02 ± 0.04")],
        default=2,
        help_text="The result is rounded to the same place.",
    )
    round_uncertainty_up = models.BooleanField(
        "round a sample’s U up",
        default=False,
        help_text="0.0421 is then 0.043. Otherwise it goes to the nearest, 0.042.",
    )
    chart_rules = models.CharField(
        "rules of control charts",
        max_length=20,
        choices=[
            ("nordtest", "Nordtest TR 569"),
            ("westgard", "Westgard"),
            ("limits", "Only the action limits"),
        ],
        default="nordtest",
    )
    logo = models.BinaryField(blank=True, default=b"")  # a PNG from `logo.as_png`, or empty

    def __str__(self) -> str:
        return self.name or "Laboratory"

    @property
    def rounding(self) -> Rounding:
        return Rounding(self.uncertainty_digits, self.round_uncertainty_up)

    @classmethod
    def current(cls) -> "Laboratory":
        return cls.objects.filter(pk=1).first() or cls(pk=1)

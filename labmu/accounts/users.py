"""Changes to users, who are deactivated and never deleted."""

from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django.db import models, transaction

from labmu.accounts.models import Role, User
from labmu.accounts.signing import confirm_password
from labmu.accounts.tokens import revoke_tokens
from labmu.audit import trail
from labmu.audit.actor import Actor
from labmu.refusal import Refusal


def active_admins() -> models.QuerySet[User]:
    return User.objects.filter(role=Role.ADMIN, is_active=True)


def stored_name(typed: str) -> str | None:
    """The stored user name that matches `typed`, ignoring case.

    The comparison is in Python, because SQLite ignores case only for A to Z.
    """
    wanted = User.normalize_username(typed).casefold()
    names = User.objects.values_list("username", flat=True)
    return next((name for name in names if name.casefold() == wanted), None)


def set_password(user: User, password: str, by: Actor) -> User:
    """Store the user, new or not, with this password. Their sessions end."""
    _give_password(user, password, by, "password")
    return save_user(user, by)


@transaction.atomic
def reset_password(user: User, password: str, by: Actor) -> User:
    """Set a new password for a user who has lost theirs.

    Their tokens are revoked, in case somebody else had the old password.
    """
    if by.user == user:
        raise Refusal(
            "password", "Change your own password on the Password page, which asks for your current password."
        )
    set_password(user, password, by)
    revoke_tokens(user.tokens.all(), by, "The user’s password was reset.")
    return user


def change_own_password(user: User, password: str, new_password: str, by: Actor) -> User:
    """Change the user's own password. Like `confirm_password`, call this outside any transaction."""
    confirm_password(user, password)
    with transaction.atomic():
        trail.lock()
        user = User.objects.get(pk=user.pk)
        _give_password(user, new_password, by, "new_password")
        return save_user(user, by)


@transaction.atomic
def save_user(user: User, by: Actor) -> User:
    trail.lock()  # two admins must not each demote the other
    stored = User.objects.filter(pk=user.pk).first()
    if stored is None:
        _check_name_is_free(user)
        return trail.save(user, by)
    if user.username != stored.username:
        raise Refusal(
            "username", "A user name cannot change, because the audit trail identifies people by it."
        )
    _check_an_admin_remains(user)
    if stored.is_active and not user.is_active:
        user.deactivations = stored.deactivations + 1
        revoke_tokens(user.tokens.all(), by, "The user was deactivated.")
    return trail.save(user, by)


def _give_password(user: User, password: str, by: Actor, field: str) -> None:
    if not password.isprintable():
        raise Refusal(field, "This has a character that cannot be typed at sign-in. Leave it out.")
    try:
        validate_password(password, user)
    except ValidationError as error:
        raise Refusal(field, " ".join(error.messages)) from error
    user.set_password(password)
    user.password_set_by = by.user.username if by.user and by.user != user else ""


def _check_name_is_free(user: User) -> None:
    """Refuse a user name that is taken.

    Names that differ only in case would pass for one person in the trail.
    """
    if name := stored_name(user.username):
        raise Refusal("username", f"The user “{name}” already exists. Choose another name.")


def _check_an_admin_remains(user: User) -> None:
    if not (user.is_admin and user.is_active) and list(active_admins()) == [user]:
        field = "is_active" if user.is_admin else "role"
        raise Refusal(field, f"“{user}” is the only active admin. Make somebody else an admin first.")

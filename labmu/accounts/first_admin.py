"""Creating the first admin, through a secret link that only the person who started the server sees."""

import secrets
from datetime import timedelta

from django.core.signing import BadSignature, TimestampSigner
from django.db import transaction
from django.urls import reverse

from labmu.accounts.models import Role, User
from labmu.accounts.users import active_admins, set_password
from labmu.audit import trail
from labmu.audit.actor import Actor, Channel
from labmu.refusal import Refusal

LIFETIME = timedelta(days=1)
_SALT = "labmu.set-up"


def set_up_path() -> str:
    """The path of the set-up link. Its key is signed, not stored, so every process can check it."""
    return f"{reverse('set-up')}?key={TimestampSigner(salt=_SALT, sep='.').sign(secrets.token_hex(4))}"


def is_set_up_key(key: str) -> bool:
    try:
        TimestampSigner(salt=_SALT, sep=".").unsign(key, max_age=LIFETIME)
    except BadSignature:
        return False
    return True


@transaction.atomic
def add_first_admin(user: User, password: str) -> User:
    trail.lock()
    if active_admins().exists():
        raise Refusal("", "Somebody has just become the first admin. Ask them for a login.")
    user.role = Role.ADMIN
    return set_password(user, password, Actor(user, Channel.PAGE))

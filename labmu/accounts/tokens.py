"""API tokens."""

import hashlib
import secrets
from datetime import date, timedelta

from django.db import models, transaction
from django.utils import timezone

from labmu.accounts.models import Token, User
from labmu.audit import trail
from labmu.audit.actor import Actor
from labmu.busy import unless_busy
from labmu.refusal import Refusal


@transaction.atomic
def issue_token(
    user: User,
    name: str,
    by: Actor,
    *,
    read_only: bool = False,
    expires_on: date | None = None,
    parent: Token | None = None,
) -> str:
    """Create a token and return its secret, which can never be shown again.

    `parent` is the token that asks for the new one.
    """
    trail.lock()  # so that no token is made during a deactivation or a revocation
    if not User.objects.filter(pk=user.pk, is_active=True).exists():
        raise Refusal(
            "", f"The user “{user.username}” is not active, so a token for this user would not work."
        )
    if expires_on and expires_on < timezone.localdate():
        raise Refusal("expires_on", "This day has passed. Choose today or a later one.")
    if parent:
        _check_within(Token.objects.get(pk=parent.pk), expires_on)
    secret = f"labmu_{secrets.token_urlsafe(32)}"
    token = Token(
        user=user,
        name=name,
        digest=_digest(secret),
        read_only=read_only,
        expires_on=expires_on,
        parent=parent,
    )
    trail.save(token, by)
    return secret


def _check_within(parent: Token, expires_on: date | None) -> None:
    if parent.read_only or parent.state != "active":
        raise Refusal("", "This token cannot make another token. Make one on the Tokens page.")
    if parent.expires_on and (expires_on is None or expires_on > parent.expires_on):
        raise Refusal(
            "expires_on",
            f"A new token cannot expire later than the token that makes it. Give {parent.expires_on} or "
            "earlier.",
        )


@transaction.atomic
def revoke_tokens(tokens: models.QuerySet[Token], by: Actor, reason: str = "") -> None:
    """Revoke these tokens, and all tokens that were made with them."""
    trail.lock()
    waiting = list(tokens.values_list("pk", flat=True))
    while waiting:
        token = Token.objects.get(pk=waiting.pop())
        if token.revoked_at is None:
            token.revoked_at = timezone.now()
            trail.save(token, by, reason)
            waiting += token.children.values_list("pk", flat=True)


def tokens_seen_by(user: User) -> models.QuerySet[Token]:
    tokens = Token.objects.select_related("user")
    return tokens if user.is_admin else tokens.filter(user=user)


def find_token(secret: str) -> Token | None:
    return Token.objects.select_related("user").filter(digest=_digest(secret), user__is_active=True).first()


def note_use(token: Token) -> None:
    """Store when the token was last used.

    The time is kept to the minute, so that many reads do not cause many writes. The audit trail does not
    record this.
    """
    now = timezone.now()
    if token.last_used_at is None or now - token.last_used_at > timedelta(minutes=1):
        with unless_busy():
            Token.objects.filter(pk=token.pk).update(last_used_at=now)


def _digest(secret: str) -> str:
    # 256 random bits cannot be guessed, so a slow hash would add nothing.
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()

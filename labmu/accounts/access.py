"""Who may open a page."""

from collections.abc import Callable
from functools import wraps
from typing import Any, cast

from django.core.exceptions import PermissionDenied
from django.http import HttpRequest
from django.http.response import HttpResponseBase

from labmu.accounts.models import Role, User
from labmu.audit.actor import Actor, Channel

View = Callable[..., HttpResponseBase]


def signed_in_user(request: HttpRequest) -> User:
    return cast(User, request.user)  # the middleware lets nobody else through


def actor(request: HttpRequest, channel: Channel = Channel.PAGE) -> Actor:
    """The signed-in user as the author of a change, for the audit trail."""
    return Actor(signed_in_user(request), channel)


def check_role(user: User, role: Role) -> None:
    if not user.has_role(role):
        raise PermissionDenied(
            f"This needs the role {role}, and yours is {user.role}. An admin can change your role."
        )


def needs(role: Role) -> Callable[[View], View]:
    """A view decorator that refuses users below this role."""

    def guard(view: View) -> View:
        @wraps(view)
        def guarded(request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
            check_role(signed_in_user(request), role)
            return view(request, *args, **kwargs)

        return guarded

    return guard

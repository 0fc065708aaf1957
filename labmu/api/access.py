"""Authentication and permissions of the API: who is calling, and what they may do."""

from typing import Any

from django.core.exceptions import PermissionDenied
from rest_framework.authentication import BaseAuthentication
from rest_framework.exceptions import AuthenticationFailed
from rest_framework.permissions import SAFE_METHODS, BasePermission
from rest_framework.request import Request

from labmu.accounts.access import check_role, signed_in_user
from labmu.accounts.models import Role, Token, User
from labmu.accounts.tokens import find_token, note_use

HOW_TO_SIGN = (
    "Send the header “Authorization: Bearer TOKEN”. The page “API tokens” or “labmu token NAME” makes one."
)


class BearerToken(BaseAuthentication):
    def authenticate(self, request: Request) -> tuple[User, Token] | None:
        scheme, _, secret = request.headers.get("Authorization", "").strip().partition(" ")
        if scheme.lower() != "bearer":
            return None  # such as a proxy's own Basic login, beside a browser's session
        token = find_token(secret.strip())
        if token is None:
            raise AuthenticationFailed(f"This token is not known, or its user is not active. {HOW_TO_SIGN}")
        if token.state != "active":
            raise AuthenticationFailed(f"This token is {token.state}. Make a new one under “API tokens”.")
        note_use(token)
        return token.user, token

    def authenticate_header(self, request: Request) -> str:
        return 'Bearer realm="LabMU"'


class ByRole(BasePermission):
    """Viewers read and analysts write, unless the view has another `role_to_read` or `role_to_write`.

    A read-only token may POST only where a viewer may, which is where nothing is stored. The routes for
    one's own password and tokens are the exception, and call `check_may_write` themselves.
    """

    def has_permission(self, request: Request, view: Any) -> bool:
        if not request.user.is_authenticated:
            return False
        if request.method in SAFE_METHODS:
            check_role(signed_in_user(request), getattr(view, "role_to_read", Role.VIEWER))
        elif request.method in view.allowed_methods:  # no role would help with a 405
            role = getattr(view, "role_to_write", Role.ANALYST)
            check_role(signed_in_user(request), role)
            if role != Role.VIEWER:
                check_may_write(request)
        return True


def calling_token(request: Request) -> Token | None:
    """The token that authenticated the request, or None for a browser's session."""
    return request.auth if isinstance(request.auth, Token) else None


def check_may_write(request: Request) -> None:
    if (token := calling_token(request)) and token.read_only:
        raise PermissionDenied("This token is read-only. To make changes, use a token that can write.")

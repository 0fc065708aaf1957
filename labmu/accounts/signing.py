"""Asking a user for their password again, as an electronic signature."""

from labmu.accounts.attempts import SIGNED_IN, try_password
from labmu.accounts.models import User
from labmu.refusal import Refusal


def confirm_password(user: User, password: str) -> None:
    """Refuse a wrong password, and any password (with `TooManyAttempts`) after too many wrong ones.

    Call this before opening a transaction: failures are counted in the database, and a rollback
    would forget them.
    """
    if not password:
        raise Refusal("password", "Give your password, to show that it is you.")
    spellable = password.encode(errors="replace").decode()
    if not try_password(user.username, SIGNED_IN, lambda: user.check_password(spellable), user.username):
        raise Refusal("password", "This is not your password. Type the one that you sign in with.")

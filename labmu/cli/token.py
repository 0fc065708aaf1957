"""`labmu token`: make, list or revoke API tokens."""

import argparse
from datetime import date
from typing import TYPE_CHECKING

from labmu.cli.installation import open_installation
from labmu.refusal import Refusal

if TYPE_CHECKING:
    from labmu.accounts.models import User


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("name", metavar="NAME", help="the user as whom the token acts")
    parser.add_argument("--label", help="the program that uses the token, such as the LIMS")
    parser.add_argument("--read-only", action="store_true", help="the token cannot change any record")
    parser.add_argument("--expires-on", metavar="YYYY-MM-DD", help="the last day on which the token works")
    instead = parser.add_mutually_exclusive_group()
    instead.add_argument("--list", action="store_true", help="list the user’s tokens instead of making one")
    instead.add_argument(
        "--revoke", type=int, metavar="ID", help="revoke the token with this id instead of making one"
    )


def run(options: argparse.Namespace) -> int:
    if (options.list or options.revoke is not None) and (
        options.label or options.read_only or options.expires_on
    ):
        raise Refusal("", "--label, --read-only and --expires-on are for a new token. Leave them out.")
    open_installation()
    from labmu.accounts.models import User
    from labmu.accounts.tokens import issue_token
    from labmu.audit.actor import COMMAND_LINE

    name = User.normalize_username(options.name)
    user = User.objects.filter(username=name).first() if name.isprintable() else None
    if user is None:
        raise Refusal("name", f"There is no user “{name}”. Check the spelling, or add one: labmu adduser.")
    if options.list:
        _list(user)
    elif options.revoke is not None:
        _revoke(user, options.revoke)
    else:
        label, last_day = options.label or "Made by labmu token", _day(options.expires_on)
        print(issue_token(user, label, COMMAND_LINE, read_only=options.read_only, expires_on=last_day))
    return 0


def _day(text: str | None) -> date | None:
    try:
        return None if text is None else date.fromisoformat(text)
    except ValueError as error:
        raise Refusal("expires_on", f"“{text}” is not a date. Write it as YYYY-MM-DD.") from error


def _list(user: "User") -> None:
    from django.utils.timezone import localdate

    print("id", "state", "may", "last day", "last used", "name", sep="\t")
    for token in user.tokens.all():
        may = "write" if user.may_edit and not token.read_only else "read"
        used = localdate(token.last_used_at) if token.last_used_at else "never"
        name = "".join(c if c.isprintable() else " " for c in token.name)
        print(token.pk, token.state, may, token.expires_on or "no end", used, name, sep="\t")


def _revoke(user: "User", pk: int) -> None:
    from labmu.accounts.tokens import revoke_tokens
    from labmu.audit.actor import COMMAND_LINE

    tokens = user.tokens.filter(pk=pk)
    if not tokens.exists():
        raise Refusal("revoke", f"“{user.username}” has no token {pk}. See the ids with --list.")
    revoke_tokens(tokens, COMMAND_LINE)
    print(f"Revoked token {pk}.")

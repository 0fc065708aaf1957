"""`labmu adduser`: add a user."""

import argparse
import getpass
import sys

from labmu.cli.installation import open_installation
from labmu.refusal import Refusal


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("name", metavar="NAME", help="the name to sign in with")
    parser.add_argument("--role", required=True, help="viewer, analyst, approver or admin")
    parser.add_argument("--full-name", default="", help="the full name, as it should appear on reports")
    parser.add_argument(
        "--password-stdin", action="store_true", help="read the password from standard input, not a prompt"
    )


def run(options: argparse.Namespace) -> int:
    open_installation()
    from labmu.accounts.models import Role, User
    from labmu.accounts.users import set_password
    from labmu.audit import validation
    from labmu.audit.actor import COMMAND_LINE

    if options.role not in Role.values:
        raise Refusal("role", f"“{options.role}” is not a role. Choose one of {', '.join(Role.values)}.")
    user = User(username=options.name, role=options.role, full_name=options.full_name)
    user.set_unusable_password()
    validation.check(user)  # before anybody has typed a password for nothing
    set_password(user, _piped_password() if options.password_stdin else _typed_password(), COMMAND_LINE)
    print(f"Added {user.username} as {user.role}.")
    return 0


def _piped_password() -> str:
    try:
        return sys.stdin.buffer.readline().decode("utf-8-sig").rstrip("\r\n")
    except UnicodeDecodeError as error:
        raise Refusal("password", "This is not UTF-8 text. Send it as UTF-8, or type it.") from error


def _typed_password() -> str:
    if not sys.stdin.isatty():
        raise Refusal(
            "password",
            "There is no terminal in which to type the password. Pipe it in, with --password-stdin.",
        )
    try:
        password, repeated = getpass.getpass("Password: "), getpass.getpass("Password again: ")
    except (EOFError, KeyboardInterrupt) as error:
        raise Refusal("password", "No password was typed, so no user was added.") from error
    if password != repeated:
        raise Refusal("password", "The two passwords differ. Try again.")
    return password

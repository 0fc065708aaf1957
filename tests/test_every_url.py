"""Every URL with every role and with none. They are read from the URLconf, so a new one is tried unlisted.

Unless a table below says otherwise, a URL needs a login, and anything but a GET needs an analyst.
A URL with an id needs a record in `tests/support/every_url.py`.
"""

from fnmatch import fnmatch
from itertools import chain

import pytest
from django.test import Client

from labmu.accounts.models import Role
from labmu.accounts.tokens import issue_token
from labmu.audit.actor import COMMAND_LINE
from tests.api.conftest import records  # noqa: F401
from tests.support.every_url import ROUTES, addresses, send  # noqa: F401

# All by URL name, in which * stands for anything.
PUBLIC = ["sign-in", "set-up", "healthz"]
TO_READ = {
    "admin": ["laboratory", "users", "user-*", "api-user-*"],
}
TO_WRITE = {
    "admin": [*TO_READ["admin"], "api-laboratory"],
    "approver": [
        "*revision-approve",
        "*revision-return",
        "*revision-withdraw",
        "*flag-dismiss",
        "*analytes-approve",
        "*analytes-review",
        "*test-report-issue",
        "test-report-return",  # the API first refuses a report that is not in review
        "*test-report-withdraw",
    ],
}
OWN_ACCOUNT = ["sign-out", "password", "token-new", "token-revoke", "api-password", "api-token-*"]
STORES_NOTHING = ["sign-in", "set-up", "verify", "api-verify", "uncertainty", "api-uncertainty"]


def listed(route, names):
    return any(fnmatch(route.name, name) for name in names)


def role_needed(route, method):
    for role, names in (TO_READ if method == "GET" else TO_WRITE).items():
        if listed(route, names):
            return role
    return "viewer" if method == "GET" or listed(route, OWN_ACCOUNT + STORES_NOTHING) else "analyst"


def fault(client, user, route, url, method, read_only):
    """What is wrong with the answer, if anything."""
    response, entries = send(client, method, url)
    status, needed = response.status_code, role_needed(route, method)
    stores_nothing = method == "GET" or listed(route, STORES_NOTHING)
    if user.has_role(needed) and (stores_nothing or not read_only):
        if stores_nothing and entries and (read_only or not user.may_edit):
            return "wrote to the trail"
        if status == 403 and method == "GET" and not user.has_role(role_needed(route, "POST")):
            # A page whose only use is a change may be closed to those who cannot make it.
            return "refused a read" if route.is_api else None
        signed_out = response.get("Location", "").startswith("/sign-in/?next")
        return f"gave {status}" if signed_out or status in (401, 403, 404) or status >= 500 else None
    if entries:
        return "wrote to the trail"
    return None if status in (403, 405) else f"gave {status}, not a refusal"


def faults(client, user, urls, read_only=False):
    return [
        f"{method} {url} ({route.name}) {found}"
        for route, url in urls.items()
        for method in route.methods
        if (found := fault(client, user, route, url, method, read_only))
    ]


def test_the_tables_name_only_urls_that_exist():
    names = chain(PUBLIC, OWN_ACCOUNT, STORES_NOTHING, *TO_READ.values(), *TO_WRITE.values())
    assert [name for name in names if not any(listed(route, [name]) for route in ROUTES)] == []


def test_with_no_login_there_is_only_the_way_in(addresses, make_user):  # noqa: F811
    for route, url in addresses(make_user("admin")).items():
        for method in route.methods:
            response, entries = send(Client(), method, url)
            assert not entries, (method, url)
            if route.is_api:
                assert response.status_code == 401, (method, url)
            elif not listed(route, PUBLIC):
                assert response.get("Location", "").startswith("/sign-in/?next="), (method, url)


# An admin opens every page, so that run alone is repeated on PostgreSQL.
LOWER_ROLES = [pytest.param(role, marks=pytest.mark.sqlite_only) for role in Role.values[:-1]]


@pytest.mark.parametrize("role", [*LOWER_ROLES, "admin"])
def test_a_session_gets_what_its_role_allows(addresses, make_user, client, role):  # noqa: F811
    user = make_user(role, "caller")
    client.force_login(user)
    assert faults(client, user, addresses(user)) == []


@pytest.mark.sqlite_only
@pytest.mark.parametrize(("role", "read_only"), [*((role, False) for role in Role.values), ("admin", True)])
def test_a_token_gets_what_its_role_allows_and_no_page(addresses, make_user, role, read_only):  # noqa: F811
    user = make_user(role, "caller")
    secret = issue_token(user, "Tests", COMMAND_LINE, read_only=read_only)
    client, urls = Client(headers={"Authorization": f"Bearer {secret}"}), addresses(user)
    assert faults(client, user, {route: url for route, url in urls.items() if route.is_api}, read_only) == []
    assert client.get("/").url.startswith("/sign-in/")

import os
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser.steps import DESKTOP, press
from tests.support.processes import wait_for
from tests.support.server import PASSWORD, Api, command, running_server

CHROMIUM = os.environ.get("LABMU_TEST_CHROMIUM") or next(
    filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome", "chrome"])), None
)
# In milliseconds. Some steps wait for a report or a simulation, on a machine that other tests keep busy.
PATIENCE = int(os.environ.get("LABMU_TEST_PATIENCE", 90_000))
expect.set_options(timeout=PATIENCE)


@pytest.fixture(scope="session")
def chromium():
    return CHROMIUM or pytest.skip("Chromium is not installed")


@pytest.fixture(scope="module")
def browser(chromium):
    # Not for the whole session: while Playwright's event loop runs, Django refuses database calls.
    with sync_playwright() as playwright:
        quiet = [
            "--disable-background-networking",
            "--disable-component-update",
            "--disable-quic",
            "--disable-gpu",
        ]
        yield playwright.chromium.launch(executable_path=chromium, args=quiet)


@pytest.fixture(scope="session")
def shared_server(chromium, tmp_path_factory):
    """The server, and a copy of its database as it began: with one analyst and no record."""
    home = tmp_path_factory.mktemp("home")
    added = command(home, "adduser", "analyst", "--role", "analyst", "--password-stdin", stdin=PASSWORD)
    assert added.returncode == 0, added.stderr
    with running_server(home) as server, closing(sqlite3.connect(":memory:")) as new:
        with database_of(server) as database:
            database.backup(new)
        yield server, new


@pytest.fixture(scope="module")
def server(shared_server):
    """Each file of tests begins with a new laboratory. Putting that back is much quicker than a new start."""
    server, new = shared_server
    yield server
    with database_of(server) as database:
        active = "SELECT 1 FROM simulations_job WHERE status IN ('queued', 'running')"
        wait_for(lambda: not database.execute(active).fetchall(), "the jobs to end")
        new.backup(database)


def database_of(server):
    return closing(sqlite3.connect(server.home / "labmu.sqlite3", timeout=30))


@pytest.fixture(scope="session")
def demo(chromium, tmp_path_factory):
    """Shared, as it is slow to start: a test may add to it, and changes nothing that is there."""
    with running_server(tmp_path_factory.mktemp("demo"), "--demo") as server:
        server.client = Api(server, server.command("token", "demo"))
        server.client.settle()
        yield server


@pytest.fixture
def sign_in(browser, server):
    """Opens a new window as this user. A test fails if a page complains in its console."""
    contexts, complaints = [], []

    def open_as(name, password=PASSWORD, viewport=DESKTOP):
        contexts.append(browser.new_context(base_url=server.url, viewport=viewport))
        page = contexts[-1].new_page()
        page.set_default_timeout(PATIENCE)
        page.complaints = complaints
        page.on("console", lambda line: line.type in ("error", "warning") and complaints.append(line.text))
        page.on("pageerror", lambda error: complaints.append(str(error)))
        page.goto("/")
        page.get_by_label("User name").fill(name)
        page.get_by_label("Password").fill(password)
        press(page, "Sign in")
        return page

    yield open_as
    for context in contexts:
        context.close()
    assert complaints == []


@pytest.fixture
def page(sign_in):
    return sign_in("analyst")


@pytest.fixture
def look():
    """With LABMU_TEST_SCREENSHOTS set to a folder, keeps a picture of the page there."""

    def keep(page, name):
        if folder := os.environ.get("LABMU_TEST_SCREENSHOTS"):
            page.evaluate("scrollTo(0, 0)")
            page.screenshot(path=Path(folder, f"{name}.png"), full_page=True, caret="initial")

    return keep

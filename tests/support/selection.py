"""A pytest plugin: which tests run, and that in CI all of them must."""

import os

import pytest

# They test pages and files, and store records only in ways that other tests try on PostgreSQL.
NO_SQL_OF_THEIR_OWN = (
    "tests/budgets/approaches/",
    "tests/budgets/library/",
    "tests/budgets/methods/test_nothing_runs_off_a_page.py",
    "tests/budgets/qc/imports/test_concerns.py",
    "tests/budgets/qc/imports/test_layouts.py",
    "tests/budgets/reports/",
    "tests/importers/",
)


def skips_are_failures():
    return os.environ.get("CI", "").lower() in ("true", "1")


def pytest_addoption(parser):
    parser.addoption("--database-only", action="store_true", help="only tests that use Django's database")


def pytest_configure(config):
    config.addinivalue_line("markers", "postgresql_only: runs only in the pass on PostgreSQL")
    config.addinivalue_line("markers", "sqlite_only: slow, and with no SQL that other tests do not try")


def pytest_collection_modifyitems(config, items):
    wanted = _runs_on_postgresql if config.getoption("--database-only") else _runs_on_sqlite
    config.hook.pytest_deselected(items=[item for item in items if not wanted(item)])
    items[:] = filter(wanted, items)


def _runs_on_sqlite(item):
    return not item.get_closest_marker("postgresql_only")


def _runs_on_postgresql(item):
    if item.nodeid.startswith(NO_SQL_OF_THEIR_OWN) and not item.get_closest_marker("postgresql_only"):
        return False
    fixtures = {"db", "transactional_db", "live_server"} & set(getattr(item, "fixturenames", ()))
    return bool(fixtures or item.get_closest_marker("django_db")) and not item.get_closest_marker(
        "sqlite_only"
    )


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    return _without_skip((yield))


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report():
    return _without_skip((yield))


def _without_skip(report):
    if report.skipped and skips_are_failures() and not hasattr(report, "wasxfail"):
        report.outcome, report.longrepr = "failed", f"In CI a skip is a failure. {report.longrepr[-1]}"
    return report

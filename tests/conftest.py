import gc
from random import Random
from types import SimpleNamespace
from unittest import mock

import pytest
from hypothesis import settings
from hypothesis.internal.conjecture import providers

# Seeded, so that a failure in CI is a failure everywhere.
settings.register_profile("labmu", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("labmu")
# Hypothesis also draws on the constants of whichever of our modules are loaded, which varies between runs.
providers._get_local_constants = providers.Constants

PASSWORD = "made up for the tests"


def pytest_collection_finish():
    """Looking through every imported module for garbage, again and again, took a tenth of the tests' time."""
    gc.freeze()
    gc.set_threshold(50_000, 20, 100)


@pytest.fixture(autouse=True)
def same_seeds_at_every_run():
    """For simulations that state no seed. Within a test, each still gets a new one."""
    repeatable = SimpleNamespace(randbelow=Random(1).randrange)
    with mock.patch("labmu.metrology.model.monte_carlo.trials.secrets", repeatable):
        yield


@pytest.fixture
def make_user(db):
    from labmu.accounts.models import User
    from labmu.accounts.users import set_password
    from labmu.audit.actor import COMMAND_LINE

    def make(role, name=None):
        return set_password(User(username=name or role, role=role), PASSWORD, COMMAND_LINE)

    return make


@pytest.fixture
def analyst(make_user):
    return make_user("analyst")


@pytest.fixture
def by(analyst):
    from labmu.audit.actor import Actor, Channel

    return Actor(analyst, Channel.PAGE)


@pytest.fixture
def pages(client, analyst):
    """A client that is signed in as an analyst."""
    client.force_login(analyst)
    return client


@pytest.fixture
def ph_budget(by):
    from budgets.approaches.documents import import_document
    from labmu.metrology import parse_document
    from tests.documents import ph_document

    return import_document(parse_document(ph_document()), by)


@pytest.fixture(scope="session", autouse=True)
def flush_without_triggers():
    """Django empties every table after a test with real transactions, which the trail's triggers refuse."""
    from django.db.backends.base.operations import BaseDatabaseOperations

    from labmu.audit import triggers

    flush = BaseDatabaseOperations.execute_sql_flush

    def lifted_flush(operations, statements):
        with triggers.lifted(operations.connection.alias):
            flush(operations, statements)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(BaseDatabaseOperations, "execute_sql_flush", lifted_flush)
        yield

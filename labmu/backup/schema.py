"""The tables as they are after a given set of migrations, which need not be this release's."""

from collections.abc import Iterable

from django.db import connection
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder
from django.db.migrations.state import ProjectState
from django.db.models import Model

Migration = tuple[str, str]

# Sessions are not records, and `migrate` fills the other two.
_DJANGOS_OWN = {"auth", "contenttypes", "sessions"}


def applied() -> list[Migration]:
    """The migrations that the database has applied."""
    recorded = MigrationRecorder(connection).applied_migrations()
    return sorted(key for key in recorded if key[0] not in _DJANGOS_OWN)


def unknown(migrations: Iterable[Migration]) -> list[str]:
    """The migrations that this release does not have, which come from a newer release."""
    known = MigrationLoader(None).disk_migrations
    return [".".join(key) for key in migrations if key not in known]


def record_models(migrations: list[Migration]) -> list[type[Model]]:
    return [model for model in _models(migrations) if model._meta.app_label not in _DJANGOS_OWN]


def holds_records() -> bool:
    return any(model._base_manager.exists() for model in record_models(applied()))


def installed_tables() -> list[str]:
    """LabMU's tables in the database. Any other tables there are left out."""
    known = MigrationLoader(None).graph.nodes
    recorded = [key for key in MigrationRecorder(connection).applied_migrations() if key in known]
    ours = {model._meta.db_table for model in _models(recorded)} | {"django_migrations"}
    return sorted(ours.intersection(connection.introspection.table_names()))


def _models(migrations: list[Migration]) -> list[type[Model]]:
    state = MigrationLoader(None).project_state(migrations) if migrations else ProjectState()
    return [model for model in state.apps.get_models(include_auto_created=True) if not model._meta.proxy]

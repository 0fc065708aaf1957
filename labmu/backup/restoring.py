"""Loading an archive. Both databases can undo a change of tables, so it all is one transaction."""

import io
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from zipfile import ZipFile

from django.core.management import call_command
from django.db import DatabaseError, connection, transaction
from django.db.migrations.executor import MigrationExecutor

from labmu.audit import chain, trail, triggers
from labmu.audit.models import Entry
from labmu.audit.verification import Verdict, verify
from labmu.backup import rows, schema, sequences
from labmu.backup.checking import checked, damaged
from labmu.backup.manifest import Manifest, member
from labmu.backup.writing import back_up_before
from labmu.refusal import Refusal


@dataclass(frozen=True)
class Restored:
    """The outcome of a restore.

    A trail that failed verification when it was backed up is still restored, because the archive may be the
    only copy of the records.
    """

    manifest: Manifest
    verdict: Verdict
    replaced: Path | None


def restore(path: Path, overwrite: bool = False) -> Restored:
    with checked(path) as (archive, manifest):
        try:
            # SQLite changes tables only with its foreign keys off, and cannot switch them in a transaction.
            with connection.constraint_checks_disabled(), transaction.atomic():
                replaced = _make_room(overwrite)
                _load(archive, manifest)
                call_command("migrate", interactive=False, verbosity=0)
                _advance_ids(manifest)  # again, as SQLite forgets them when it rebuilds a table
                return Restored(manifest, _verified(manifest), replaced)
        except DatabaseError as error:
            message = f"The database refused this backup, and nothing was changed. Its error was:\n{error}"
            raise Refusal("file", message) from error


def _make_room(overwrite: bool) -> Path | None:
    """Prepare the installation for a restore.

    Writers are locked out first, so that the backup of what is replaced misses nothing.
    """
    trail.lock()
    replaced = None
    if schema.holds_records():
        if not overwrite:
            raise Refusal(
                "overwrite",
                "This installation already holds records. Restore into an empty one, or add --overwrite to "
                "replace them. With --overwrite, the present records are backed up first.",
            )
        replaced = back_up_before("restore")
    triggers.drop()
    cascade = " CASCADE" if connection.vendor == "postgresql" else ""
    with connection.cursor() as cursor:
        for table in schema.installed_tables():
            cursor.execute(f"DROP TABLE {connection.ops.quote_name(table)}{cascade}")
    return replaced


def _load(archive: ZipFile, manifest: Manifest) -> None:
    """Load the rows into the tables of the release that made the archive.

    These tables have no triggers until `migrate` has run.
    """
    executor = MigrationExecutor(connection)
    named = set(manifest.migrations)
    children = {key: executor.loader.graph.node_map[key].children for key in named}
    newest: Any = [key for key in sorted(named) if not any(child.key in named for child in children[key])]
    executor.migrate(newest)
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:  # a migration leaves the keys that it added immediate
            cursor.execute("SET CONSTRAINTS ALL DEFERRED")
    models = {model._meta.db_table: model for model in schema.record_models(manifest.migrations)}
    for table in manifest.tables:
        with io.BufferedReader(archive.open(member(table.name))) as file:  # type: ignore[type-var]
            try:
                rows.load(models[table.name], table.columns, file)
            except (ValueError, TypeError, LookupError, OverflowError) as error:
                raise damaged(f"a row of the table {table.name} cannot be read") from error
    connection.check_constraints()  # PostgreSQL alters no table that has checks pending
    _advance_ids(manifest)


def _advance_ids(manifest: Manifest) -> None:
    sequences.advance({table.name: table.last_id for table in manifest.tables})


def _verified(manifest: Manifest) -> Verdict:
    head = chain.Head(manifest.audit_head.number, manifest.audit_head.hash)
    if head != chain.START and not Entry.objects.filter(id=head.number, hash=head.hash).exists():
        raise damaged("its audit trail does not contain the last entry that its manifest states")
    return verify()

"""Writing an archive from one snapshot of the database, at whatever migration it stands."""

import hashlib
import os
import secrets
import tempfile
from datetime import UTC, datetime
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

from django.db import connection
from django.db.models import Model

from labmu import __version__
from labmu.audit import chain
from labmu.audit.reading import snapshot
from labmu.backup import rows, schema, sequences
from labmu.backup.checking import checked
from labmu.backup.manifest import MANIFEST, Head, Manifest, Table, member
from labmu.home import home_folder
from labmu.refusal import Refusal


def back_up(path: Path) -> Manifest:
    """Write a backup. The file appears only once it is complete, on the disk, and has been read back."""
    try:
        # mkstemp makes a file that only its owner can read.
        descriptor, name = tempfile.mkstemp(dir=path.parent, prefix=".labmu-", suffix=".partial")
        try:
            with open(descriptor, "wb") as file:
                with ZipFile(file, "w", ZIP_DEFLATED, compresslevel=3) as archive, snapshot():
                    _write(archive)
                file.flush()
                os.fsync(descriptor)
            with checked(Path(name)) as (_, manifest):
                pass
            os.replace(name, path)
        finally:
            Path(name).unlink(missing_ok=True)
    except OSError as error:
        raise Refusal(
            "file", f"{path} cannot be written: {error.strerror}. Check the folder and its free space."
        ) from error
    return manifest


def back_up_before(event: str) -> Path:
    """Write a backup into the installation's own folder, before an upgrade or a restore."""
    name = f"before-{event}-{datetime.now(UTC):%Y%m%d-%H%M%S}-{secrets.token_hex(2)}.zip"
    path = home_folder() / "backups" / name
    try:
        path.parent.mkdir(mode=0o700, exist_ok=True)
    except OSError as error:
        raise Refusal(
            "LABMU_HOME",
            f"The backup folder {path.parent} cannot be made: {error.strerror}. Make it by hand.",
        ) from error
    back_up(path)
    return path


def _write(archive: ZipFile) -> None:
    made_at, migrations = datetime.now(UTC), schema.applied()
    models = {model._meta.label: model for model in schema.record_models(migrations)}
    newest = models["audit.Entry"]._base_manager.order_by("-id").values_list("id", "hash").first()
    number, digest = newest or chain.START
    last_ids = sequences.last_ids()
    manifest = Manifest(
        version=__version__,
        made_at=made_at,
        database=connection.display_name,
        migrations=migrations,
        audit_head=Head(number=number, hash=digest),
        tables=[_write_table(archive, model, last_ids) for model in models.values()],
    )
    archive.writestr(MANIFEST, manifest.model_dump_json(indent=1))


def _write_table(archive: ZipFile, model: type[Model], last_ids: dict[str, int]) -> Table:
    name, digest, count = model._meta.db_table, hashlib.sha256(), 0
    with archive.open(member(name), "w", force_zip64=True) as file:
        for lines in rows.dump(model):
            file.write(lines)
            digest.update(lines)
            count += lines.count(b"\n")
    columns, last_id = rows.columns(model), last_ids.get(name, 0)
    return Table(name=name, columns=columns, rows=count, sha256=digest.hexdigest(), last_id=last_id)

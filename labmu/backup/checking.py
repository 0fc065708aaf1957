"""Opening an archive. All of it is checked before anything is done with it."""

import hashlib
import json
import re
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from zipfile import BadZipFile, ZipFile

from labmu import __version__
from labmu.backup import rows, schema
from labmu.backup.manifest import MANIFEST, Manifest, Table, member
from labmu.refusal import Refusal

_LARGEST_MANIFEST = 2**24
# zipfile raises RuntimeError for an encrypted member, and for a compression that it lacks.
_UNREADABLE = (BadZipFile, zlib.error, EOFError, OSError, LookupError, ValueError, TypeError, RuntimeError)


@contextmanager
def checked(path: Path) -> Iterator[tuple[ZipFile, Manifest]]:
    """Open an archive, after checking all of it."""
    with ExitStack() as stack:
        try:
            file = stack.enter_context(path.open("rb"))
        except OSError as error:
            raise Refusal("file", f"{path} cannot be read: {error.strerror}. Check the path.") from error
        try:
            archive = stack.enter_context(ZipFile(file))
            manifest = _manifest(archive)
            _check_layout(manifest)
            for table in manifest.tables:
                _check_contents(archive, table)
        except Refusal:
            raise
        except _UNREADABLE as error:
            raise damaged("it is incomplete, or was not made by “labmu backup”") from error
        yield archive, manifest


def damaged(why: str) -> Refusal:
    """The refusal of a damaged archive."""
    return Refusal("file", f"This is not a valid LabMU backup: {why}. Nothing was changed. Use another copy.")


def _manifest(archive: ZipFile) -> Manifest:
    with archive.open(MANIFEST) as file:
        data = json.loads(file.read(_LARGEST_MANIFEST))
    if _release(data["version"]) > _release(__version__):  # first, as a newer format may differ in all else
        raise _newer(f"LabMU {'.'.join(map(str, _release(data['version'])))}")
    manifest = Manifest.model_validate(data)
    if schema.unknown(manifest.migrations):
        raise _newer("a later build")
    return manifest


def _release(version: str) -> list[int]:
    return [int(number) for number in re.findall(r"\d+", version)[:3]]


def _newer(maker: str) -> Refusal:
    return Refusal(
        "file",
        f"This backup was made by {maker}, which is newer than this version, {__version__}. Upgrade LabMU "
        "first.",
    )


def _check_layout(manifest: Manifest) -> None:
    models = schema.record_models(manifest.migrations)
    expected = sorted((model._meta.db_table, sorted(rows.columns(model))) for model in models)
    if not models or sorted((table.name, sorted(table.columns)) for table in manifest.tables) != expected:
        raise damaged("its tables do not match the LabMU version that it states")


def _check_contents(archive: ZipFile, table: Table) -> None:
    digest, count = hashlib.sha256(), 0
    with archive.open(member(table.name)) as file:
        while chunk := file.read(2**20):
            digest.update(chunk)
            count += chunk.count(b"\n")
    if (digest.hexdigest(), count) != (table.sha256, table.rows):
        raise damaged(f"the table {table.name} does not match its checksum and its number of rows")

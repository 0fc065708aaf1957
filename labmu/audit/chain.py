"""The hash chain: each entry's hash covers its own text, which names the hash of the entry before it."""

import hashlib
from collections.abc import Mapping
from datetime import UTC
from typing import Any, NamedTuple

from labmu.audit.fields import to_json
from labmu.audit.models import Entry, Tip
from labmu.audit.quick_sql import count_changed, first_row, table

# The order and the spelling are frozen: every stored hash depends on them.
HASHED = (
    *("id", "at", "username", "channel", "action", "record_type", "record_id", "label"),
    *("subject_type", "subject_id", "reason", "previous_hash"),
)


class Head(NamedTuple):
    """The newest entry. Anyone who keeps its hash elsewhere can later prove that nothing up to it changed."""

    number: int
    hash: str


START = Head(0, "0" * 64)


def head() -> Head:
    row = first_row(f"SELECT id, hash FROM {table(Entry)} ORDER BY id DESC LIMIT 1")
    return Head(*row) if row else START


def tip() -> Head | None:
    """The last entry that LabMU itself wrote."""
    row = first_row(f"SELECT number, hash FROM {table(Tip)} ORDER BY id LIMIT 1")
    return Head(*row) if row else None


def canonical(values: Mapping[str, Any], changes: str) -> str:
    """The text that is hashed, as one line of JSON.

    `changes` is the stored text itself, so no database can reformat it.
    """
    fields = {name: values[name] for name in HASHED}
    # Milliseconds are what Django's own dump of a database keeps.
    fields["at"] = values["at"].astimezone(UTC).isoformat(timespec="milliseconds")
    return f'{to_json(fields)[:-1]},"changes":{changes}}}'


def digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()


def extend(entry: Entry) -> None:
    """Add an entry to the chain.

    The caller must hold `trail.lock()`. The entry links to the stored tip, so a removed or forged end of the
    chain can still be detected.
    """
    newest, left = head(), tip()
    last = left or newest
    entry.id, entry.previous_hash = max(last.number, newest.number) + 1, last.hash
    entry.hash = digest(canonical(vars(entry), to_json(entry.changes)))
    entry.save(force_insert=True)
    if not count_changed(
        f"UPDATE {table(Tip)} SET number = %s, hash = %s WHERE id = 1", entry.id, entry.hash
    ):
        Tip(id=1, number=entry.id, hash=entry.hash).save()

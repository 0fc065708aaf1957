"""The manifest, which describes a backup archive.

Keys may be added, but never changed: old archives must stay readable.
"""

from datetime import datetime
from typing import Literal

from pydantic import BaseModel

MANIFEST = "manifest.json"


class Table(BaseModel):
    """One table in the archive.

    `last_id` is the highest id ever used. The trail names deleted records by id, so no id is used twice.
    """

    name: str
    columns: list[str]
    rows: int
    sha256: str
    last_id: int


class Head(BaseModel):
    number: int
    hash: str


class Manifest(BaseModel):
    format: Literal["labmu-backup/1"] = "labmu-backup/1"
    version: str
    made_at: datetime
    database: str
    migrations: list[tuple[str, str]]
    audit_head: Head
    tables: list[Table]

    @property
    def summary(self) -> str:
        return (
            f"{sum(table.rows for table in self.tables):,} rows, as they were on "
            f"{self.made_at:%Y-%m-%d at %H:%M} UTC (LabMU {self.version}, {self.database}).\n"
            f"Head of the audit trail: entry {self.audit_head.number}, hash {self.audit_head.hash}"
        )


def member(table: str) -> str:
    """The name of a table's file inside the archive."""
    return f"tables/{table}.jsonl"

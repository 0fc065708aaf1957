"""The trail as files, oldest entry first, in chunks of bytes so that any length can be sent."""

import csv
import io
from collections.abc import Iterable, Iterator
from itertools import chain as joined
from typing import Any

from django.db.models import QuerySet
from django.http import StreamingHttpResponse
from django.utils import timezone

from labmu.audit import chain
from labmu.audit.fields import to_json
from labmu.audit.models import Entry
from labmu.audit.reading import Row, stored_rows
from labmu.spreadsheets import never_a_formula

COLUMNS = (
    *("id", "at", "username", "channel", "action", "label", "changes", "reason"),
    *("record_type", "record_id", "subject_type", "subject_id", "previous_hash", "hash"),
)
_LONGEST_CELL = 32_000  # Excel spills what is beyond 32,767 characters into the next rows


def jsonl_chunks(entries: QuerySet[Entry]) -> Iterator[bytes]:
    """The entries as JSON lines.

    Each line is exactly the text that was hashed, with the hash put in front.
    """
    return _chunks(_line(number, row) for number, row in stored_rows(entries))


def csv_chunks(entries: QuerySet[Entry]) -> Iterator[bytes]:
    rows = (_cells(number, row) for number, row in stored_rows(entries))
    return _chunks(joined(["\ufeff"], map(_csv_line, joined([COLUMNS], rows))))  # Excel needs the BOM


FORMATS = {"csv": (csv_chunks, "text/csv; charset=utf-8"), "jsonl": (jsonl_chunks, "application/jsonl")}


def download(entries: QuerySet[Entry], extension: str) -> StreamingHttpResponse:
    chunks, content_type = FORMATS[extension]
    disposition = f'attachment; filename="audit-trail-{timezone.localdate()}.{extension}"'
    return StreamingHttpResponse(
        chunks(entries), content_type=content_type, headers={"Content-Disposition": disposition}
    )


def _line(number: int, row: Row | None) -> str:
    if not (row and row["at"]):
        return to_json({"hash": "", "id": number, "damaged": True}) + "\n"
    return f'{{"hash":{to_json(row["hash"])},{chain.canonical(row, row["changes"])[1:]}\n'


def _cells(number: int, row: Row | None) -> list[Any]:
    if not (row and row["at"]):
        return [number, "damaged"]
    row["at"] = timezone.localtime(row["at"]).isoformat(timespec="milliseconds")
    return [_inert(row[name]) if isinstance(row[name], str) else row[name] for name in COLUMNS]


def _inert(text: str) -> str:
    safe = never_a_formula(text[: _LONGEST_CELL + 1])
    return (
        safe
        if len(safe) <= _LONGEST_CELL
        else (f"{safe[:_LONGEST_CELL]}… (the JSON lines export has the full text)")
    )


def _csv_line(cells: Iterable[Any]) -> str:
    line = io.StringIO()
    csv.writer(line).writerow(cells)
    return line.getvalue()


def _chunks(lines: Iterable[str]) -> Iterator[bytes]:
    chunk = bytearray()
    for line in lines:
        chunk += line.encode()
        if len(chunk) >= 2**16:
            yield bytes(chunk)
            chunk.clear()
    yield bytes(chunk)

"""Correcting or deleting raw data needs a reason (ISO/IEC 17025, 7.5.2).

The trail checks this for each entry.

A model names its raw data in `raw_fields`, or gives "__all__". Its `EXPLAINED_BY` names a field whose new
text is the reason for its own change, as an exclusion's is.
"""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import Any

from django.db import models

from labmu.audit.models import Action
from labmu.audit.record import parts_of
from labmu.audit.validation import UNSTORABLE
from labmu.refusal import Refusal

FIELD = "reason"
NEEDED = (
    "This corrects or deletes stored data. Give the reason, such as “typing error”: an assessor will ask."
)


@dataclass
class Explanation:
    text: str
    is_missed: bool = False

    def check(self) -> None:
        if self.is_missed:
            raise Refusal(FIELD, NEEDED)


_current: ContextVar[Explanation | None] = ContextVar("explanation", default=None)


@contextmanager
def because(text: str) -> Iterator[Explanation]:
    """Record this reason for everything that is written inside the block.

    Use it within a transaction, so that a refusal undoes the changes.
    """
    if found := UNSTORABLE.search(text):
        raise Refusal(FIELD, f"The character U+{ord(found[0]):04X} cannot be stored. Remove it.")
    explanation = Explanation(text.strip())
    token = _current.set(explanation)
    try:
        yield explanation
    finally:
        _current.reset(token)
    explanation.check()


def reason_for(record: models.Model, action: str, changes: dict[str, Any], given: str) -> str:
    explanation = _current.get()
    if reason := given.strip() or (explanation.text if explanation else ""):
        return reason
    if action == Action.CREATED:
        return ""
    explaining = getattr(record, "EXPLAINED_BY", "")
    own_reason = changes.get(explaining, [None, None])[1] or ""
    # Filling a field that was empty adds data, and corrects none.
    replaced = [name for name, (old, _) in changes.items() if old is not None]
    if _has_raw(record, (name for name in replaced if not (own_reason and name == explaining))):
        if explanation is None:
            raise Refusal(FIELD, NEEDED)
        explanation.is_missed = True  # refused at the end, so that a stale form can be told first
    return own_reason


def is_raw_data(record: models.Model) -> bool:
    filled = (f.name for f in record._meta.concrete_fields if getattr(record, f.attname) not in (None, ""))
    return _has_raw(record, filled)


def holds_raw_data(record: models.Model) -> bool:
    """Whether the record holds raw data, so that deleting it needs a reason."""
    return is_raw_data(record) or any(
        holds_raw_data(part) for parts in parts_of(record) for part in parts.iterator(chunk_size=20)
    )


def _has_raw(record: models.Model, names: Iterable[str]) -> bool:
    raw = getattr(record, "raw_fields", ())
    return bool(raw) and any(raw == "__all__" or name in raw for name in names)

"""Verifying that the audit trail, and the records that it covers, were not changed outside LabMU."""

import re
from dataclasses import dataclass, field
from typing import Any

from django.utils.text import capfirst

from labmu.audit import chain, replay, triggers
from labmu.audit.models import Entry
from labmu.audit.reading import Row, snapshot, stored_rows
from labmu.refusal import Refusal

MOST_LISTED = 200


@dataclass
class Verdict:
    head: chain.Head = chain.START
    entries: int = 0
    records: int = 0
    problem_count: int = 0
    problems: list[dict[str, str]] = field(default_factory=list)

    @property
    def sound(self) -> bool:
        return not self.problem_count

    def add(self, code: str, message: str) -> None:
        self.problem_count += 1
        if len(self.problems) < MOST_LISTED:
            self.problems.append({"code": code, "message": message})

    def as_json(self) -> dict[str, Any]:
        return {"sound": self.sound, **vars(self), "head": self.head._asdict()}


def verify(expect: str = "") -> Verdict:
    """Check the whole audit trail.

    `expect` is the hash of a head that was noted earlier, and must still be in the chain.
    """
    expect = expect.strip().lower()
    if expect and not re.fullmatch("[0-9a-f]{64}", expect):
        raise Refusal("expect", "A hash has 64 characters, 0 to 9 and a to f. Copy the whole hash.")
    verdict = Verdict()
    with snapshot():
        for guard in triggers.unguarded():
            verdict.add("unguarded", f"A trigger of the table {guard.table} is missing, off or altered.")
        _check_chain(verdict)
        if expect not in ("", chain.START.hash) and not Entry.objects.filter(hash=expect).exists():
            message = (
                f"No entry has the hash {expect}: entries were removed or rewritten after this hash was "
                "noted."
            )
            verdict.add("head-not-found", message)
        for model in replay.replayed_models():
            verdict.records += model._base_manager.count()
            meta = model._meta
            for pk, what in replay.differences(model):
                name = f"{meta.verbose_name} with id {pk}" if pk else str(meta.verbose_name_plural)
                verdict.add("record-differs", f"{capfirst(name)} {what}.")
    return verdict


def _check_chain(verdict: Verdict) -> None:
    last = chain.START
    for number, row in stored_rows(Entry.objects.all()):
        verdict.entries += 1
        if number > last.number + 1:
            verdict.add("entry-removed", f"{_span(last.number + 1, number - 1)} removed.")
        elif row and last.hash and row["previous_hash"] != last.hash:
            message = (
                f"Entry {number} does not follow entry {last.number}: an entry was inserted or rewritten."
            )
            verdict.add("chain-broken", message)
        if not (row and _matches_its_hash(row)):
            verdict.add("entry-altered", f"Entry {number} was altered or forged: it does not match its hash.")
        last = chain.Head(number, str(row["hash"]) if row else "")
    verdict.head = last
    tip = chain.tip() or chain.START
    if not isinstance(tip.number, int) or (tip.number == last.number and tip != last):
        verdict.add("entry-altered", f"Entry {last.number} is not the one that LabMU wrote last.")
    elif tip.number > last.number:
        verdict.add("entry-removed", f"{_span(last.number + 1, tip.number)} removed from the end.")
    elif tip.number < last.number:
        verdict.add("entry-inserted", f"{_span(tip.number + 1, last.number)} added outside LabMU.")


def _matches_its_hash(row: Row) -> bool:
    try:
        return bool(chain.digest(chain.canonical(row, row["changes"])) == row["hash"])
    except (AttributeError, TypeError, ValueError, OverflowError):  # SQLite lets any column hold anything
        return False


def _span(first: int, last: int) -> str:
    return f"Entry {first} was" if first == last else f"Entries {first} to {last} were"

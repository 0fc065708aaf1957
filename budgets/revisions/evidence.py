"""The records behind a revision, and the corrections made to them since it was submitted."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from django.db.models import Q, TextChoices

from budgets.models import (
    Certificate,
    CertifiedValue,
    DrawnSeries,
    Measurement,
    PTResult,
    PTRound,
    ReferenceMaterial,
    Revision,
    Series,
)
from budgets.models.upstream import revisions_within
from budgets.rendering import figures
from labmu.audit.models import Action, Entry
from labmu.audit.rows import Changes, each_row
from labmu.audit.wording import Change, Wording

_MEASUREMENT, _PT_RESULT, _SERIES, _CERTIFIED = (
    model._meta.label_lower for model in (Measurement, PTResult, Series, CertifiedValue)
)
_OF_A_SERIES = ("certified_value", *Series.raw_fields)
_EXCLUSION = "exclusion_reason"


class Act(TextChoices):
    CORRECTED = "corrected", "Corrected"
    EXCLUDED = "excluded", "Excluded"
    INCLUDED = "included", "Included again"
    DELETED = "deleted", "Deleted"


@dataclass(frozen=True)
class Correction:
    """`result` tells a result from its neighbours, or names the figures of the series that changed."""

    entry: Entry
    act: Act
    series: Series
    result: str
    changes: list[Change]


def corrections_since(revision: Revision, uses: Sequence[DrawnSeries]) -> list[Correction]:
    """Newest first. `uses` are the revision's, with their series."""
    series = {use.series_id: use.series for use in uses}
    certified = {each.certified_value_id: each for each in series.values() if each.certified_value_id}
    counted = defaultdict(set)
    for use in uses:
        counted[use.series_id].update(use.rows)
    found = [
        (entry, pk, act, changes)
        for entry in _entries(revision, list(series), list(certified))
        for pk, changes in each_row(entry.record_id, entry.changes)
        if entry.record_type in (_SERIES, _CERTIFIED) or pk in counted[entry.subject_id]
        if (act := _act(entry, changes))
    ]
    rows = {
        kind: records.in_bulk([pk for entry, pk, _, _ in found if entry.record_type == kind])
        for kind, records in (
            (_MEASUREMENT, Measurement.objects),
            (_PT_RESULT, PTResult.objects.select_related("round")),
        )
    }
    wording = Wording()
    return [
        Correction(
            entry,
            act,
            certified[pk] if entry.record_type == _CERTIFIED else series[entry.subject_id],
            _named(entry, rows.get(entry.record_type, {}).get(pk), changes),
            wording.changes(entry.record_type, _replaced(entry, changes)) if act == Act.CORRECTED else [],
        )
        for entry, pk, act, changes in found
    ]


def tally(corrections: Sequence[Correction]) -> str:
    """Such as “1 corrected, 2 excluded”."""
    counts = ((act, sum(each.act == act for each in corrections)) for act in Act)
    return ", ".join(f"{figures.count(n)} {act.label.lower()}" for act, n in counts if n)


def _entries(revision: Revision, series: list[int], certified: list[int]) -> Iterator[Entry]:
    if not series:
        return iter(())
    submission = Entry.objects.filter(record_type=revision._meta.label_lower, record_id=revision.pk)
    concerned = Q(
        subject_type=_SERIES, subject_id__in=series, record_type__in=(_MEASUREMENT, _PT_RESULT, _SERIES)
    )
    concerned |= Q(record_type=_CERTIFIED, record_id__in=certified)
    since = Entry.objects.filter(concerned, pk__gt=submission.order_by("pk").values("pk")[:1])
    return iter(since.exclude(action=Action.CREATED))


def _act(entry: Entry, changes: Changes) -> Act | None:
    if entry.action == Action.DELETED:
        return Act.DELETED
    if _replaced(entry, changes):
        return Act.CORRECTED
    was, now = changes.get(_EXCLUSION, (None, None))
    return None if bool(was) == bool(now) else Act.EXCLUDED if now else Act.INCLUDED


def _replaced(entry: Entry, changes: Changes) -> Changes:
    """Filling an empty field corrects nothing, and nor does renaming a series."""
    kept = {
        name: pair
        for name, pair in changes.items()
        if name != _EXCLUSION and (entry.record_type != _SERIES or name in _OF_A_SERIES)
    }
    return kept if any(old is not None for old, _ in kept.values()) else {}


def _named(entry: Entry, row: Any, changes: Changes) -> str:
    if entry.record_type in (_SERIES, _CERTIFIED):
        return "Its certified value or summary" if entry.record_type == _SERIES else "The certified value"

    def known(name: str) -> Any:
        """As it was before this entry, or else as it is."""
        return changes[name][0] if name in changes and name != "round" else getattr(row, name, None)

    is_pt = entry.record_type == _PT_RESULT
    value = known("result" if is_pt else "value")
    about = map(known, ("round", "sample") if is_pt else ("date", "group", "batch"))
    said = ["" if value is None else figures.stored(value), *about]
    return " · ".join(str(part) for part in said if part) or entry.label


@dataclass(frozen=True)
class Use:
    """A series as one component or input used it. `count` is of the results that it counted."""

    part: str
    series: Series
    count: int
    material: ReferenceMaterial | None
    certificates: list[Certificate]
    pt_rounds: list[PTRound]


@dataclass(frozen=True)
class Evidence:
    uses: list[Use]
    builds_on: list[Revision]
    corrections: list[Correction]

    @property
    def tally(self) -> str:
        return tally(self.corrections)


def evidence_of(revision: Revision) -> Evidence:
    """In a number of queries that does not grow with its series or their results."""
    drawn = list(revision.drawn.select_related("series__certified_value__material"))
    materials = {use.pk: use.series.certified_value.material for use in drawn if use.series.certified_value}
    certificates = list(Certificate.objects.filter(material__in=materials.values()).defer("content"))
    of_pt = [use for use in drawn if use.series.kind == Series.Kind.PROFICIENCY]
    in_rounds = PTResult.objects.filter(series__in=[use.series for use in of_pt]).exclude(round=None)
    rounds = {result.pk: result.round for result in in_rounds.select_related("round")}
    uses = [
        Use(
            _part(revision, use),
            use.series,
            len(use.rows),
            material := materials.get(use.pk),
            [file for file in certificates if material and file.material_id == material.pk],
            list(dict.fromkeys(filter(None, map(rounds.get, use.rows)))) if use in of_pt else [],
        )
        for use in drawn
    ]
    builds_on = list(dict.fromkeys(revisions_within(revision.document)))
    return Evidence(uses, builds_on, corrections_since(revision, drawn))


def _part(revision: Revision, use: DrawnSeries) -> str:
    first, *more = (int(number) for number in use.path.split(".")[1::2])
    if not more:
        return f"Input {revision.document['inputs'][first]['name']}"
    ranges: list[dict[str, Any]] = (revision.result or revision.document)["ranges"]
    name = ranges[first]["components"][more[0]].get("name") or "Component"
    return f"{name}, range {first + 1}" if len(ranges) > 1 else str(name)

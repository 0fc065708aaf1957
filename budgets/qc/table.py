"""The table of a series’ results: its rows, its columns, and the page on which a result is."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from types import SimpleNamespace
from typing import Any

from django.db.models import Count, F, Min, QuerySet, Window
from django.db.models.functions import RowNumber

from budgets.models import Measurement, Series
from budgets.rendering.figures import stored
from labmu.audit.models import Action, Entry
from labmu.audit.wording import Wording
from labmu.metrology.top_down.provenance import CONTEXT_FIELDS

_THE_RESULT = ("value", "censored", "result")


@dataclass(frozen=True)
class Correction:
    """`was` is the earlier result, if that changed. `others` names what else was replaced."""

    was: str
    others: list[str]
    entry: Entry


@dataclass
class Amendments:
    corrections: list[Correction] = field(default_factory=list)
    exclusion: Entry | None = None
    action: Entry | None = None


def amendments_of(results: Sequence[Any]) -> dict[int, Amendments]:
    """By the id of each result that was changed after it was entered. The results are of one model."""
    found: dict[int, Amendments] = {}
    if not results:
        return found
    kind, wording = results[0]._meta.label_lower, Wording()
    entries = Entry.objects.filter(
        record_type=kind, record_id__in=[r.pk for r in results], action=Action.CHANGED
    )
    for entry in entries.order_by("id"):
        amendments = found.setdefault(entry.record_id or 0, Amendments())
        if "exclusion_reason" in entry.changes:
            amendments.exclusion = entry
        if "action_taken" in entry.changes:
            amendments.action = entry
        # Filling a field that was empty corrects nothing.
        replaced = {
            n: pair for n, pair in entry.changes.items() if pair[0] is not None and n != "exclusion_reason"
        }
        was = [replaced.pop(name)[0] for name in _THE_RESULT if name in replaced]
        others = [f"{change.label} was {change.old}." for change in wording.changes(kind, replaced)]
        if was or others:
            figure = "".join(old if isinstance(old, str) else stored(old) for old in was)
            amendments.corrections.append(Correction(figure, others, entry))
    return found


MOST_IN_A_ROW = 12
CIRCUMSTANCES = ("date", *CONTEXT_FIELDS)
_OPTIONAL = (*CIRCUMSTANCES, "group", "unspiked", "sample", "participant")


@dataclass(frozen=True)
class Group:
    label: str
    size: int
    results: list[Any]

    @property
    def not_shown(self) -> int:
        return self.size - len(self.results)

    @property
    def has_notes(self) -> bool:
        """Once its results are annotated."""
        return any(result.has_notes for result in self.results)

    @property
    def circumstances(self) -> SimpleNamespace:
        """Its dates, analysts, batches, instruments and remarks, each named once."""
        texts = {
            field: ", ".join(dict.fromkeys(str(value) for r in self.results if (value := getattr(r, field))))
            for field in (*CIRCUMSTANCES, "remark")
        }
        return SimpleNamespace(**texts)


def group_labels(series: Series) -> QuerySet[Any, Any]:
    """Each label with its size, in the order in which they were first entered."""
    groups = series.measurements.values("group").annotate(first=Min("id"), size=Count("id"))
    return groups.order_by("first").values_list("group", "size")


def side_by_side(series: Series, labels: Sequence[tuple[str, int]]) -> list[Group]:
    groups = {label: Group(label, size, []) for label, size in labels}
    place = Window(RowNumber(), partition_by=F("group"), order_by="id")
    results = series.measurements.filter(group__in=groups).annotate(place=place)
    for result in results.filter(place__lte=MOST_IN_A_ROW):
        groups[result.group].results.append(result)
    return list(groups.values())


def rows_before(series: Series, result: Any, grouped: bool) -> int:
    if not grouped:
        return series.results.filter(pk__lt=result.pk).count()
    first = series.measurements.filter(group=result.group).aggregate(first=Min("id"))["first"]
    return group_labels(series).filter(first__lt=first).count()


def annotate(
    results: Sequence[Any], outliers: Collection[int] = (), rules: Mapping[int, Any] | None = None
) -> set[str]:
    """Give each result `amendments`, `is_outlier`, `rules` and `has_notes`. Returns the optional columns
    in use."""
    amended = amendments_of(results)
    for result in results:
        result.amendments, result.is_outlier = amended.get(result.pk, Amendments()), result.pk in outliers
        result.rules = (rules or {}).get(result.pk, ())
        notes = (
            getattr(result, name, "")
            for name in ("remark", "exclusion_reason", "censored", "rules", "action_taken")
        )
        result.has_notes = any((*notes, result.is_outlier, result.amendments.corrections))
    filled = {name for name in _OPTIONAL if any(getattr(r, name, None) not in (None, "") for r in results)}
    scores = (result.scores._asdict() for result in results if not isinstance(result, Measurement))
    return filled | {name for each in scores for name, score in each.items() if score is not None}

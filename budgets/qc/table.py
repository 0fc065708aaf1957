"""The table of a series’ results: its rows, its columns, and the page on which a result is."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from types import SimpleNamespace
from typing import Any

from django.db.models import Count, F, Min, QuerySet, Window
from django.db.models.functions import RowNumber

from budgets.models import Measurement, Series
from budgets.qc.amendments import Amendments, amendments_of
from labmu.metrology.topdown.provenance import CONTEXT_FIELDS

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


def annotate(results: Sequence[Any], outliers: Collection[int] = ()) -> set[str]:
    """Give each result `amendments`, `is_outlier` and `has_notes`. Returns the optional columns in use."""
    amended = amendments_of(results)
    for result in results:
        result.amendments, result.is_outlier = amended.get(result.pk, Amendments()), result.pk in outliers
        notes = (getattr(result, name, "") for name in ("remark", "exclusion_reason", "censored"))
        result.has_notes = any((*notes, result.is_outlier, result.amendments.corrections))
    filled = {name for name in _OPTIONAL if any(getattr(r, name, None) not in (None, "") for r in results)}
    scores = (result.scores._asdict() for result in results if not isinstance(result, Measurement))
    return filled | {name for each in scores for name, score in each.items() if score is not None}

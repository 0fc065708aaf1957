"""Each result of a control, with the limits that it is judged by and the rules that it breaks."""

import datetime
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from budgets.models import ChartLimits, Series
from budgets.qc.series.contents import FIRST_LOT, LotRows, by_lot, contents_of, counted_values, in_time, load
from labmu.accounts.models import Laboratory
from labmu.metrology.schema import LARGEST
from labmu.metrology.top_down.run_rules import Rule, broken_at
from labmu.metrology.top_down.scatter_by import Sample, pooled_sd

# Limits that move with fewer results than this are too uncertain to mark a run.
FEWEST_TO_JUDGE = 10


class Band(NamedTuple):
    centre: float
    s: float
    is_fixed: bool


@dataclass
class Point:
    """`row` is its result. An excluded one is drawn, and takes no part in any rule."""

    row: Any
    lot: str
    band: Band | None
    rules: Sequence[Rule] = ()

    @property
    def z(self) -> float | None:
        return (self.row.value - self.band.centre) / self.band.s if self.band else None


class Judge:
    """For any number of control series, with the same few queries."""

    def __init__(self, all_series: Sequence[Series]) -> None:
        load(all_series)
        self.rule_set, self.limits = (
            Laboratory.current().chart_rules,
            defaultdict[int, list[ChartLimits]](list),
        )
        for each in ChartLimits.objects.filter(series__in=[series.pk for series in all_series]):
            self.limits[each.series_id].append(each)

    def points(self, series: Series, only: Collection[int] | None = None) -> list[Point]:
        """Lot by lot, in order of time. With `only`, just those with these ids."""
        contents = contents_of(series)
        lots = by_lot(
            [r for r in contents.results if r.value is not None and abs(r.value) < LARGEST], contents.lots
        )
        samples = {lot.name: Sample.of(values) for lot in lots if (values := counted_values(lot.rows))}
        s, count = pooled_sd(samples.values()), sum(each.n for each in samples.values())
        moving = {name: Band(each.mean, s, False) for name, each in samples.items() if s}
        return [
            point
            for lot in lots
            for point in self._of_lot(series, lot, moving.get(lot.name), count >= FEWEST_TO_JUDGE, only)
        ]

    def _of_lot(
        self, series: Series, lot: LotRows, moving: Band | None, is_known: bool, only: Collection[int] | None
    ) -> list[Point]:
        if only is not None and not any(row.id in only for row in lot.rows):
            return []
        fixed = [each for each in self.limits[series.pk] if is_of_lot(each.lot, lot.name)]
        fixed.sort(key=lambda each: each.start or datetime.date.min)
        rows = in_time(lot.rows)
        points = [
            Point(row, lot.name, _band_on(row.date, fixed) or moving if fixed else moving) for row in rows
        ]
        judged = [
            p for p in points if p.band and (p.band.is_fixed or is_known) and not p.row.exclusion_reason
        ]
        z, days = [point.z or 0.0 for point in judged], [point.row.date for point in judged]
        for position, point in enumerate(judged):
            if only is None or point.row.id in only:
                point.rules = broken_at(position, z, days, self.rule_set)
        return points if only is None else [point for point in points if point.row.id in only]


def is_of_lot(name: str, lot: str) -> bool:
    """The only lot has no name, until a second one makes it the first."""
    return (name or FIRST_LOT).casefold() == (lot or FIRST_LOT).casefold()


def _band_on(day: datetime.date | None, fixed: Sequence[ChartLimits]) -> Band | None:
    for each in reversed(fixed):
        if not (day and each.start) or each.start <= day:
            return Band(each.centre or 0.0, each.s or 1.0, True)
    return None


def broken_by(added: Mapping[int, Collection[int]]) -> Iterator[dict[str, Any]]:
    """For the API. `added` has the ids of new results by their series' id.

    A series' first results are its history, and are judged only if limits were fixed for them.
    """
    wanted = [pk for pk, ids in added.items() if ids]
    controls = list(Series.objects.filter(pk__in=wanted, kind=Series.Kind.CONTROL))
    judge = Judge(controls) if controls else None
    for series in controls:
        ids = added[series.pk]
        if judge and (judge.limits[series.pk] or any(r.id not in ids for r in contents_of(series).results)):
            for point in judge.points(series, ids):
                about = {
                    "series": series.pk,
                    "measurement": point.row.id,
                    "external_id": point.row.external_id,
                }
                yield from (about | {"rule": rule.code, "message": rule.words} for rule in point.rules)

"""The lots of a plan's controls: noticing a new one, and entering it for all analytes."""

import datetime
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from statistics import median
from typing import Any, Self

import numpy as np
from django.utils import timezone

from budgets.methods.analytes import Analyte
from budgets.models import Lot, Plan, Series
from budgets.qc.imports.rules import Use
from budgets.qc.series.contents import by_lot, contents_of
from budgets.rendering.figures import percent
from labmu.metrology.top_down.changes import common_steps
from labmu.refusal import Refusal

# A step within this time of one that the stored results showed already is that same step.
_SAME_STEP = datetime.timedelta(days=21)


@dataclass(frozen=True)
class NewLot:
    control: str
    start: datetime.date
    name: str = ""

    @classmethod
    def of(cls, given: Mapping[str, Any]) -> Self:
        start = datetime.date.fromisoformat(str(given["from"]))
        return cls(given["control"], start, given.get("name") or f"Lot from {start}")

    @property
    def is_named(self) -> bool:
        return self.name != f"Lot from {self.start}"

    @property
    def key(self) -> str:
        return f"{self.start} {self.control}"

    def as_json(self) -> dict[str, str]:
        return {"control": self.control, "from": self.start.isoformat(), "name": self.name}


@dataclass(frozen=True)
class Step:
    """A day from which a control reads differently for most analytes. `shift` is the usual relative change.

    `alone` is false if another control steps then too, which points to the method and not to a lot.
    """

    control: str
    start: datetime.date
    shift: float
    alone: bool = True
    is_of_many: bool = True

    @property
    def message(self) -> str:
        change = f"{percent(abs(self.shift))} {'higher' if self.shift > 0 else 'lower'}"
        others = (
            "" if self.alone else " Another control steps then too, so the method itself may have changed."
        )
        return (
            f"From {self.start}, “{self.control}” reads about "
            f"{change}{' for most analytes' * self.is_of_many}.{others}"
        )


def controls_of(plan: Plan) -> list[str]:
    """A reference material is not among them, since its new lot has a new certificate."""
    return [name for name, use in plan.uses.items() if use == Use.CONTROL]


def new_steps(plan: Plan, analytes: Sequence[Analyte]) -> list[Step]:
    """Those that the results which are not stored yet bring to light. So each is asked about only once."""
    found: dict[str, dict[datetime.date, float]] = {}
    known: dict[str, list[datetime.date]] = {}
    for name in (name for name, use in plan.uses.items() if use in _AT_ONE_LEVEL):
        series = filter(None, (analyte.series_called(name, Series.Kind.CONTROL) for analyte in analytes))
        lots = [by_lot(contents_of(each).results, contents_of(each).lots)[-1].rows for each in series]
        found[name] = _steps(lots)
        known[name] = list(_steps([[row for row in rows if row.id] for rows in lots])) if found[name] else []
        known[name] += _reagent_changes(lots) if found[name] else []

    def is_near(day: datetime.date, days: Any) -> bool:
        return any(abs(day - other) <= _SAME_STEP for other in days)

    return [
        Step(
            name,
            day,
            shift,
            not any(is_near(day, found[other]) for other in found if other != name),
            len(analytes) > 1,
        )
        for name in controls_of(plan)
        for day, shift in found[name].items()
        if not is_near(day, known[name])
    ]


_AT_ONE_LEVEL = (Use.CONTROL, Use.CERTIFIED_CONTROL, Use.MATERIAL)


def _reagent_changes(analytes: Sequence[Sequence[Any]]) -> list[datetime.date]:
    """The first day of each reagent lot but the first. A step there is the method's, and belongs in U."""
    starts: dict[str, datetime.date] = {}
    for row in (row for rows in analytes for row in rows if row.date and row.reagent_lot):
        starts[row.reagent_lot] = min(row.date, starts.get(row.reagent_lot, row.date))
    return sorted(starts.values())[1:]


def _steps(analytes: Sequence[Sequence[Any]]) -> dict[datetime.date, float]:
    """Of each analyte's results. One day's results share its errors, so they count as their mean."""
    counted = [
        [r for r in rows if r.date and r.value is not None and not r.exclusion_reason] for rows in analytes
    ]
    days = sorted({row.date for rows in counted for row in rows})
    place = {day: column for column, day in enumerate(days)}
    sums, counts = np.zeros((2, len(counted), len(days)))
    for i, rows in enumerate(counted):
        columns = [place[row.date] for row in rows]
        sums[i] = np.bincount(columns, [row.value for row in rows], len(days)) if rows else 0
        counts[i] = np.bincount(columns, minlength=len(days)) if rows else 0
    with np.errstate(all="ignore"):
        cuts = common_steps(sums / counts)
        ends = [0, *cuts, len(days)]
        means = [sums[:, a:b].sum(axis=1) / counts[:, a:b].sum(axis=1) for a, b in pairwise(ends)]
        ratios = [later / earlier for earlier, later in pairwise(means)]
    return {
        days[cut]: median(own[np.isfinite(own)].tolist() or [1]) - 1
        for cut, own in zip(cuts, ratios, strict=True)
    }


def check_lots(plan: Plan, lots: Sequence[NewLot], key: str) -> None:
    names = controls_of(plan)
    for lot in lots:
        if lot.control.casefold() not in map(str.casefold, names):
            remedy = f"Name one of {', '.join(f'“{name}”' for name in names)}." if names else "It has none."
            raise Refusal(key, f"The plan has no control “{lot.control}”. {remedy}")
        if lot.start > timezone.localdate() + datetime.timedelta(366):
            raise Refusal(key, f"A lot from {lot.start} is over a year ahead. Check the date.")


def lots_to_add(analyte: Analyte, lots: Sequence[NewLot], key: str) -> list[Lot]:
    """The records that its series lack, or have under another name. The series show them from now on."""
    added = []
    for new in lots:
        if not (series := analyte.series_called(new.control, Series.Kind.CONTROL)):
            continue
        own = contents_of(series).lots
        same = next((lot for lot in own if lot.start == new.start), None)
        if same and (same.name == new.name or not new.is_named):
            continue
        if any(lot.name.casefold() == new.name.casefold() and lot is not same for lot in own):
            raise Refusal(key, f"“{new.control}” has a lot “{new.name}” already. Give this one another name.")
        if not same:
            own.append(same := Lot(series=series, start=new.start))
        same.name = new.name
        added.append(same)
    return added


def lots_to_remove(analyte: Analyte, lots: Sequence[NewLot]) -> list[Lot]:
    """Their results stay, and are of the lot before. The series show that from now on."""
    removed = []
    for old in lots:
        if series := analyte.series_called(old.control, Series.Kind.CONTROL):
            contents = contents_of(series)
            removed += [lot for lot in contents.lots if lot.start == old.start]
            contents.lots = [lot for lot in contents.lots if lot.start != old.start]
    return removed


def stored_lots(plan: Plan) -> list[NewLot]:
    """Those that were entered by date for at least half of a control's analytes, oldest first."""
    series = Series.objects.filter(method__plan_row__plan=plan)
    names = list(series.values_list("sample_type", flat=True))
    counts: dict[NewLot, int] = defaultdict(int)
    lots = Lot.objects.filter(series__in=series).exclude(start=None).order_by("start")
    for control, start, name in lots.values_list("series__sample_type", "start", "name"):
        counts[NewLot(control, start, name)] += 1  # type: ignore[arg-type]
    return [lot for lot, count in counts.items() if lot.control and 2 * count >= names.count(lot.control)]

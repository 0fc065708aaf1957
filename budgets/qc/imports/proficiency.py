"""A table's rows as PT results, with their rounds."""

import datetime
from typing import Any, NamedTuple

from budgets.models import PTResult, PTRound, Series
from budgets.qc.imports.mapped import Mapped
from budgets.qc.imports.plan import Choices, Part
from budgets.qc.imports.roles import stated_divisor
from budgets.qc.imports.splitting import LONGEST_REMARK, split
from budgets.qc.series.contents import contents_of
from labmu.audit import trail
from labmu.audit.actor import Actor
from labmu.refusal import Refusal

_IN_THE_RESULTS_UNIT = ("value", "assigned", "u_assigned", "U_assigned", "s_R", "sigma_pt", "U_result")


class PTRow(NamedTuple):
    position: int
    external_id: str
    provider: str
    round: str
    date: datetime.date | None
    sample: str
    participant: str
    result: float
    assigned: float
    u_assigned: float | None = None
    s_R: float | None = None
    sigma_pt: float | None = None
    U_result: float | None = None
    participants: int | None = None
    robust: bool = False
    remark: str = ""

    @property
    def figures(self) -> tuple[object, ...]:
        return self.result, self.assigned

    @property
    def context(self) -> tuple[object, ...]:
        """A named round dates a result."""
        return self.round, self.date and self.date.year, self.provider, self.sample, self.participant


_OWN_FIELDS = [name for name in PTRow._fields if name not in ("position", "provider", "round", "date")]


def pt_parts(mapped: Mapped, choices: Choices) -> list[Part]:
    mapped.need("value", "assigned")
    unit = mapped.one_unit([c for role in _IN_THE_RESULTS_UNIT for c in mapped.columns.get(role, ())])
    results, assigned, dates = mapped.numbers("value"), mapped.numbers("assigned"), mapped.dates("date")
    per_cent = [abs(value or 0) / 100 for value in assigned]
    sizes = [
        _size(mapped, "u_assigned", "U_assigned", [1 / _coverage_factor(mapped, "U_assigned")] * mapped.size),
        _size(mapped, "s_R", "s_R_percent", per_cent),
        _size(mapped, "sigma_pt", "sigma_pt_percent", per_cent),
        sizes_in(mapped, "U_result"),
        _participants(mapped),
    ]
    rounds = [name or str(day or "") for name, day in zip(mapped.texts("round"), dates, strict=True)]
    ids, providers, samples, labs = map(mapped.texts, ("external_id", "provider", "sample", "participant"))
    cells = zip(ids, providers, rounds, dates, samples, labs, results, assigned, *sizes, strict=True)
    remarks = mapped.texts("remark", LONGEST_REMARK)
    rows = [PTRow._make((index, *row, choices.robust, remarks[index])) for index, row in enumerate(cells)]
    rows = [row for row in rows if results[row.position] is not None]
    if choices.sigma_pt_is_s_R:
        rows = [row._replace(s_R=row.sigma_pt) if row.s_R is None else row for row in rows]
    for row in rows:
        if assigned[row.position] is None:
            mapped.refuse(row.position, "assigned", "This is empty. Fill it in, or take the row out.")
    return split(mapped, rows, choices, mapped.columns["value"], unit)


def _coverage_factor(mapped: Mapped, role: str) -> float:
    return (role in mapped and stated_divisor(mapped.columns[role][0])) or 2


def sizes_in(mapped: Mapped, role: str) -> list[Any]:
    sizes = mapped.numbers(role)
    for index, size in enumerate(sizes):
        if size is not None and size < 0:
            mapped.refuse(index, role, "An uncertainty is never negative. Give it without the sign.")
    return sizes


def _size(mapped: Mapped, role: str, other: str, factors: list[float]) -> list[Any]:
    """From its own column, or from the other that gives it after scaling."""
    if other not in mapped:
        return sizes_in(mapped, role)
    if role in mapped:
        both = f"“{mapped.labels[role]}” and “{mapped.labels[other]}”"
        raise Refusal("mapping", f"{both} say the same thing. Import one of them.")
    scaled = zip(sizes_in(mapped, other), factors, strict=True)
    return [size and float(f"{size * factor:.15g}") for size, factor in scaled]


def _participants(mapped: Mapped) -> list[Any]:
    counts = mapped.numbers("participants")
    for index, count in enumerate(counts):
        if count is not None and not (count.is_integer() and 1 <= count <= 1e6):
            mapped.refuse(
                index, "participants", "This cannot be a number of laboratories. Give a whole number."
            )
    return [count and int(count) for count in counts]


def stored_pt_rows(series: Series) -> list[PTRow]:
    rows = []
    for each in contents_of(series).pt_results:
        provider, name = (each.round.provider, each.round.name) if each.round else ("", "")
        about = each.date, each.sample, each.participant
        rows.append(PTRow(each.pk, each.external_id, provider, name, *about, each.result, each.assigned))
    return rows


def as_pt_result(row: PTRow) -> PTResult:
    """As it will be read back once it is stored, but with no id."""
    round_ = PTRound(name=row.round, provider=row.provider, date=row.date) if row.round else None
    return PTResult(round=round_, **{name: getattr(row, name) for name in _OWN_FIELDS})


def pt_columns(rows: list[PTRow], by: Actor, reason: str) -> dict[str, Any]:
    """The values of each field. Rounds that are not there yet are created."""
    stored = list(PTRound.objects.all())
    rounds: dict[tuple[object, ...], int | None] = {}
    keys = [(row.provider, row.round, row.date) for row in rows]
    for row, key in zip(rows, keys, strict=True):
        if key not in rounds:
            rounds[key] = _round(row, stored, by, reason).pk if row.round else None
    columns = {name: [getattr(row, name) for row in rows] for name in _OWN_FIELDS}
    return columns | {"round": [rounds[key] for key in keys]}


def _round(row: PTRow, stored: list[PTRound], by: Actor, reason: str) -> PTRound:
    for known in stored:
        if (known.name.casefold(), known.provider.casefold()) != (
            row.round.casefold(),
            row.provider.casefold(),
        ):
            continue
        # Providers number their rounds anew each year.
        if not (known.date and row.date) or known.date.year == row.date.year:
            if known.date or not row.date:
                return known
            known.date = row.date
            return trail.save(known, by, reason)
    stored.append(trail.save(PTRound(name=row.round, provider=row.provider, date=row.date), by, reason))
    return stored[-1]

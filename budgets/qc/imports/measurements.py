"""A table's rows as measurements: controls, replicates, spikes and recoveries."""

import datetime
from collections.abc import Iterator
from operator import attrgetter
from typing import Any, NamedTuple

from budgets.models import Series
from budgets.qc.imports.analyte_names import label_of
from budgets.qc.imports.mapped import Mapped
from budgets.qc.imports.plan import Choices, Part
from budgets.qc.imports.splitting import LONGEST_REMARK, split
from budgets.qc.series.contents import Result, contents_of, is_held
from labmu.metrology.top_down.provenance import CONTEXT_FIELDS
from labmu.refusal import Refusal
from labmu.tables import Ambiguity, Column, Question
from labmu.tables.words import Word, word_kind
from labmu.web.forms import as_typed, shift_point

RECOVERIES = Question(
    "recoveries",
    "How are the recoveries written?",
    [("percent", "In per cent: 100 is full recovery"), ("fraction", "As fractions: 1 is full recovery")],
)
RECOVERY_FORMS = [value for value, _ in RECOVERIES.choices]


class Row(NamedTuple):
    """A measurement's fields, after its place in the table or, if it is stored, its id.

    `texts` holds the CONTEXT_FIELDS. Rows with equal texts share one tuple, which saves memory.
    """

    position: int
    external_id: str
    value: float | None
    censored: str
    added: float | None
    unspiked: float | None
    date: datetime.date | None
    group: str
    texts: tuple[str, ...]
    exclusion_reason: str = ""
    remark: str = ""

    @property
    def figures(self) -> tuple[object, ...]:
        return (
            self.value,
            self.censored and "".join(self.censored.casefold().split()),
            self.added,
            self.unspiked,
        )

    @property
    def context(self) -> tuple[object, ...]:
        return self.date, self.group, *self.texts


def stored_measurement_rows(series: Series) -> list[Row]:
    """Excluded results too, so that they do not come back as new. Only what is compared is read."""
    shared: dict[Any, Any] = {}  # dates and texts recur, and one copy of each is enough
    fields = ("id", "external_id", "value", "censored", "added", "unspiked", "date", "group", *CONTEXT_FIELDS)
    stored: Iterator[Any]
    if is_held(series):
        stored = map(attrgetter(*fields), contents_of(series).results)
    else:
        stored = series.measurements.values_list(*fields).iterator()
    rows = []
    for pk, identifier, value, censored, added, unspiked, date, group, *others in stored:
        texts = tuple(map(shared.setdefault, others, others))
        date, group = shared.setdefault(date, date), shared.setdefault(group, group)
        texts = shared.setdefault(texts, texts)
        rows.append(Row(pk, identifier, value, censored, added, unspiked, date, group, texts))
    return rows


def as_result(row: Row) -> Any:
    """As it will be read back once it is stored, but with no id."""
    texts = row.censored, row.exclusion_reason, row.group
    return Result._make(
        (None, row.external_id, row.value, *texts, row.added, row.unspiked, row.date, *row.texts)
    )


def measurement_columns(rows: list[Row]) -> dict[str, list[Any]]:
    """The values of each field of the model."""
    columns: dict[str, list[Any]] = {}
    for name in Row._fields:
        if name == "texts":
            columns |= {key: [row.texts[i] for row in rows] for i, key in enumerate(CONTEXT_FIELDS)}
        elif name != "position":
            columns[name] = list(map(attrgetter(name), rows))
    return columns


def is_wide(mapped: Mapped) -> bool:
    return len(mapped.columns.get("value", ())) > 1


def measurement_parts(mapped: Mapped, choices: Choices) -> list[Part]:
    if "analyte_value" not in mapped:
        mapped.need("value")
        return _parts(mapped, mapped.columns["value"], choices)
    if "value" in mapped or "analyte" in mapped:
        message = "Either each column of results is a series of its own, or none is and a column may name"
        raise Refusal("mapping", f"{message} the analyte. Map the results in one of these ways.")
    columns = mapped.columns["analyte_value"]
    check_one_column_each(columns, mapped)
    return [part for column in columns for part in _parts(mapped, [column], choices, label_of(column))]


def check_one_column_each(columns: list[Column], mapped: Mapped) -> None:
    seen: dict[str, Column] = {}
    for column in columns:
        analyte = mapped.analyte_names.get(label_of(column), label_of(column))
        if (first := seen.setdefault(analyte.casefold(), column)) is not column:
            message = f"Two columns hold {analyte}: “{first.name}” and “{column.name}”."
            raise Refusal("mapping", f"{message} Choose one of them.")


def _parts(mapped: Mapped, columns: list[Column], choices: Choices, label: str = "") -> list[Part]:
    unit = mapped.one_unit([*columns, *mapped.columns.get("added", ()), *mapped.columns.get("unspiked", ())])
    rows = sorted(_rows(mapped, columns, choices), key=lambda row: row.position)
    parts = split(mapped, rows, choices, columns, unit, label)
    if choices.kind == Series.Kind.RECOVERY:
        for part in parts:
            _to_per_cent(part, choices.recoveries)
    return parts


def _rows(mapped: Mapped, columns: list[Column], choices: Choices) -> Iterator[Row]:
    if choices.kind == Series.Kind.SPIKE:
        mapped.need("added")
    dates, ids, signs = mapped.dates("date"), mapped.texts("external_id"), mapped.texts("qualifier", 70)
    added, unspiked = mapped.numbers("added"), mapped.numbers("unspiked")
    groups, remarks = _groups(mapped, dates, choices), mapped.texts("remark", LONGEST_REMARK)
    shared: dict[tuple[str, ...], tuple[str, ...]] = {}
    texts = [shared.setdefault(each, each) for each in zip(*map(mapped.texts, CONTEXT_FIELDS), strict=True)]
    needs_group = choices.kind == Series.Kind.REPLICATES and len(columns) == 1
    for number, column in enumerate(columns, 1):
        values, censored, words = mapped.results(column, choices.keep_unreadable)
        for index, value in enumerate(values):
            text = censored.get(index) or words.get(index, "")
            if signs[index] and not text and _censors(signs[index]):
                value, text = None, f"{signs[index]} {'' if value is None else as_typed(value)}".strip()
            if value is None and not text:
                continue
            if "added" in mapped and (added[index] or 0) <= 0:
                mapped.refuse(index, "added", "A spike needs the amount added. Give one above 0.")
            if needs_group and not groups[index]:
                role = "date" if choices.group_by_date else "sample"
                mapped.refuse(index, role, "This is empty, so the result has no group. Fill it in.")
            identifier = f"{ids[index]}/{number}" if ids[index] and len(columns) > 1 else ids[index]
            reason = "It is not a number in the imported table." if index in words else ""
            about = added[index], unspiked[index], dates[index], groups[index], texts[index]
            yield Row(index, identifier, value, text, *about, reason, remarks[index])


def _censors(sign: str) -> bool:
    """“U” is a laboratory's flag for “undetected”."""
    return sign[0] in "<>≤≥" or sign == "U" or word_kind(sign) is Word.CENSORED


def _groups(mapped: Mapped, dates: list[datetime.date | None], choices: Choices) -> list[str]:
    samples = mapped.texts("sample", 180)
    if choices.kind != Series.Kind.REPLICATES or is_wide(mapped):
        return samples
    if choices.group_by_date:
        mapped.need("date")
        return [f"{sample} {day}".strip() if day else "" for sample, day in zip(samples, dates, strict=True)]
    if "sample" not in mapped:
        message = "Nothing says which results are replicates of one sample. Choose a column as “Sample or"
        raise Refusal("mapping", f"{message} group”, or several as “Result”, or group the results by date.")
    return samples


def _to_per_cent(part: Part, written_as: str) -> None:
    if part.unit not in ("", "%"):
        message = f"Results in {part.unit} are not recoveries."
        raise Refusal("mapping", f"{message} Choose another column, or import amounts added and found.")
    if not part.unit and not written_as:
        raise Ambiguity([RECOVERIES])
    if not part.unit and written_as == "fraction":
        part.rows = [row._replace(value=row.value and shift_point(row.value, 2)) for row in part.rows]
    part.unit = "%"

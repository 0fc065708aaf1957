"""A pasted table of samples and their replicates, as the results of a series."""

import datetime
import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass

from budgets.approaches.documents import draft_document
from budgets.approaches.top_down.services import new_series
from budgets.models import Budget, Measurement, Series
from budgets.qc.pasting import ReadingForm
from labmu.audit import trail
from labmu.audit.actor import Actor
from labmu.metrology import evaluate
from labmu.refusal import Refusal
from labmu.tables import Column, Table, read_number, read_table

MOST_ROWS = 50_000
_LABEL = re.compile(r"(sample|test|occasion|pair)?\W*(no|nr|number|id|name|#)?\W*", re.I)
_ANALYST = re.compile(r"analyst|technician|operator|\bby\b", re.I)
_OF_ANALYSTS = re.compile(
    r"(\w+ (from|by) )?(analyst|technician|operator|initial)s?( name| initials)?\W*", re.I
)
_DERIVED = re.compile(r"\b(mean|average|variance|std|sd|rsd|cv|difference|range)\b|\bn ?[-−] ?1\b", re.I)
_CENSORED = re.compile(r"[<>≤≥].*|tntc|tnc|too numerous.*|confluent.*|overgrown|spreader", re.I)
Roles = dict[str, list[Column]]


@dataclass(frozen=True)
class Wanted:
    """`what` names a valid cell. There are `fewest` to `most` columns of them."""

    what: str
    admits: Callable[[float], bool]
    fewest: int = 2
    most: int = 1000
    headed_by_analyst: bool = False
    names_analysts: bool = False


def measurements_in(table: Table, wanted: Wanted) -> tuple[list[Measurement], list[str]]:
    """The results, and notes on all that was passed over."""
    if len(table.row_numbers) > MOST_ROWS:
        raise Refusal("", f"The table has over {MOST_ROWS:,} rows. Paste fewer, and import the rest later.")
    if wanted.headed_by_analyst and (named := [c for c in table.columns if _OF_ANALYSTS.fullmatch(c.name)]):
        return _a_row_for_each_analyst(table, named[0], wanted)
    roles = _roles(table.columns, wanted)
    values, blank = roles["value"], [""] * len(table.row_numbers)
    _check_columns(values, roles["analyst"], wanted)
    labels = _distinct(roles["label"][0].texts() if roles["label"] else blank)
    days = _days(roles, len(blank))
    names = [column.texts() for column in roles["analyst"]] or [blank]
    texts, rows = [column.texts() for column in values], []
    for i, number in enumerate(table.row_numbers):
        for j, column in enumerate(values):
            if text := texts[j][i].strip():
                analyst = column.name if wanted.headed_by_analyst else names[j % len(names)][i].strip()
                if wanted.names_analysts and not analyst:
                    raise Refusal("", f"Row {number} does not say who made each count. Name both analysts.")
                row = Measurement(group=labels[i], date=days[i], analyst=analyst)
                row.value, row.censored = _cell(
                    column.values[i], text, f"Row {number}, column “{column.name}”", wanted
                )
                rows.append(row)
    return rows, _notes(table, roles)


def _a_row_for_each_analyst(
    table: Table, names: Column, wanted: Wanted
) -> tuple[list[Measurement], list[str]]:
    """With a column for each sample, as CALA prints it, or one count in a row beside its sample or date."""
    roles = _roles([column for column in table.columns if column is not names], wanted)
    values, count = roles["value"], len(table.row_numbers)
    days = _days(roles, count)
    labels = roles["label"][0].texts() if roles["label"] else [str(day or "") for day in days]
    if not values:
        raise Refusal("", "No column holds counts. Give each sample a column, beside that of the analysts.")
    rows: dict[tuple[str, str], Measurement] = {}
    for column, heading in zip(values, _distinct([column.name for column in values]), strict=True):
        for i, (number, analyst, text) in enumerate(
            zip(table.row_numbers, names.texts(), column.texts(), strict=True)
        ):
            if not text.strip():
                continue
            sample = labels[i] if len(values) == 1 and labels[i] else f"{labels[i]} {heading}".strip()
            if not analyst.strip():
                raise Refusal("", f"Row {number} does not say who made its counts. Name the analyst.")
            if (sample, analyst) in rows:
                raise Refusal(
                    "",
                    (
                        f"Row {number} has a second count of “{sample}” by “{analyst}”. "
                        "Give each sample its own name."
                    ),
                )
            row = rows[sample, analyst] = Measurement(group=sample, date=days[i], analyst=analyst.strip())
            place = f"Row {number}, column “{column.name}”"
            row.value, row.censored = _cell(column.values[i], text.strip(), place, wanted)
    return list(rows.values()), _notes(table, roles)


def _roles(columns: list[Column], wanted: Wanted) -> Roles:
    roles: Roles = {role: [] for role in ("value", "analyst", "label", "date", "unused")}
    for column in columns:
        roles[_role(column, wanted)].append(column)
    return roles


def _days(roles: Roles, count: int) -> list[datetime.date | None]:
    dates = roles["date"][0].values if roles["date"] else [None] * count
    return [when.date() if isinstance(when, datetime.datetime) else when for when in dates]


def _notes(table: Table, roles: Roles) -> list[str]:
    unused = [*roles["unused"], *roles["label"][1:], *roles["date"][1:]]
    return [*table.notes, *(f"The column “{column.name}” is not used." for column in unused)]


def _role(column: Column, wanted: Wanted) -> str:
    if column.type == "date":
        return "date"
    if _LABEL.fullmatch(column.name):
        return "label"
    if _DERIVED.search(column.name):
        return "unused"
    if _ANALYST.search(column.name) and not wanted.headed_by_analyst:
        return "analyst"
    texts = [text.strip() for text in column.texts()]
    is_figures = any(re.fullmatch(r"[\d.,]+", text) or _CENSORED.fullmatch(text) for text in texts)
    return "value" if column.type == "number" or is_figures else "label"


def _check_columns(values: list[Column], analysts: list[Column], wanted: Wanted) -> None:
    if not wanted.fewest <= len(values) <= wanted.most:
        needed = f"{wanted.fewest}{' or more' * (wanted.most > wanted.fewest)}"
        found = ", ".join(f"“{column.name}”" for column in values[:6]) or "none"
        raise Refusal(
            "",
            f"The columns of results must be {needed}, and these were found: {found}. Head a column of "
            "sample numbers “Sample”, and leave out other figures.",
        )
    if len(analysts) not in ((len(values),) if wanted.names_analysts else (0, 1, len(values))):
        raise Refusal(
            "", "Add a column of analysts for each column of results, headed “Analyst A” and “Analyst B”."
        )


def _distinct(labels: list[str]) -> list[str]:
    """Replicates are told apart by their sample, so no two rows may share a name."""
    if all(label and uses == 1 for label, uses in Counter(labels).items()):
        return labels
    return [f"{label} #{number}".strip() for number, label in enumerate(labels, 1)]


def _cell(value: object, text: str, place: str, wanted: Wanted) -> tuple[float | None, str]:
    if _CENSORED.fullmatch(text):
        return None, text
    try:
        number = value if isinstance(value, float) else read_number(text)
    except Refusal:
        number = None
    if number is None or not wanted.admits(number):
        raise Refusal("", f"{place}: “{text}” is not {wanted.what}. Correct it, or empty the cell.")
    return number, ""


class PastingForm(ReadingForm):
    """`notes` tell what the reader passed over."""

    budget: Budget
    notes: list[str]

    def series_from(self, field: str, wanted: Wanted, name: str, by: Actor) -> Series:
        series = new_series(
            self.budget, Series.Kind.REPLICATES if wanted.most > 1 else Series.Kind.CONTROL, by, name
        )
        try:
            rows, notes = measurements_in(read_table(self.cleaned_data[field], self.read_options()), wanted)
            for row in rows:
                row.series = series
            trail.create_parts(rows, by)
        except Refusal as refusal:
            problem = refusal.problems[0]
            at = problem.field if problem.field in ("decimal", "date_order") else field
            raise Refusal(at, problem.message) from None
        self.notes += notes
        return series

    def check_result(self) -> None:
        """Data that give no result are refused here, while they can still be corrected in one go."""
        try:
            evaluate(draft_document(self.budget), simulate=False)
        except Refusal as refusal:
            raise Refusal("table", refusal.problems[0].message) from None

"""What a mapping leaves out, though it matters: a column of units or analytes, other results, or rows."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import lru_cache

from budgets.models import Series
from budgets.qc.imports.analyte_names import label_of
from budgets.qc.imports.concerns.concern import Concern, Reading, listed
from budgets.qc.imports.guessing import holds_elements, holds_units
from budgets.qc.imports.result_columns import best_first, candidates, is_signal, outranks_by_heading, rank
from budgets.qc.imports.roles import REPEATABLE, ROLES, heading_words
from labmu.tables import Column
from labmu.tables.elements import names_an_element
from labmu.tables.layouts.names import BLOCK
from labmu.tables.units import unit_key
from labmu.tables.vocabulary import names_a_result, names_an_analyte, statistic_named
from labmu.tables.words import Word, word_kind

_CONTEXT = re.compile(
    r"\b(shift|rep\w*|pos\w*|vial|cup|flags?|status|file\w*|time|zeit|note|comment|remark|by|user|dil\w*|inj\w*"
    r"|lot|batch|run|analyst|operator|instrument|type|id|no|nr)\b"
)
_MODE = re.compile(r"\b(mode|modus|tune|view|detector|transition)\b")


def unused_signs(reading: Reading) -> Iterator[Concern]:
    """A limit such as “< 0.5” in two cells, of which only the number would be stored."""
    if reading.with_role("qualifier", "analyte_value") or "qualifier" not in reading.offered:
        return
    for column in (*reading.unused(), *reading.with_role("remark")):
        if column.type == "text":
            signs = {at: text for at, text in enumerate(column.values) if text and _is_a_sign(text)}
        else:  # a column with nothing but “<LOQ” is read as one of censored numbers
            signs = {} if any(column.values) else column.censored
        pairs = (
            (pair for s in reading.series for pair in zip(s.positions, s.rows, strict=True)) if signs else ()
        )
        if rows := [at for at, row in pairs if at in signs and row.value is not None]:
            where = f"“{column.name}” says “{signs[rows[0]]}” in row {reading.table.row_numbers[rows[0]]}"
            message = f"{where}, so {len(rows):,} of the numbers may be limits, and not results."
            remedy = "Import that column as “Sign, such as <” (qualifier)."
            yield Concern("unused-sign", column.name, message, remedy, fix={column.name: "qualifier"})


@lru_cache(maxsize=256)
def _is_a_sign(text: str) -> bool:
    return len(text) < 12 and (text[:1] in ("<", ">", "≤", "≥") or word_kind(text) is Word.CENSORED)


def unused_units(reading: Reading) -> Iterator[Concern]:
    results = reading.with_role(*REPEATABLE)
    if reading.with_role("unit") or not results:
        return
    own = {unit_key(column.unit) for column in results if column.unit}
    for column in filter(holds_units, reading.unused()):
        subject = re.sub(ROLES["unit"].heading, "", heading_words(column)).strip()
        is_plain = not subject or names_a_result(subject) or column.name.startswith("Column ")
        if not is_plain and subject not in heading_words(results[0]):
            continue
        mixed = _mixed_in_a_series(reading, [text and unit_key(text) for text in column.values])
        units = [text for text in column.values if text]
        if mixed or own != set(map(unit_key, units)):
            message = f"“{column.name}” gives the unit ({listed(units)}), and is not imported."
            message += f" “{mixed}” would mix results in different units." * bool(mixed)
            remedy = "Import it as “Unit” (unit)."
            yield Concern(
                "unused-unit", column.name, message, remedy, fix={column.name: "unit"}, is_proven=bool(mixed)
            )


def unused_analytes(reading: Reading) -> Iterator[Concern]:
    is_named = bool(reading.with_role("analyte", "analyte_value"))
    for column in reading.unused():
        if column.type != "text" or len(set(column.values)) < 2 or holds_units(column):
            continue
        is_plain = not is_named and (names_an_analyte(column.name) or holds_elements(column))
        is_block = column.name == BLOCK or column.name.startswith(f"{BLOCK}: ")
        may_split = _MODE.search(heading_words(column)) if is_named else _crosses_the_samples(reading, column)
        if not (is_plain or is_block or may_split):
            continue
        if mixed := _mixed_in_a_series(reading, column.values):
            entries = listed(filter(None, column.values))
            message = f"“{column.name}” is not imported, so “{mixed}” would pool the results for {entries}."
            role = "control" if is_named else "analyte"
            fix = {column.name: role} if role in reading.offered and not reading.with_role(role) else {}
            remedy = f"If they are different {'samples' if is_named else 'analytes'}, import it as {role}."
            yield Concern("unused-analyte", column.name, message, remedy, fix=fix, is_proven=is_plain)


def _mixed_in_a_series(reading: Reading, entries: Sequence[object]) -> str:
    """The name of a series whose rows have different entries."""
    return next((s.name for s in reading.series if len({entries[at] for at in s.positions} - {None}) > 1), "")


def _crosses_the_samples(reading: Reading, column: Column) -> bool:
    """Whether each measurement has one row for each of its entries, as it has for analytes."""
    words = {text for text in column.values if text}
    if _CONTEXT.search(heading_words(column)) or len(words) > max(2, len(column.values) / 2):
        return False
    if len({re.sub(r"[\W\d_]", "", word) for word in words}) < 2 or all(len(word) < 2 for word in words):
        return False
    context = [c.values for c in reading.with_role("date", "sample", "control", "batch", "round")]
    if not context:
        return (
            2 * len(words) <= len(column.values)
            and len(set(column.values[: len(words)])) == len(words)
            and column.values[len(words) :] == column.values[: -len(words)]
        )
    entries = defaultdict(list)
    for entry, *measurement in zip(column.values[:5000], *context, strict=False):
        entries[tuple(measurement)].append(entry)
    crossed = [own for own in entries.values() if len(set(own)) > 1 and len(own) % len(set(own)) == 0]
    return 5 * len(crossed) >= 4 * len(entries)


def other_results(reading: Reading) -> Iterator[Concern]:
    """Another column is as likely to be the result, or has the results of other rows."""
    results = reading.with_role(*REPEATABLE)
    if not results or not reading.series:
        return
    kind, chosen = reading.series[0].kind, results[0]
    numbers = [column for column in reading.unused() if column.type == "number"]
    rivals = [c for c in candidates([*results, *numbers], kind, long=True) if c.name not in reading.mapping]
    wanted = reading.wanted or range(len(chosen.values))
    empty = [at for at in wanted if all(_is_blank(column, at) for column in results)]
    for column in rivals:
        only_there = [at for at in empty if column.values[at] is not None]
        if only_there and all(_is_blank(column, at) or _is_blank(chosen, at) for at in wanted):
            yield _rows_left_out(reading, column, only_there)
            return
    if reading.mapping[chosen.name] == "analyte_value":
        if kind != Series.Kind.READINGS and _are_of_one_analyte(reading, results):
            message = f"{listed(c.name for c in results)} were taken for analytes, and may be an instrument’s"
            remedy = "If only one holds results, import that as “Result” (value), and leave the others out."
            yield Concern("result-column", "", f"{message} figures for one analyte.", remedy)
        return
    if len(results) > 1:
        return
    in_order = [
        column for column in reading.table.columns if column is chosen or any(column is c for c in rivals)
    ]
    if best_first(in_order)[0] is not chosen:  # it is not the guess, so the user has chosen it
        return
    if re.fullmatch(r"\w (value|wert)", heading_words(chosen)):  # such as a fit's “Q-value”
        rivals = candidates(numbers, kind, long=True)
    equals = [c for c in rivals if rank(c) <= rank(chosen) and c.values != chosen.values]
    if kind != Series.Kind.PROFICIENCY and not reading.with_role("unit"):
        equals += [c for c in numbers if outranks_by_heading(c, chosen) and c.values != chosen.values]
    if equals:
        message = (
            f"“{chosen.name}” was taken for the result, and {listed(c.name for c in equals)} could be it too."
        )
        fix = {chosen.name: "", equals[0].name: "value"}
        yield Concern(
            "result-column", chosen.name, message, "Say which is the result in the mapping.", fix=fix
        )


def _are_of_one_analyte(reading: Reading, columns: list[Column]) -> bool:
    """Analytes side by side do not share one RSD, nor one unit if their levels are far apart."""
    if len(columns) < 2 or any(names_an_element(label_of(column)) for column in columns):
        return False
    levels = [max((abs(x) for x in c.values if x), default=0) for c in columns if c.type == "number"]
    share_a_unit = bool(reading.with_role("unit") and levels) and max(levels) > 100 * min(levels)
    signals = [column for column in reading.unused() if column.type == "number" and is_signal(column)]
    has_counts = any(c.unit for c in columns) and any(_holds_counts(c) for c in columns)
    return (
        all(map(is_signal, columns)) or share_a_unit or ((bool(signals) or has_counts) and len(columns) < 4)
    )


def _holds_counts(column: Column) -> bool:
    """Large whole numbers with no unit, as a detector gives them."""
    values = [value for value in column.values if value is not None] if column.type == "number" else []
    return not column.unit and bool(values) and all(value >= 100 and value.is_integer() for value in values)


def _is_blank(column: Column, at: int) -> bool:
    return column.values[at] is None and at not in column.censored and at not in column.unreadable


def _rows_left_out(reading: Reading, column: Column, rows: list[int]) -> Concern:
    first = reading.table.row_numbers[rows[0]]
    message = (
        f"Rows that have their result in “{column.name}” would be left out: {len(rows):,}, from row {first}."
    )
    role = reading.mapping[reading.with_role(*REPEATABLE)[0].name]
    fix = {column.name: role} if "analyte_value" in reading.offered else {}
    return Concern("rows-left-out", column.name, message, "Import that column as a result too.", fix=fix)


def unread_rows(reading: Reading) -> Iterator[Concern]:
    if unread := reading.table.unread:
        number, text = next(iter(unread.items()))
        message = f"The file has a second table with other headings, in row {number}: “{text[:60]}”."
        message += f" Its {len(unread):,} rows would be left out."
        remedy = f"To import that table, give {number} as the row of the headings (header_row)."
        yield Concern("rows-left-out", "", message, remedy, "accept")


def statistics_kept(reading: Reading) -> Iterator[Concern]:
    """Rows that the reader was not sure enough of to skip."""
    for column in (*reading.with_role("sample", "remark", "batch"), *reading.unused()):
        if column.type != "text":
            continue
        texts = set(column.values[:20000]) - {None}
        words = {text for text in texts if len(text) > 2 and statistic_named(text)}
        for results in reading.series if words else ():
            rows = [at for at in results.positions if column.values[at] in words]
            if 0 < len(rows) < len(results.positions):
                number = reading.table.row_numbers[rows[0]]
                where = f"“{column.name}” says “{column.values[rows[0]]}” in row {number}"
                message = f"{where}, so {len(rows):,} of the results for “{results.name}” may be statistics."
                remedy = "Import that column as “Sample type” (sample_type), and choose the other rows."
                fix = {column.name: "sample_type"} if "sample_type" in reading.offered else {}
                yield Concern("statistics", column.name, message, remedy, fix=fix)
                return


def numbers_left_out(reading: Reading) -> list[str]:
    """A note for a table with a column for each analyte, where any column of numbers may be one more."""
    names = [column.name for column in reading.unused() if column.type == "number"]
    if not names or not reading.with_role("analyte_value"):
        return []
    return [f"These columns of numbers are not imported: {listed(names, 8)}."]

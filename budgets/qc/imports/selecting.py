"""Which of a mixed table's rows are wanted: first by sample type, then by analyte and control."""

from collections import Counter
from collections.abc import Container, Iterable, Mapping, Sequence
from operator import attrgetter
from typing import NamedTuple

from budgets.models import Series
from budgets.qc.imports.concerns.concern import listed
from budgets.qc.imports.mapped import Mapped
from budgets.qc.imports.plan import Choices, Part
from budgets.qc.imports.rules import SERIES_KIND, SortedRows, sort_rows
from budgets.qc.imports.splitting import MAX_SERIES
from budgets.qc.mix_ups import level_of
from budgets.rendering.figures import counted
from labmu.refusal import Refusal
from labmu.tables import Ambiguity, Column, Question, Table

MAX_TYPES = 200
NO_TYPE = "(empty)"


def count_types(names: Iterable[str]) -> dict[str, int]:
    """Each sample type with its number of rows. Spellings that differ only in case are one."""
    spelling: dict[str, str] = {}
    counts = Counter(spelling.setdefault(name.casefold(), name) for name in names)
    if len(counts) > MAX_TYPES:
        message = f"The column of the sample type has {len(counts):,} different entries."
        remedy = "If they are the samples’ IDs, import it as the sample, and sort the rows with rules."
        raise Refusal("mapping", f"{message} {remedy}")
    return dict(counts)


class Chosen(NamedTuple):
    """`places` has the index in the whole table of each row of `mapped`."""

    mapped: Mapped
    places: Sequence[int]
    sorted_rows: SortedRows | None = None
    notes: Sequence[str] = ()


def chosen_rows(table: Table, mapping: Mapping[str, str], choices: Choices, asked: list[Question]) -> Chosen:
    """The rows of the chosen sample types. One of them may be missing from this month's table."""
    mapped = Mapped(table, mapping, choices.kind)
    if choices.rules:
        return _taken_by_rules(mapped, mapping, choices)
    if "sample_type" not in mapped:
        if choices.sample_types:
            raise Refusal("sample_types", "No column is the sample type. Map one, or leave this out.")
        return Chosen(mapped, range(mapped.size))
    types = [name or NO_TYPE for name in mapped.texts("sample_type", 150)]
    counts, wanted = Counter(count_types(types)), {name.casefold() for name in choices.sample_types}
    rows = [row for row, name in enumerate(types) if name.casefold() in wanted]
    if len(counts) == 1 and (rows or not wanted):
        return Chosen(mapped, range(mapped.size))
    offered = [(name, f"{name}: {counted(count, 'row')}") for name, count in counts.most_common()]
    what = f"belong in “{choices.series}”" if choices.series else "are wanted"
    asked.append(Question("sample_types", f"Which rows {what}?", offered))
    if not rows:
        raise Ambiguity(asked[-1:])
    return Chosen(Mapped(table_of(table, mapping, rows), mapping, choices.kind), rows)


def table_of(table: Table, names: Container[str], rows: Sequence[int]) -> Table:
    """Only these columns and rows. The rows keep their numbers, for refusals."""
    columns = [column.take(rows) for column in table.columns if column.name in names]
    return Table(columns, [], [table.row_numbers[row] for row in rows])


def with_texts(table: Table, mapping: dict[str, str], role: str, texts: list[str]) -> None:
    """Adds a column for this role, in place of the one that has it."""
    name = next((name for name, own in mapping.items() if own == role), f"({role})")
    table.columns[:] = [*(c for c in table.columns if c.name != name), Column(name, "text", list(texts))]
    mapping[name] = role


def _taken_by_rules(mapped: Mapped, mapping: Mapping[str, str], choices: Choices) -> Chosen:
    """A rule's name is its rows' sample type."""
    if choices.sample_types:
        raise Refusal("sample_types", "The rules choose the rows. Leave out this, or the rules.")
    found = sort_rows(mapped, choices.rules)
    kind = Series.Kind.CONTROL if choices.kind == Series.Kind.READINGS else choices.kind
    fitting = {name: rows for name, (use, rows) in found.by_name().items() if SERIES_KIND[use] == kind}
    taken = sorted((row, name) for name, rows in fitting.items() for row in rows)
    if not taken:
        message = f"No rule matches a row for a series of the kind “{Series.Kind(choices.kind).label}”."
        raise Refusal("rules", f"{message} Correct the rules, or choose another kind.")
    rows = [row for row, _ in taken]
    roles = {name: role for name, role in mapping.items() if role not in ("control", "sample_type")}
    table = table_of(mapped.table, roles, rows)
    labels = found.pairs if kind == Series.Kind.REPLICATES else found.ids
    with_texts(table, roles, "sample", [labels[row] for row in rows])
    with_texts(table, roles, "sample_type", [name for _, name in taken])
    notes = found.notes()
    if others := [name for name, (_, own) in found.by_name().items() if own and name not in fitting]:
        notes.append(
            f"The rows of {listed(others)} need another kind of series. Import the file again for them."
        )
    return Chosen(Mapped(table, roles, choices.kind), rows, found, notes)


def chosen_parts(parts: list[Part], choices: Choices, asked: list[Question]) -> list[Part]:
    """One series takes one analyte's results, never a mixture."""
    if len(parts) > MAX_SERIES:
        message = f"This would make {len(parts):,} series, and the limit is {MAX_SERIES:,}."
        raise Refusal("mapping", f"{message} Check the columns for the analyte and the control’s name.")
    if not choices.part and (not choices.series or len(parts) == 1):
        return parts
    chosen = [part for part in parts if part.is_called(choices.part)]
    if len(parts) > 1 or not chosen:
        largest_first = sorted(parts, key=lambda part: -len(part.rows))
        offered = [(part.name, _described(part)) for part in largest_first]
        asked.append(Question("part", "Which of these is wanted? A series takes only one.", offered))
    if not chosen:
        raise Ambiguity(asked[-1:])
    return chosen


def _described(part: Part) -> str:
    values = [value for row in part.rows if (value := row.figures[0]) is not None]
    mean = level_of(values, part.unit)
    return f"{part.name}: {counted(len(part.rows), 'result')}" + f", mean {mean}" * bool(mean)


def leave_out_singles(parts: list[Part], choices: Choices, wide: bool) -> int:
    """Where a sample and its duplicate are of two types, most routine samples have no duplicate."""
    if choices.kind != Series.Kind.REPLICATES or len(choices.sample_types) < 2:
        return 0
    sample_of = attrgetter("position" if wide else "group")
    before = sum(len(part.rows) for part in parts)
    for part in parts:
        sizes = Counter(map(sample_of, part.rows))
        part.rows = [row for row in part.rows if sizes[sample_of(row)] > 1]
    return before - sum(len(part.rows) for part in parts)

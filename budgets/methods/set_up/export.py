"""A LIMS export, cut into one table for each analyte and sample type."""

import re
from collections import defaultdict
from collections.abc import Callable, Container, Mapping, Sequence
from dataclasses import dataclass, field, replace

from budgets.models import Series
from budgets.qc.imports.analyte_names import label_of, row_labels
from budgets.qc.imports.guessing import guess_mapping, names_sample_types, with_new_columns
from budgets.qc.imports.id_groups import use_by_words
from budgets.qc.imports.mapped import Mapped
from budgets.qc.imports.measurements import check_one_column_each
from budgets.qc.imports.roles import SET_UP_ROLES, SPIKE_ROLES, SPLITTING, roles_for
from budgets.qc.imports.rules import IGNORE, Rule, SortedRows, Use, sort_rows
from budgets.qc.imports.selecting import NO_TYPE, count_types, table_of, with_texts
from labmu.refusal import Refusal
from labmu.tables import Column, Table

MAX_BUDGETS = 2000
ALL_ROWS = "All results"  # the one sample type of an export with no column for it


def guess_columns(table: Table, before: Mapping[str, str] | None = None) -> dict[str, str]:
    """`before` has the roles of an earlier export's columns."""
    if before:
        return with_new_columns(table, guess_columns(table), before, SET_UP_ROLES)
    spike = {c: role for c, role in guess_mapping(table, Series.Kind.SPIKE).items() if role in SPIKE_ROLES}
    known = spike if "added" in spike.values() else {}
    types = [column for column in table.columns if names_sample_types(column)]
    rest = [c for c in table.columns if c.name not in known and all(c is not t for t in types)]
    guessed = guess_mapping(replace(table, columns=rest), Series.Kind.CONTROL)
    if not types:
        return guessed | known
    guessed = {name: "sample" if role == "control" else role for name, role in guessed.items()}
    return guessed | known | {types[0].name: "control"}


def _use_of(name: str) -> str:
    return use_by_words(" ".join(re.findall(r"[^\W\d_]+", name.casefold())))


@dataclass
class Exported:
    """`rows` has the positions of its results by sample type, in lower case. `label` is as in the table."""

    name: str
    label: str
    columns: list[Column]
    matrix: str = ""
    rows: dict[str, list[int]] = field(default_factory=lambda: defaultdict(list))


class Export:
    """With rules, a row's sample type is the name of the rule that takes it."""

    def __init__(self, table: Table, mapping: Mapping[str, str]) -> None:
        self.table = table
        self.mapping = dict(mapping)
        self.cells = Mapped(
            table, {c: r for c, r in mapping.items() if r not in SPIKE_ROLES}, Series.Kind.CONTROL
        )
        spikes = Mapped(table, {c: r for c, r in mapping.items() if r in SPIKE_ROLES}, Series.Kind.SPIKE)
        self.cells.columns |= spikes.columns
        blank = NO_TYPE if "control" in self.cells else ALL_ROWS
        self._written_types = [name or blank for name in self.cells.texts("control", 150)]
        self._types: Sequence[Sequence[str]] = [(name.casefold(),) for name in self._written_types]
        self._samples, self._units = self.cells.texts("sample", 180), self.cells.texts("unit", 100)
        self.sorted_rows: SortedRows | None = None
        self.wanted: Container[str] = ()  # the sample types that are imported, in lower case

    def sort_by(self, rules: Sequence[Rule]) -> SortedRows:
        """A control can also be the twin of a duplicate, and is then of two types."""
        if not self.sorted_rows or self.sorted_rows.rules != rules:
            self.sorted_rows = sort_rows(self.cells, rules)
            types: list[list[str]] = [[] for _ in range(self.cells.size)]
            for name, (_, rows) in self.sorted_rows.by_name().items():
                for row in rows:
                    types[row].append(name.casefold())
            self._types = types
        return self.sorted_rows

    def sample_types(self) -> dict[str, int]:
        return count_types(self._written_types)

    def likely_use(self, sample_type: str) -> str:
        """What a sample type probably is, by its name or by the columns. Empty if nothing says so."""
        if sample_type == ALL_ROWS:
            return Use.SPIKES if "added" in self.cells else ""
        is_level = re.fullmatch(r"(?i)(level|lvl?|l)? ?(\d|i{1,3}|low|mid|medium|normal|high)", sample_type)
        # “Level 1” says nothing by itself, but does under the heading “Control”.
        headings = [column.name for column in self.cells.columns.get("control", ())]
        use = _use_of(sample_type) or (
            Use.CONTROL if is_level and Use.CONTROL in map(_use_of, headings) else ""
        )
        return "" if use == IGNORE else use

    def codes(self) -> list[str]:
        return [code for code in dict.fromkeys(self.cells.texts("method_code", 100)) if code]

    def entries(self, role: str) -> list[str]:
        """The different texts in the column that has this role, each in its first spelling."""
        texts = [text for text in dict.fromkeys(self.cells.texts(role)) if text]
        return list({text.casefold(): text for text in reversed(texts)}.values())[::-1]

    def analytes(
        self, code: str, split_by: str = "", matrix_of: Callable[[str], str] = str
    ) -> list[Exported]:
        """In the order of the table, from the rows of this method.

        With `split_by`, an analyte comes once for each matrix that `matrix_of` makes of that role's entries.
        """
        cells, rows = self.cells, [row for row in self._rows_of(code) if self._types[row]]
        found: dict[tuple[str, str], Exported] = {}
        cells.need(*[split_by] * bool(split_by))
        entries = cells.texts(split_by)
        matrices = {entry: matrix_of(entry) if split_by else "" for entry in set(entries)}

        def collect(label: str, columns: list[Column], row: int) -> None:
            name, matrix = cells.analyte_names.get(label, label), matrices[entries[row]]
            is_filled = self._has_a_result(columns, row)
            if split_by and not (is_filled and self._is_wanted(row)):
                return
            if (key := (name.casefold(), matrix.casefold())) not in found:
                found[key] = Exported(name, label, columns, matrix)
            if is_filled and self._is_wanted(row) and not (name and (entries[row] or not split_by)):
                role = split_by if name else "analyte"
                cells.refuse(row, role, f"This is empty. Name the {role} in every row.")
            for type_ in self._types[row] if is_filled else ():
                found[key].rows[type_].append(row)

        if "analyte_value" in cells:
            if "value" in cells or "analyte" in cells:
                message = "Either each analyte has its own column, or one column names the analyte."
                raise Refusal("mapping", f"{message} Map the results in one of these ways.")
            check_one_column_each(cells.columns["analyte_value"], cells)
            for column in cells.columns["analyte_value"]:
                label = label_of(column)
                for row in rows:
                    collect(label, [column], row)
        else:
            cells.need("analyte", "value")
            labels = row_labels(cells)
            for row in rows:
                collect(labels[row], cells.columns["value"], row)
        if len(found) > MAX_BUDGETS:
            message = f"This would make {len(found):,} budgets, and the limit is {MAX_BUDGETS:,}."
            raise Refusal("mapping", f"{message} Check the columns of the analyte and the matrix.")
        return [each for each in found.values() if each.name]

    def unit(self, analyte: Exported, rows: Sequence[int]) -> str:
        return self.cells.one_unit(analyte.columns) or next((u for i in rows if (u := self._units[i])), "")

    def samples(self, rows: Sequence[int], by_date: bool) -> list[list[int]]:
        """The rows that are replicates of one another."""
        days, groups = self.days(), defaultdict(list)
        for row in rows:
            label = self.sorted_rows.pairs[row] if self.sorted_rows else self._samples[row]
            groups[label, str(days[row])[:10] if by_date else ""].append(row)
        return list(groups.values())

    def days(self) -> Sequence[object]:
        return self.cells.columns["date"][0].values if "date" in self.cells else [None] * self.cells.size

    def part(self, analyte: Exported, rows: Sequence[int], kind: str) -> tuple[Table, dict[str, str]]:
        """A table of one series, with its mapping. Its rows keep their numbers, for refusals."""
        roles = roles_for(kind).keys() - {*SPLITTING, "line", "value"}
        mapping = {name: role for name, role in self.mapping.items() if role in roles}
        mapping |= {column.name: "value" for column in analyte.columns}
        table = table_of(self.table, mapping, rows)
        if self.sorted_rows:
            labels = self.sorted_rows.pairs if kind == Series.Kind.REPLICATES else self.sorted_rows.ids
            with_texts(table, mapping, "sample", [labels[row] for row in rows])
        return table, mapping

    def _rows_of(self, code: str) -> list[int]:
        codes = self.cells.texts("method_code", 100)
        if not (stated := self.codes()) or (not code and len(stated) == 1):
            return list(range(len(codes)))
        if code.casefold() not in map(str.casefold, stated):
            raise Refusal("code", f"The export is of {', '.join(stated[:10])}. Give the code that is wanted.")
        if "" in codes:
            self.cells.refuse(codes.index(""), "method_code", "This is empty. Give the code in every row.")
        return [row for row, text in enumerate(codes) if text.casefold() == code.casefold()]

    def _is_wanted(self, row: int) -> bool:
        return any(type_ in self.wanted for type_ in self._types[row])

    def _has_a_result(self, columns: list[Column], row: int) -> bool:
        for column in (*columns, *self.cells.columns.get("qualifier", ())):
            if column.values[row] is not None or row in column.censored or row in column.unreadable:
                return True
        return False

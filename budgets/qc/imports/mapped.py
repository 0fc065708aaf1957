"""A table's cells by their role, with refusals that name the row and the column."""

from collections.abc import Mapping
from datetime import date, datetime
from typing import NoReturn

from budgets.models.series import units_differ
from budgets.qc.imports.roles import REPEATABLE, roles_for
from labmu.refusal import Refusal
from labmu.tables import Column, Table
from labmu.tables.cells import parse_cell
from labmu.tables.words import Word
from labmu.tables.workbooks.survey import NOT_CALCULATED

_MEND = "Correct the cell or empty it, and import the table again."
_NOT_CALCULATED = (
    "This formula was never calculated, so the file holds no value for it. "
    "Open the workbook in Excel or LibreOffice, let it recalculate, and save it."
)


class BadCell(Refusal):
    """It says where, so that the preview can mark the cell."""

    row: int = 0
    column: str = ""


class OtherUnit(BadCell):
    """`convert_units` would settle it."""


class Unnamed(Refusal):
    """A name is still to be given. Until the user asks for the import, that is no fault."""


def with_plain_spaces(text: str) -> str:
    """A no-break space looks like any other, and must not make two names of one."""
    return text.replace("\xa0", " ").replace("\u202f", " ")


class Mapped:
    def __init__(self, table: Table, mapping: Mapping[str, str], kind: str) -> None:
        self.table, self.labels, self.size = table, roles_for(kind), len(table.row_numbers)
        self.columns: dict[str, list[Column]] = {}
        self.analyte_names: Mapping[str, str] = {}  # by label, where the two differ
        names = [column.name for column in table.columns]
        for name, role in mapping.items():
            if name not in names:
                listed = ", ".join(f"“{name}”" for name in names[:30])
                raise Refusal("mapping", f"The table has no column “{name}”. Name one of {listed}.")
            if role not in self.labels:
                raise Refusal("mapping", f"“{name}” cannot be “{role}” here. Use {', '.join(self.labels)}.")
        for column in table.columns:
            if column.name in mapping:
                self.columns.setdefault(mapping[column.name], []).append(column)
        for role, columns in self.columns.items():
            if len(columns) > 1 and not (role in REPEATABLE and "analyte_value" in self.labels):
                both = f"“{columns[0].name}” and “{columns[1].name}”"
                raise Refusal("mapping", f"{both} are both “{self.labels[role]}”. Choose one of them.")

    def __contains__(self, role: str) -> bool:
        return role in self.columns

    def need(self, *roles: str) -> None:
        for role in roles:
            if role not in self:
                remedy = "Choose which one is, or add such a column to the table."
                raise Refusal("mapping", f"No column is “{self.labels[role]}” ({role}). {remedy}")

    def unit(self, role: str) -> str:
        return (self.columns[role][0].unit or "") if role in self else ""

    def refuse(
        self, index: int, column: Column | str, message: str, as_: type[BadCell] = BadCell
    ) -> NoReturn:
        column = self.columns[column][0] if isinstance(column, str) else column
        row = self.table.row_numbers[index]
        refusal = as_("file", f"Row {row}, column “{column.name}”: {message}")
        refusal.row, refusal.column = row, column.name
        raise refusal

    def texts(self, role: str, longest: int = 190) -> list[str]:
        """The default leaves room in a field of 200 for the number that tells equal labels apart."""
        if role not in self:
            return [""] * self.size
        column = self.columns[role][0]
        texts = [text or "" for text in column.values] if column.type == "text" else column.texts()
        for index, text in enumerate(texts):
            if len(text) > longest:
                self.refuse(index, role, f"This has {len(text)} characters. Shorten it to {longest}.")
        return [with_plain_spaces(text) for text in texts]

    def dates(self, role: str) -> list[date | None]:
        if role not in self:
            return [None] * self.size
        column = self.columns[role][0]
        if column.type != "date":
            self._refuse_any(
                column, {i: str(v) for i, v in enumerate(column.values) if v is not None}, "date"
            )
        self._refuse_any(column, column.unreadable, "date")
        return [value.date() if isinstance(value, datetime) else value for value in column.values]

    def numbers(self, role: str) -> list[float | None]:
        """Of a column in which a censored cell has no meaning."""
        if role not in self:
            return [None] * self.size
        values, censored, _ = self.results(self.columns[role][0])
        self._refuse_any(self.columns[role][0], censored, "number")
        return values

    def results(
        self, column: Column, keep_words: bool = False
    ) -> tuple[list[float | None], dict[int, str], dict[int, str]]:
        """The values, the censored cells and the unreadable ones."""
        values, censored, words = column.values, column.censored, column.unreadable
        if column.type != "number":
            values, (censored, words) = [None] * self.size, self._without_numbers(column)
        if not keep_words:
            self._refuse_any(column, words, "number")
        for index, text in (censored | words).items():
            if len(text) > 100:
                self.refuse(index, column, f"This has {len(text)} characters. Shorten it to 100.")
        return values, censored, words

    def one_unit(self, columns: list[Column]) -> str:
        stated = [column for column in columns if column.unit]
        for column in stated:
            if units_differ(column.unit or "", stated[0].unit or ""):
                both = f"“{stated[0].name}” is in {stated[0].unit} and “{column.name}” in {column.unit}"
                raise Refusal("mapping", f"{both}. Nothing is converted: give both in one unit.")
        return (stated[0].unit or "") if stated else ""

    def _without_numbers(self, column: Column) -> tuple[dict[int, str], dict[int, str]]:
        texts = column.texts()
        contents = [parse_cell(text) for text in texts]
        words = {i: texts[i] for i, content in enumerate(contents) if content in (Word.TEXT, Word.ERROR)}
        for index, content in enumerate(contents):
            if not isinstance(content, Word):
                self._refuse_any(column, words, "number")
                message = f"“{texts[index]}” is in a column that does not hold numbers in one unit."
                self.refuse(index, column, f"{message} Give them in one unit, or choose another column.")
        return {i: texts[i] for i, content in enumerate(contents) if content is Word.CENSORED}, words

    def _refuse_any(self, column: Column, cells: Mapping[int, str], wanted: str) -> None:
        if cells:
            more = f" {len(cells) - 1} more in this column cannot be read." if len(cells) > 1 else ""
            if cells[min(cells)] == NOT_CALCULATED:
                self.refuse(min(cells), column, f"{_NOT_CALCULATED}{more}")
            self.refuse(min(cells), column, f"“{cells[min(cells)][:60]}” is not a {wanted}. {_MEND}{more}")

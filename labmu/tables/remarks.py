"""The notes and questions that the table reader has for the user."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import islice

from labmu.tables.cells import Row
from labmu.tables.options import Question
from labmu.tables.words import quoted

_EXAMPLES = 5


@dataclass
class Remarks:
    row_word: str = "line"
    notes: list[str] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    layouts: list[str] = field(default_factory=list)
    unread: dict[int, str] = field(default_factory=dict)
    settled: dict[str, str] = field(default_factory=dict)
    _of_rows: dict[str, tuple[int, dict[int, str]]] = field(default_factory=dict)
    _of_cells: dict[str, dict[str, Mapping[int, str]]] = field(default_factory=dict)

    def note(self, sentence: str) -> None:
        if sentence not in self.notes:
            self.notes.append(sentence)

    def ask(self, option: str, question: str, choices: list[tuple[str, str]]) -> None:
        """Add a question. One answer holds for the whole file, so an option is asked about once."""
        if all(asked.option != option for asked in self.questions):
            self.questions.append(Question(option, question, choices))

    def place(self, number: int, text: str) -> str:
        return f"{quoted(text)} ({self.row_word} {number})"

    def note_places(self, lead: str, texts: Mapping[int, str]) -> None:
        """One note for each lead, which lists texts by their line or row. No texts, no note."""
        if not texts:
            return
        if lead not in self._of_rows:
            self._of_rows[lead] = len(self.notes), {}
            self.notes.append("")
        index, known = self._of_rows[lead]
        known.update(texts)
        self.notes[index] = f"{lead}: {self._listed(known, len(known))}."

    def note_cells(self, column: str, what: str, texts: Mapping[int, str]) -> None:
        """Add a note on some cells of a column.

        What holds for several columns is said once, by `all_notes`.
        """
        if texts:
            self._of_cells.setdefault(what, {})[column] = texts

    def leave_unread(self, rows: list[Row]) -> None:
        texts = {row.number: row.text for row in rows}
        self.note_places("Skipped as another table (set the header row to read it)", texts)
        self.unread |= texts

    def all_notes(self) -> list[str]:
        notes = list(self.notes)
        for what, columns in self._of_cells.items():
            names = [quoted(name) for name in islice(columns, 3)]
            last = f"{len(columns) - 3} more" if len(columns) > 3 else names.pop()
            where = f"columns {', '.join(names)} and {last}" if names else f"column {last}"
            count = sum(map(len, columns.values()))
            notes.append(f"In {where}, {what}: {self._listed(next(iter(columns.values())), count)}.")
        return notes

    def _listed(self, texts: Mapping[int, str], count: int) -> str:
        shown = [self.place(*item) for item in islice(texts.items(), _EXAMPLES)]
        return ", ".join(shown) + (f" and {count - len(shown):,} more" if count > len(shown) else "")

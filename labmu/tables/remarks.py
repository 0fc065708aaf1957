"""What the reader has to tell the user, and to ask."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import islice

from labmu.tables.options import Question
from labmu.tables.words import quoted

_EXAMPLES = 5


@dataclass
class Remarks:
    row_word: str = "line"
    notes: list[str] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)

    def note(self, sentence: str) -> None:
        if sentence not in self.notes:
            self.notes.append(sentence)

    def ask(self, option: str, question: str, choices: list[tuple[str, str]]) -> None:
        """One answer holds for the whole file, so an option is asked about once."""
        if all(asked.option != option for asked in self.questions):
            self.questions.append(Question(option, question, choices))

    def place(self, number: int, text: str) -> str:
        return f"{quoted(text)} ({self.row_word} {number})"

    def note_places(self, lead: str, texts: Mapping[int, str]) -> None:
        """A note that lists texts by their line or row. No texts, no note."""
        if texts:
            listed = ", ".join(self.place(*item) for item in islice(texts.items(), _EXAMPLES))
            more = f" and {len(texts) - _EXAMPLES:,} more" if len(texts) > _EXAMPLES else ""
            self.note(f"{lead}: {listed}{more}.")

"""The options and the result of importing a budget."""

from dataclasses import dataclass, field

from labmu.metrology import BudgetDocument


@dataclass(frozen=True)
class Answers:
    """The user's options for an import.

    `name`, `value` and `unit` are those of a spreadsheet budget's result.
    """

    calculation: str = ""
    sheet: str = ""
    name: str = ""
    value: float | None = None
    unit: str = ""


@dataclass(frozen=True)
class Imported:
    """An imported budget. `notes` say what was renamed, converted or not imported."""

    document: BudgetDocument
    notes: list[str] = field(default_factory=list)

    def for_the_record(self, title: str = "") -> BudgetDocument:
        """The document with the notes in its description, where a reviewer finds them."""
        if not self.notes:
            return self.document
        description = "\n".join([self.document.description, *self.notes]).strip()
        return self.document.model_copy(
            update={"description": description, "title": self.document.title or title}
        )

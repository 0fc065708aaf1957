"""What a verification found."""

from dataclasses import asdict, dataclass, field
from typing import Any

from budgets.rendering.imprint import Control


@dataclass(frozen=True)
class Difference:
    """`field` is a dotted path in the result, or `pages`, `fingerprint` or an attachment's name."""

    field: str
    message: str


@dataclass
class Verdict:
    """`notes` say what was compared loosely or not at all. They never make a report disagree."""

    control: Control
    made_with: str
    checked_with: str
    title: str = ""
    statement: str = ""
    differences: list[Difference] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    @property
    def agrees(self) -> bool:
        return not self.differences

    @property
    def summary(self) -> str:
        if self.agrees:
            return f"Every figure agrees. Made with {self.made_with}, recomputed with {self.checked_with}."
        count = "1 difference" if len(self.differences) == 1 else f"{len(self.differences)} differences"
        return f"{count} between the report, calculated with {self.made_with}, and {self.checked_with} here."

    def as_json(self) -> dict[str, Any]:
        return {
            "agrees": self.agrees,
            "summary": self.summary,
            "reference": self.control.number,
            "draft": self.control.approval is None,
            "title": self.title,
            "statement": self.statement,
            "fingerprint": self.control.fingerprint,
            "made_with": self.made_with,
            "checked_with": self.checked_with,
            "differences": [asdict(difference) for difference in self.differences],
            "notes": self.notes,
        }

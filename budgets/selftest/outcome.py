"""What a self-test found."""

from dataclasses import asdict, dataclass, field
from datetime import datetime
from typing import Any

from budgets.rendering import figures


@dataclass(frozen=True)
class Figure:
    """`computed` is None where the calculation gave no number."""

    label: str
    published: float
    computed: float | None
    tolerance: float
    agrees: bool

    @property
    def printed(self) -> tuple[str, str, str]:
        """Published, computed and tolerance. The computed one goes a digit beyond the tolerance."""
        if self.computed is None:
            computed = figures.UNDEFINED
        elif self.tolerance:
            computed = figures.to_place_of(self.computed, self.tolerance, 2)
        else:
            computed = figures.stored(self.computed)
        return figures.stored(self.published), computed, figures.stored(self.tolerance)


@dataclass(frozen=True)
class Case:
    """One example. A made-up one has no figures, and can only fail, by its `error`."""

    title: str
    source: str
    note: str = ""
    figures: list[Figure] = field(default_factory=list)
    error: str = ""

    @property
    def failed(self) -> bool:
        return bool(self.error) or not all(figure.agrees for figure in self.figures)

    @property
    def verdict(self) -> str:
        return "FAILED" if self.failed else "passed" if self.figures else "not counted"


@dataclass(frozen=True)
class Outcome:
    ran_at: datetime
    versions: dict[str, str]
    cases: list[Case]

    @property
    def counted(self) -> list[Case]:
        """Failures first."""
        return sorted((c for c in self.cases if c.figures or c.failed), key=lambda case: not case.failed)

    @property
    def not_counted(self) -> list[Case]:
        return [case for case in self.cases if not (case.figures or case.failed)]

    @property
    def passed(self) -> bool:
        return not any(case.failed for case in self.cases)

    @property
    def summary(self) -> str:
        agreeing = [figure.agrees for case in self.cases for figure in case.figures]
        if self.passed:
            return f"Passed: all {len(agreeing)} published figures of {len(self.counted)} examples agree."
        failed = sum(case.failed for case in self.cases)
        return (
            f"FAILED: {failed} of {len(self.counted)} examples. "
            f"{sum(agreeing)} of {len(agreeing)} published figures agree."
        )

    @property
    def filename(self) -> str:
        return f"labmu-validation-{self.ran_at:%Y-%m-%d}.pdf"

    def as_json(self) -> dict[str, Any]:
        return {
            "passed": self.passed,
            "summary": self.summary,
            "ran_at": self.ran_at.isoformat(timespec="seconds"),
            "versions": self.versions,
            "examples": [asdict(case) | {"verdict": case.verdict.lower()} for case in self.cases],
        }
